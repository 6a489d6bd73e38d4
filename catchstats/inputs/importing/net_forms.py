"""Take in net returns. The unit of a conflict is a whole monthly return, which is confidential."""

from collections import Counter

import pandas as pd

from catchstats.inputs.importing.merging import Merge
from catchstats.inputs.nets.gears import gear_name
from catchstats.inputs.schema import schemas


def _return_of(rows: pd.DataFrame) -> pd.Series:
    """A text that the rows of one licence's return for one month share."""
    month = rows["date"].dt.strftime("%Y-%m")
    return rows["licence"].str.cat([rows["river"], rows["gear"].map(gear_name), month], sep="\n")


def _content(rows: pd.DataFrame) -> Counter[int]:
    columns = [name for name in schemas()["net_returns"].columns if name != "gear"]
    return Counter(pd.util.hash_pandas_object(rows[columns], index=False))


def merged_returns(stored: pd.DataFrame, incoming: pd.DataFrame, *, replacing: bool) -> Merge:
    """`stored` with the `incoming` returns. A corrected return replaces the whole month."""
    new = schemas()["net_returns"].complete(incoming).set_axis(incoming.index)
    held = dict(list(stored.groupby(_return_of(stored)))) if len(stored) else {}
    merge = Merge(stored)
    for key, rows in new.groupby(_return_of(new).to_numpy()) if len(new) else ():
        fate = "added"
        if key in held:
            same = _content(held[key]) == _content(rows)
            fate = "unchanged" if same else "changed" if replacing else "left_out"
            if not same:
                problem = f"The dataset has another return from this licence for {key[-7:]}"
                merge.conflicts.append((rows.index[0], problem))
                merge.conflicting += len(rows)
        merge.tally[fate] += len(rows)
        if fate in ("added", "changed"):
            held[key] = rows
    if held:
        merge.table = pd.concat(held.values(), ignore_index=True)
    return merge
