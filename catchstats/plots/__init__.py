"""Figures of results, in one theme. Each function returns a matplotlib figure."""

from catchstats.plots.catches import catch_by_year
from catchstats.plots.cpue import cpue_influence, cpue_steps, standardised_cpue
from catchstats.plots.flow_models import (
    abstraction_effect,
    catch_against_flow,
    observed_and_expected,
    reach_scores,
)
from catchstats.plots.indices import (
    adjusted_year_means,
    index_against_counter,
    index_and_catch,
    index_trends,
)
from catchstats.plots.limits import limit_curves, limit_intervals
from catchstats.plots.models import model_diagnostics, model_effects, model_means
from catchstats.plots.performance import control_chart, performance_grid, season_in_bands
from catchstats.plots.risk import attainment_spread, option_paths, risk_profile, scheme_pass_rates
from catchstats.plots.river_classes import (
    catch_model_residuals,
    cluster_evidence,
    cluster_trends,
    component_biplot,
    component_scree,
    elliott_bands,
    river_against_cluster,
    river_correlation_map,
    river_dendrogram,
    river_heat_map,
    year_effects,
)
from catchstats.plots.rod_fishery import catch_against_expected, run_so_far, run_trend_scenarios
from catchstats.plots.runs import run_fates, run_uncertainty, runs_against_counts, runs_by_year
from catchstats.plots.status import (
    attainment_by_river,
    eggs_against_limit,
    status_by_river,
    status_by_year,
)
from catchstats.plots.stock_recruitment import (
    equilibrium_catch,
    stock_recruitment_by_river,
    stock_recruitment_comparison,
    stock_recruitment_fit,
)
from catchstats.plots.surveys import angler_rates, angler_shares, creel_totals

__all__ = [
    "abstraction_effect",
    "adjusted_year_means",
    "angler_rates",
    "angler_shares",
    "attainment_by_river",
    "attainment_spread",
    "catch_against_expected",
    "catch_against_flow",
    "catch_by_year",
    "catch_model_residuals",
    "cluster_evidence",
    "cluster_trends",
    "component_biplot",
    "component_scree",
    "control_chart",
    "cpue_influence",
    "cpue_steps",
    "creel_totals",
    "eggs_against_limit",
    "elliott_bands",
    "equilibrium_catch",
    "index_against_counter",
    "index_and_catch",
    "index_trends",
    "limit_curves",
    "limit_intervals",
    "model_diagnostics",
    "model_effects",
    "model_means",
    "observed_and_expected",
    "option_paths",
    "performance_grid",
    "reach_scores",
    "risk_profile",
    "river_against_cluster",
    "river_correlation_map",
    "river_dendrogram",
    "river_heat_map",
    "run_fates",
    "run_so_far",
    "run_trend_scenarios",
    "run_uncertainty",
    "runs_against_counts",
    "runs_by_year",
    "scheme_pass_rates",
    "season_in_bands",
    "standardised_cpue",
    "status_by_river",
    "status_by_year",
    "stock_recruitment_by_river",
    "stock_recruitment_comparison",
    "stock_recruitment_fit",
    "year_effects",
]
