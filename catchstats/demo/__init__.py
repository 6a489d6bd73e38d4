"""The seeded generator of the demo dataset: invented rivers with a known truth."""

from catchstats.demo.simulation import simulate

__all__ = ["simulate"]
