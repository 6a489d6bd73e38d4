"""From rod catch to run, spawners and eggs; rod-catch models; trends without a counter."""

from catchstats.escapement.catchability import fit_catchability
from catchstats.escapement.checking import check_against_counts
from catchstats.escapement.effort import estimate_effort, fit_effort_relation
from catchstats.escapement.in_season import in_season_runs
from catchstats.escapement.rod_models import fit_rod_catch
from catchstats.escapement.runs import estimate_runs, run_estimates
from catchstats.escapement.trends import run_trends

__all__ = [
    "check_against_counts",
    "estimate_effort",
    "estimate_runs",
    "fit_catchability",
    "fit_effort_relation",
    "fit_rod_catch",
    "in_season_runs",
    "run_estimates",
    "run_trends",
]
