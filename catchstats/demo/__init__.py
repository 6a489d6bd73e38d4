"""The seeded generator of the demo dataset: invented rivers with a known truth."""

from catchstats.demo.simulation import Simulation, simulate
from catchstats.demo.truth import Truth

__all__ = ["Simulation", "Truth", "simulate"]
