"""Classify rivers, and place new rivers in existing classes (W27 chapter 10)."""

from catchstats.classify.building import classify_rivers
from catchstats.classify.comparisons import (
    compare_catch_models,
    fishery_correlations,
    regress_on_components,
    river_correlations,
)
from catchstats.classify.datasets import annual_catches
from catchstats.classify.leaving_out import leave_one_out
from catchstats.classify.scheme import Scheme

__all__ = [
    "Scheme",
    "annual_catches",
    "classify_rivers",
    "compare_catch_models",
    "fishery_correlations",
    "leave_one_out",
    "regress_on_components",
    "river_correlations",
]
