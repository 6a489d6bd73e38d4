"""How the catch is spread over anglers and visits (W27 1.3.4)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from catchstats.catch.surveys.privacy import withhold
from catchstats.catch.surveys.trips import cell_keys, species_trips
from catchstats.inputs.dataset import Dataset


def angler_spread(data: Dataset, *, by: str | Sequence[str] = ("river", "year")) -> pd.DataFrame:
    """How many anglers caught nothing, and how much of the catch the best took.

    An interview with no angler's code stands for one angler. A logbook trip with none counts
    only among the visits.

    Parameters
    ----------
    data
        A dataset with logbooks.
    by
        As for `angler_catch_rates`.

    Returns
    -------
    The `by` columns, ``source``, ``species``, ``anglers``, ``share_with_none``,
    ``top_tenth_share``, ``blank_visits`` (the share of trips with no fish), ``withheld``, and
    ``top_tenth_share_withheld``, where the top tenth alone are too few anglers to show.

    References
    ----------
    Champion, Small, O'Hara and Steel (1998), Environment Agency report W27, section 1.3.4.
    """
    keys, trips = cell_keys(by), species_trips(data).dropna(subset="fish")
    people = trips[trips["coded"] | (trips["source"] == "creel")]
    person = people["cluster"].where(people["coded"], -1 - people.index.to_series())
    fish = people.assign(person=person).groupby([*keys, "person"])["fish"].sum()
    groups = fish.groupby(keys)
    in_top = groups.rank(method="first", ascending=False) <= np.ceil(groups.transform("size") / 10)
    columns = {
        "anglers": groups.size(),
        "share_with_none": (fish == 0).groupby(keys).mean(),
        "top_tenth_share": (fish * in_top).groupby(keys).sum() / groups.sum().replace(0, np.nan),
        "blank_visits": trips.assign(blank=trips["fish"] == 0).groupby(keys)["blank"].mean(),
    }
    table = withhold(pd.DataFrame(columns, index=columns["blank_visits"].index), trips, data)
    too_few = np.ceil(table["anglers"] / 10) < data.setting("minimum_licensees")
    return table.assign(
        anglers=table["anglers"].astype("Int64"),
        top_tenth_share=table["top_tenth_share"].mask(too_few),
        top_tenth_share_withheld=too_few | table["withheld"],
    ).reset_index()
