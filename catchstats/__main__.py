"""``python -m catchstats``."""

from catchstats.cli import main

main()
