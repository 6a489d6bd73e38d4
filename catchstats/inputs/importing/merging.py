"""Add rows to a stored table. A figure that is already there never changes without a choice."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from catchstats.inputs.consistency import identity, shown
from catchstats.inputs.river_names import UNASSIGNED
from catchstats.inputs.schema import TableSchema

# An empty one of these means all of them, so rows with different keys can hold the same fish.
_BREAKDOWNS = ("month", "gear", "sea_age")
_SUMMED = ("retained", "released", "weight_kg", "effort", "count")
# In a table without a key, the rows that share these are one record.
_RECORD = ("river", "date", "source", "angler")
# Text for the reader. A second wording is not worth stopping an import for.
_WORDING = ("name", "note")
_MOST_SHOWN = 20


@dataclass
class Merge:
    """A table after a merge, how many rows met each fate, and the first conflicts by row."""

    table: pd.DataFrame
    tally: Counter[str] = field(default_factory=Counter)
    conflicts: list[tuple[int, str]] = field(default_factory=list)
    conflicting: int = 0


def _stated(values: pd.Series) -> pd.Series:
    if values.dtype.kind in "biufM":
        return values.notna()
    return values.notna() & ~values.isin(["", UNASSIGNED])


def _same(one: pd.Series, other: pd.Series) -> np.ndarray:
    if one.dtype.kind == other.dtype.kind == "f":
        return np.isclose(one, other, rtol=1e-6, atol=1e-9)
    return (one.astype(object) == other.astype(object)).to_numpy()


def _places(stored: pd.DataFrame, new: pd.DataFrame, key: list[str]) -> np.ndarray:
    """Each new row's place in the stored table, or -1. Identical rows pair off in turn."""

    def numbered(table: pd.DataFrame) -> pd.DataFrame:
        turn = table.groupby(key, dropna=False, sort=False).cumcount().to_numpy()
        return table[key].assign(_turn=turn)

    places = numbered(stored).assign(_place=np.arange(len(stored)))
    return numbered(new).merge(places, how="left")["_place"].fillna(-1).to_numpy(int)


def _update(
    merge: Merge, new: pd.DataFrame, given: pd.DataFrame, places: np.ndarray, schema: TableSchema,
    *, replacing: bool,
) -> None:  # fmt: skip
    """Fill the gaps in rows that are already stored, and find the figures that differ."""
    old = merge.table.iloc[places].set_axis(new.index)
    changed, differing, conflicting = np.zeros((3, len(new)), bool)
    for name in (name for name in given if name not in schema.key):
        offered, held = given[name].to_numpy(bool), _stated(old[name]).to_numpy(bool)
        differs = offered & held
        differs[differs] = ~_same(old[name][differs], new[name][differs])
        taken = (offered & ~held) | (differs & replacing)
        merge.table.loc[places[taken], name] = new[name][taken].to_numpy()
        changed |= taken
        differing |= differs & (name not in _WORDING or replacing)
        for place in np.flatnonzero(differs)[: 0 if name in _WORDING else _MOST_SHOWN]:
            row, was = new.iloc[place], shown(old[name].iloc[place])
            problem = f"{name} is {shown(row[name])}, and the dataset has {was}"
            merge.conflicts.append((new.index[place], f"{problem} ({identity(row, schema)})"))
        conflicting |= differs & (name not in _WORDING)
    kept = differing & ~changed
    merge.conflicting += int(conflicting.sum())
    merge.tally.update(
        changed=int(changed.sum()),
        left_out=int(kept.sum()),
        unchanged=int((~changed & ~kept).sum()),
    )


def _overlaps(
    old: pd.DataFrame, new: pd.DataFrame, schema: TableSchema
) -> Iterator[tuple[pd.Index, pd.Index]]:
    """Sets of stored and new rows that cover the same ground under different keys."""
    breakdowns = [name for name in _BREAKDOWNS if name in schema.key and "month" in schema.key]
    scope = [name for name in schema.key or _RECORD if name in old and name not in breakdowns]
    if old.empty or new.empty or (schema.key and not breakdowns):
        return
    sides = [table[scope + breakdowns].reset_index(names="at") for table in (old, new)]
    pairs = sides[0].merge(sides[1], on=scope, suffixes=("", "_new"))
    for name in breakdowns:
        one, other = pairs[name], pairs[f"{name}_new"]
        pairs = pairs[~_stated(one) | ~_stated(other) | (one == other).fillna(False)]
    for _, group in pairs.groupby(scope, dropna=False, sort=False):
        yield pd.Index(group["at"].unique()), pd.Index(group["at_new"].unique())


def _accounts_for(finer: pd.DataFrame, coarser: pd.DataFrame) -> bool:
    """Whether some rows add up to every figure of others, so that those are not needed."""
    columns = [name for name in _SUMMED if name in finer]
    parts, wholes = (rows[columns].sum(min_count=1) for rows in (finer, coarser))
    stated = wholes.notna()
    return stated.any() and np.allclose(parts[stated].fillna(0), wholes[stated], rtol=1e-6)


def _add(
    merge: Merge,
    new: pd.DataFrame,
    unmatched: pd.DataFrame,
    schema: TableSchema,
    *,
    replacing: bool,
) -> None:
    """Add the rows with new keys, unless their fish are stored under other keys."""
    rows, new = new.index, new.reset_index(drop=True)
    dropped_old: list[int] = []
    fates = pd.Series("added", new.index)
    for theirs, ours in _overlaps(unmatched, new, schema):
        finer, coarser = sorted([unmatched.loc[theirs], new.loc[ours]], key=len, reverse=True)
        agreed = bool(schema.key) and _accounts_for(finer, coarser)
        if not agreed:
            merge.conflicting += len(ours)
            what = identity(new.loc[ours[0]], schema, schema.key or _RECORD)
            how = "broken down another way, and with other totals" if schema.key else "differently"
            merge.conflicts.append((rows[ours[0]], f"The dataset already has this, {how} ({what})"))
        # Of two accounts that agree, the more detailed is the one to keep.
        if len(ours) > len(theirs) if agreed else replacing:
            dropped_old += list(theirs)
            fates[ours] = "changed"
        else:
            fates[ours] = "unchanged" if agreed else "left_out"
    merge.tally.update(fates.value_counts().to_dict())
    taken = new[fates.isin(["added", "changed"])]
    kept = merge.table.drop(index=dropped_old)
    merge.table = pd.concat([kept, taken], ignore_index=True) if len(kept) else taken


def merged(
    stored: pd.DataFrame, incoming: pd.DataFrame, schema: TableSchema, *, replacing: bool
) -> Merge:
    """`stored` with the `incoming` rows, whose index is the row of their file.

    An empty cell or an absent column never erases a stored value. Where the two differ, the stored
    value stays unless `replacing`, and the difference is among the conflicts either way.
    """
    new = schema.complete(incoming).set_axis(incoming.index)
    given = incoming.apply(_stated)
    stored = stored.reset_index(drop=True)
    merge = Merge(stored.assign(**{name: np.nan for name in new if name not in stored}))
    key = list(schema.key or schema.columns)
    places = _places(stored, new, key)
    known = places >= 0
    _update(merge, new[known], given[known], places[known], schema, replacing=replacing)
    _add(merge, new[~known], stored.drop(index=places[known]), schema, replacing=replacing)
    merge.table = schema.complete(merge.table)
    return merge
