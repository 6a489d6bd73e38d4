"""The command line. Modules here parse arguments and print; they import heavy code on use."""

from catchstats.cli.app import main

__all__ = ["main"]
