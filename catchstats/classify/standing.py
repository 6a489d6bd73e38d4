"""Set each river's catch against the others in its class (W27 10.1)."""

import numpy as np
import pandas as pd
from scipy.special import stdtrit

_FEWEST_PEERS = 2
_FEWEST_PAST_YEARS = 5
_LEVEL = 0.95


def against_class(
    catches: pd.DataFrame, classes: pd.Series, year: int, comparison_years: int
) -> pd.DataFrame:
    """One row for each river in `classes`, which gives each river's cluster.

    ``change`` is the year's catch against the mean of the `comparison_years` before it.
    ``class_catch`` and ``class_change`` are medians of the class's other rivers. ``standing`` is
    'below' or 'above' where the gap between the two changes is outside the 95% prediction
    interval of the river's own earlier gaps, 'in line' inside it, and empty if it cannot be told.
    """
    catch = catches.pivot(index="river", columns="year", values="catch")
    years = range(min(catch.columns.min(), year), year + 1)
    catch = catch.reindex(index=classes.index, columns=years).astype(float)
    needed = (comparison_years + 1) // 2
    usual = catch.T.rolling(comparison_years, min_periods=needed).mean().shift().T
    change = catch / usual.where(usual > 0) - 1
    log_ratio = np.log((catch + 1) / (usual + 1))
    gaps = log_ratio - _others_median(log_ratio, classes)
    past = gaps.drop(columns=year)
    count = past.count(axis=1).where(past.count(axis=1) >= _FEWEST_PAST_YEARS)
    margin = stdtrit(count - 1, (1 + _LEVEL) / 2) * past.std(axis=1) * np.sqrt(1 + 1 / count)
    gap = gaps[year]
    standing = np.select(
        [gap < -margin, gap > margin, (gap + margin).notna()], ["below", "above", "in line"], ""
    )
    columns = {
        "catch": catch[year],
        "class_catch": _others_median(catch[[year]], classes)[year],
        "change": change[year],
        "class_change": _others_median(change[[year]], classes)[year],
        "standing": standing,
    }
    return pd.DataFrame(columns).rename_axis("river").reset_index()


def _others_median(values: pd.DataFrame, classes: pd.Series) -> pd.DataFrame:
    matrix, labels = values.to_numpy(), classes.to_numpy()
    medians = np.full(matrix.shape, np.nan)
    for row in range(len(matrix)):
        peers = matrix[(labels == labels[row]) & (np.arange(len(matrix)) != row)]
        enough = np.sum(~np.isnan(peers), axis=0) >= _FEWEST_PEERS
        if enough.any():
            medians[row, enough] = np.nanmedian(peers[:, enough], axis=0)
    return pd.DataFrame(medians, values.index, values.columns)
