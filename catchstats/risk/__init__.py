"""Status against conservation limits, mixed-stock risk, and the life-cycle model."""

from catchstats.risk.error_rates import scheme_error_rates
from catchstats.risk.life_cycle import Fishery, LifeCycle
from catchstats.risk.mixed_stock import mixed_stock_risk
from catchstats.risk.options import Option, compare_options
from catchstats.risk.river_cycles import river_life_cycle
from catchstats.risk.status import compliance, stock_status

__all__ = [
    "Fishery",
    "LifeCycle",
    "Option",
    "compare_options",
    "compliance",
    "mixed_stock_risk",
    "river_life_cycle",
    "scheme_error_rates",
    "stock_status",
]
