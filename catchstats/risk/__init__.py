"""Status against conservation limits, mixed-stock risk, and the life-cycle model."""

from catchstats.risk.allowed_catch import AllowedCatch
from catchstats.risk.error_rates import SchemeErrors, scheme_error_rates
from catchstats.risk.life_cycle import Fishery, LifeCycle
from catchstats.risk.mixed_stock import MixedStockRisk, mixed_stock_risk
from catchstats.risk.options import Option, OptionComparison, compare_options
from catchstats.risk.river_cycles import river_life_cycle
from catchstats.risk.status import StockStatus, compliance, stock_status

__all__ = [
    "AllowedCatch",
    "Fishery",
    "LifeCycle",
    "MixedStockRisk",
    "Option",
    "OptionComparison",
    "SchemeErrors",
    "StockStatus",
    "compare_options",
    "compliance",
    "mixed_stock_risk",
    "river_life_cycle",
    "scheme_error_rates",
    "stock_status",
]
