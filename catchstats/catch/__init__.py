"""Catch summaries, catch rates, and the models of effort, catch and flow."""
