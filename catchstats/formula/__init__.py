"""R's formulas and R's answers: linear and generalised linear models, and their tables."""

from catchstats.formula.comparison import compare
from catchstats.formula.each import Models, fit_each
from catchstats.formula.model import Model, fit

__all__ = ["Model", "Models", "compare", "fit", "fit_each"]
