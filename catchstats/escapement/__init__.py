"""From rod catch to run, spawners and eggs; rod-catch models; trends without a counter."""

from catchstats.escapement.runs import RunEstimates, estimate_runs, run_estimates

__all__ = ["RunEstimates", "estimate_runs", "run_estimates"]
