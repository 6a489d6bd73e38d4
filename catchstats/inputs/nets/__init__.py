"""Net licensees' returns: the national forms, their checks, and their sums (W27 chapter 2)."""

from catchstats.inputs.nets.ages import sea_ages
from catchstats.inputs.nets.blank import write_form
from catchstats.inputs.nets.forms import read_form
from catchstats.inputs.nets.returns import missing_returns
from catchstats.inputs.nets.totals import with_net_returns

__all__ = ["missing_returns", "read_form", "sea_ages", "with_net_returns", "write_form"]
