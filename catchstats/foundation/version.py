"""The release number, which packaging, saved files and reports all record."""

VERSION = "0.1.0"
