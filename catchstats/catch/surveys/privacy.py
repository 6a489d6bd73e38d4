"""The rule that keeps an angler's own catch private."""

import pandas as pd

from catchstats.inputs.dataset import Dataset

_WITHIN_A_SEASON = ("month", "beat", "gear", "target")


def count_anglers(trips: pd.DataFrame, keys: list[str]) -> pd.Series:
    """Anglers in each cell. An interview with no angler's code counts as one.

    So does a logbook trip, but not beside coded trips, since it could be those same anglers'.
    """
    parts = trips[keys].assign(
        code=trips["cluster"].where(trips["coded"]),
        interview=~trips["coded"] & (trips["source"] == "creel"),
    )
    groups = parts.groupby(keys)
    coded = groups["code"].nunique()
    return (coded + groups["interview"].sum()).where(coded > 0, groups.size())


def withhold(table: pd.DataFrame, trips: pd.DataFrame, data: Dataset) -> pd.DataFrame:
    """Blank and flag the cells, of a table made from `trips`, that must not be shown."""
    withheld = _private_cells(trips, list(table.index.names), data.setting("minimum_licensees"))
    withheld = withheld.reindex(table.index, fill_value=False)
    return table.astype(float).mask(withheld, axis=0).assign(withheld=withheld)


def _private_cells(trips: pd.DataFrame, keys: list[str], minimum: int) -> pd.Series:
    """Those with too few anglers, and those that keep them from being found by subtraction.

    A season's total, less the parts shown, gives the sum of the parts withheld. Where that sum
    still rests on too few anglers, the smallest of the other parts is withheld too.
    """
    anglers = count_anglers(trips, keys)
    few = anglers < minimum
    season = [key for key in keys if key not in _WITHIN_A_SEASON]
    hidden = count_anglers(trips[trips.join(few.rename("few"), on=keys)["few"]], season)
    seasons = pd.MultiIndex.from_frame(anglers.index.to_frame()[season])
    exposed = seasons.isin(hidden.index[hidden < minimum])
    smallest = anglers.mask(few).groupby(season).rank(method="first") == 1
    return few | (smallest & exposed)
