"""Declared catch and effort, summed so that missing never becomes zero."""

from collections.abc import Sequence

import pandas as pd

from catchstats.foundation.errors import require_choice
from catchstats.inputs.dataset import Dataset, require_dataset

_ANNUAL = ("river", "year", "species", "method")


def catch_totals(data: Dataset, by: str | Sequence[str] = _ANNUAL) -> pd.DataFrame:
    """Declared catch, summed over everything but `by`.

    Parameters
    ----------
    data
        A dataset.
    by
        Columns of its catches to keep apart, or ``region``.

    Returns
    -------
    The `by` columns, then ``retained``, ``released``, ``catch`` (the two together),
    ``weight_kg``, ``incomplete`` (a row of the sum gave no number) and ``withheld`` (a row was
    left out as confidential). A sum of nothing but missing values is missing.
    """
    require_dataset(data)
    rows, by = data.catches, [by] if isinstance(by, str) else list(by)
    for name in by:
        require_choice("by", name, ["region", *rows])
    if "region" in by:
        rows = rows.merge(data.rivers[["river", "region"]], on="river")
    catch = rows["retained"].add(rows["released"], fill_value=0)
    withheld = rows["withheld"].astype(bool) if "withheld" in rows else pd.Series(False, rows.index)
    rows = rows.assign(catch=catch, withheld=withheld, incomplete=catch.isna() & ~withheld)
    groups = rows.groupby(by, dropna=False)
    totals = groups[["retained", "released", "catch", "weight_kg"]].sum(min_count=1)
    return totals.join(groups[["incomplete", "withheld"]].any()).reset_index()
