"""What every layer stands on: errors, results, wording, saving, random draws, parallel work."""
