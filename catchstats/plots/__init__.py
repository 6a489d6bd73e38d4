"""Figures of results, in one theme. Each function returns a matplotlib figure."""

from importlib import import_module
from pkgutil import iter_modules
from typing import Any


def __getattr__(name: str) -> Any:
    modules = [module.name for module in iter_modules(__path__)]
    for module in [] if name in modules or name.startswith("_") else modules:
        found = import_module(f"{__name__}.{module}")
        if name in getattr(found, "__all__", ()):
            return getattr(found, name)
    raise AttributeError(f"module 'catchstats.plots' has no attribute {name!r}")
