"""Anglers' logbooks and bankside (creel) surveys (W27 chapter 1 and section 9.5.7)."""

from catchstats.catch.surveys.comparison import compare_surveys
from catchstats.catch.surveys.creel import creel_estimates
from catchstats.catch.surveys.rates import angler_catch_rates
from catchstats.catch.surveys.spread import angler_spread

__all__ = ["angler_catch_rates", "angler_spread", "compare_surveys", "creel_estimates"]
