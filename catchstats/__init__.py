"""Salmon and sea trout catch statistics, stock assessment and regional reports.

The public interface is the names listed here, and those in the ``__all__`` of each subpackage
listed here. Everything else is internal. Names are imported on first use, so that
``import catchstats`` and the command line start at once.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from catchstats.foundation.errors import CatchstatsWarning, InputError
from catchstats.foundation.version import VERSION as __version__  # noqa: F401

if _TYPE_CHECKING:
    from catchstats import catch, classify, demo, escapement, formula, inputs, limits, plots, risk
    from catchstats.catch import abundance_index
    from catchstats.classify import classify_rivers
    from catchstats.escapement import estimate_runs
    from catchstats.formula import fit, fit_each
    from catchstats.inputs import load_dataset, read_table
    from catchstats.limits import conservation_limits, fit_stock_recruitment
    from catchstats.loading import load
    from catchstats.risk import compliance, mixed_stock_risk

__all__ = [
    "CatchstatsWarning",
    "InputError",
    "abundance_index",
    "catch",
    "classify",
    "classify_rivers",
    "compliance",
    "conservation_limits",
    "demo",
    "escapement",
    "estimate_runs",
    "fit",
    "fit_each",
    "fit_stock_recruitment",
    "formula",
    "inputs",
    "limits",
    "load",
    "load_dataset",
    "mixed_stock_risk",
    "plots",
    "read_table",
    "risk",
]

_HOMES = {
    "abundance_index": "catch",
    "classify_rivers": "classify",
    "compliance": "risk",
    "conservation_limits": "limits",
    "estimate_runs": "escapement",
    "fit": "formula",
    "fit_each": "formula",
    "fit_stock_recruitment": "limits",
    "load": "loading",
    "load_dataset": "inputs",
    "mixed_stock_risk": "risk",
    "read_table": "inputs",
}


def __getattr__(name: str) -> object:
    if name in _HOMES:
        return getattr(_import_module(f"catchstats.{_HOMES[name]}"), name)
    if name in __all__:
        return _import_module(f"catchstats.{name}")
    raise AttributeError(f"module 'catchstats' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
