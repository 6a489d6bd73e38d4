"""Observed against expected effort and catch, by class of flow (W27 section 4.2)."""

import numpy as np
import pandas as pd

from catchstats.foundation.checks import numbers, require_columns, require_number
from catchstats.foundation.errors import InputError, warn
from catchstats.foundation.wording import counted


def flow_classes(table: pd.DataFrame, *, width: float = 0.5) -> pd.DataFrame:
    """Effort and catch in each class of flow, against what they would be if flow had no effect.

    Expected effort is all effort shared out by the days in each class. Expected catch is all
    catch shared out by the effort in each class.

    Parameters
    ----------
    table
        ``flow``, ``effort`` and ``catch`` by day, as `catch_flow_table` gives. Each ``river`` has
        its flows measured from its own mean, so that rivers can be pooled.
    width
        The width of a class, in standard deviations of flow.

    Returns
    -------
    ``flow_class`` (its lower end, in standard deviations from the mean), ``days``, ``effort``,
    ``expected_effort``, ``catch`` and ``expected_catch``.

    References
    ----------
    Champion et al. (1998), Environment Agency report W27, section 4.2.
    """
    names = ["flow", "effort", "catch"]
    require_columns(table, names)
    width = require_number("width", width, 0.01, 10)
    days = pd.DataFrame({name: numbers(table, name, minimum=0) for name in names})
    days["river"] = pd.factorize(table["river"])[0] if "river" in table else 0
    days = days.dropna()
    if lost := len(table) - len(days):
        warn(f"The flow classes leave out {counted(lost, 'day')} without a flow, effort or catch.")
    if not days["effort"].sum() > 0:
        raise InputError("No row has a flow, a catch and some effort. Flow classes need all three.")
    flows = days.groupby("river")["flow"]
    if not (spread := flows.transform("std")).gt(0).all():
        raise InputError("A river's flow never varies, so it has no classes. Leave that river out.")
    place = np.floor((days["flow"] - flows.transform("mean")) / spread / width).astype(int)
    classes = (
        days.groupby(place)
        .agg(days=("flow", "size"), effort=("effort", "sum"), catch=("catch", "sum"))
        .reindex(range(place.min(), place.max() + 1), fill_value=0)
    )
    shares = classes / classes.sum()
    return pd.DataFrame(
        {
            "flow_class": classes.index * width,
            "days": classes["days"],
            "effort": classes["effort"],
            "expected_effort": classes["effort"].sum() * shares["days"],
            "catch": classes["catch"],
            "expected_catch": classes["catch"].sum() * shares["effort"],
        }
    ).reset_index(drop=True)
