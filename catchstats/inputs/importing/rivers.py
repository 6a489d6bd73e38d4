"""Give each river that a file names its key: one that the dataset has, or a new one."""

from collections import defaultdict
from dataclasses import dataclass

import pandas as pd

from catchstats.foundation.wording import listed
from catchstats.inputs.reading.cells import Sheet
from catchstats.inputs.river_names import UNASSIGNED, RiverNames, bare, is_near, stem, tidy_name
from catchstats.inputs.wordings import plain

Place = tuple[str, str]


@dataclass(frozen=True)
class Trust:
    """How far a file's names are taken at their word.

    An `official` list may name a river that is spelt much like another on the same list.
    """

    official: bool = False
    adds_rivers: bool = True
    new_rivers: bool = False


def _is_code(name: str) -> bool:
    return any(character.isdigit() for character in name)


def _doubts(place: Place, names: RiverNames, accounted: set[str], trust: Trust) -> list[str]:
    """The dataset's rivers that a name with no key might be."""
    name, region = place
    same = names.namesakes(name)
    if any(names.in_region(key, region) and key not in accounted for key in same) and len(same) > 1:
        return same
    if trust.new_rivers or _is_code(name):
        return [] if region or len(same) < 2 else same
    elsewhere = [key for key in same if key in accounted and not names.in_region(key, region)]
    close = [key for key in same + names.near_misses(name, region) if key not in elsewhere]
    return [key for key in close if not (trust.official and key in accounted)]


def _new_keys(sheet: Sheet, places: list[Place], names: RiverNames) -> dict[Place, str]:
    """Keys for new rivers. One that shares its name is told apart by its region."""
    groups: dict[str, list[Place]] = defaultdict(list)
    for place in places:
        groups[bare(place[0])].append(place)
    keys = {}
    for group in groups.values():
        name = tidy_name([spelling for spelling, _ in group])
        regions = {plain(region): region for _, region in reversed(group) if region}
        shared = len(regions) > 1 or any(bare(key) == bare(name) for key in names.regions)
        for spelling, region in group:
            if shared and not region:
                problem = f"More than one river is called {spelling!r}"
                sheet.fault(problem, "Give the region in each of their rows.")
            own = regions.get(plain(region))
            keys[spelling, region] = f"{name} ({own})" if shared else name
    return keys


def _note_lookalikes(sheet: Sheet, keys: list[str]) -> None:
    plainly = {key: bare(key) for key in keys[:300] if not _is_code(key)}
    stems = {key: stem(key) for key in plainly}
    pairs = [
        f"{a!r} and {b!r}"
        for a in plainly
        for b in plainly
        if a < b and plainly[a] != plainly[b]
        if is_near(plainly[a], plainly[b]) or plainly[a] == stems[b]
    ]
    if pairs:
        sheet.note(f"Kept apart, though spelt alike: {'; '.join(pairs[:8])}. --alias joins two")


def river_keys(sheet: Sheet, rows: pd.DataFrame, names: RiverNames, trust: Trust) -> pd.Series:
    """The key for each row's river and region. It is missing where there is a fault."""
    regions = rows["region"].fillna("") if "region" in rows else pd.Series("", rows.index)
    named = pd.DataFrame({"river": rows["river"], "region": regions})
    first = named[(named["river"] != "") & ~named.duplicated()]
    places = dict(zip(zip(first["river"], first["region"], strict=True), first.index, strict=True))
    keys = {(n, r): names.key(n, "" if _is_code(n) else r) for n, r in places}
    accounted = set(filter(None, keys.values()))
    unknown = [place for place in places if not keys[place]]
    if unknown and not trust.adds_rivers and names.regions:
        sheet.note(f"Left out {listed((n for n, _ in unknown), 8)}: not in the dataset")
        unknown = []
    for place in [place for place in unknown if _doubts(place, names, accounted, trust)]:
        unknown.remove(place)
        cure = names.advice(*place, importing=True)
        sheet.fault(f"Found the river {place[0]!r}", cure, int(places[place]))
    new = _new_keys(sheet, unknown, names)
    if added := list(dict.fromkeys(new.values())):
        if names.regions:
            sheet.note(f"New to the dataset: {listed(added, 8)}")
        if not trust.official:
            _note_lookalikes(sheet, list(dict.fromkeys(name for name, _ in unknown)))
    drifted = [f"{n!r} as {key!r}" for (n, _), key in (keys | new).items() if key and key != n]
    if drifted:
        sheet.note(f"Read {listed(dict.fromkeys(drifted), 6)}")
    lookup = first.assign(key=[(keys | new)[place] for place in places])
    found = named.merge(lookup, how="left", on=["river", "region"])["key"].set_axis(rows.index)
    return found.mask(rows["river"] == "", "")


def described(rows: pd.DataFrame, columns: list[str], names: RiverNames) -> pd.DataFrame:
    """What some rows say of their rivers, a row for each. Regions keep the dataset's spelling."""
    stated = rows.loc[rows["river"] != "", ["river", *columns]].replace("", None)
    rivers = stated.reset_index(names="row").groupby("river", sort=False, as_index=False).first()
    if "region" in rivers:
        regions = [*names.regions.values(), *rivers["region"].dropna()]
        spelt = {plain(region): region for region in reversed(regions) if region != UNASSIGNED}
        rivers["region"] = rivers["region"].map(lambda r: spelt.get(plain(r)), na_action="ignore")
    return rivers.set_index("row")
