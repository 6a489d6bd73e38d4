"""Catch totals and rates, surveys of anglers, and the models of effort, catch and flow."""

from catchstats.catch.abstraction import abstraction_scenario
from catchstats.catch.ancova import year_means
from catchstats.catch.counters import compare_with_counters
from catchstats.catch.cpue import standardise_cpue
from catchstats.catch.expected import flow_classes
from catchstats.catch.index import abundance_index, index_estimates, recent_trends
from catchstats.catch.joining import join_flows
from catchstats.catch.models import fit_flow_model, flow_formula
from catchstats.catch.peak import peak_flow
from catchstats.catch.performance import performance_bands
from catchstats.catch.periods import catch_flow_table
from catchstats.catch.raising import raised_catch, raised_effort
from catchstats.catch.rates import catch_rates
from catchstats.catch.reaches import (
    nets_against_rods,
    reach_components,
)
from catchstats.catch.surveys import (
    angler_catch_rates,
    angler_spread,
    compare_surveys,
    creel_estimates,
)
from catchstats.catch.totals import catch_totals

__all__ = [
    "abstraction_scenario",
    "abundance_index",
    "angler_catch_rates",
    "angler_spread",
    "catch_flow_table",
    "catch_rates",
    "catch_totals",
    "compare_surveys",
    "compare_with_counters",
    "creel_estimates",
    "fit_flow_model",
    "flow_classes",
    "flow_formula",
    "index_estimates",
    "join_flows",
    "nets_against_rods",
    "peak_flow",
    "performance_bands",
    "raised_catch",
    "raised_effort",
    "reach_components",
    "recent_trends",
    "standardise_cpue",
    "year_means",
]
