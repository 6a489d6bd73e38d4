"""Stock-recruitment curves, and conservation limits for rivers that have none of their own."""

from catchstats.limits.classic import BevertonHolt, Cushing, Ricker, Shepherd
from catchstats.limits.curve import Curve
from catchstats.limits.donor import calibrate_donor, river_bush
from catchstats.limits.estimates import LimitEstimates, conservation_limits, limit_estimates
from catchstats.limits.replacement import ReplacementLine, replacement_line
