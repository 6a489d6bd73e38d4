"""Stock-recruitment curves, and conservation limits for rivers that have no curve of their own."""

from catchstats.limits.aggregation import age_curve, fit_habitat_curve, habitat_curve
from catchstats.limits.between_rivers import compare_rivers
from catchstats.limits.bush import bush_series, river_bush
from catchstats.limits.classic import BevertonHolt, Cushing, Ricker, Shepherd
from catchstats.limits.comparison import compare_curves
from catchstats.limits.curve import Curve
from catchstats.limits.donor import calibrate_donor
from catchstats.limits.estimates import conservation_limits, limit_estimates
from catchstats.limits.fitted_curve import FittedCurve
from catchstats.limits.fitting import fit_stock_recruitment
from catchstats.limits.replacement import replacement_line
from catchstats.limits.surveys import convert_stream_order, fit_reach_classes, trout_interaction

__all__ = [
    "BevertonHolt",
    "Curve",
    "Cushing",
    "FittedCurve",
    "Ricker",
    "Shepherd",
    "age_curve",
    "bush_series",
    "calibrate_donor",
    "compare_curves",
    "compare_rivers",
    "conservation_limits",
    "convert_stream_order",
    "fit_habitat_curve",
    "fit_reach_classes",
    "fit_stock_recruitment",
    "habitat_curve",
    "limit_estimates",
    "replacement_line",
    "river_bush",
    "trout_interaction",
]
