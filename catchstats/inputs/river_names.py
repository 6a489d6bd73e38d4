"""Which river a name means. Two rivers of one name are never merged, nor a near miss assumed."""

import re
from collections import defaultdict
from difflib import SequenceMatcher

import pandas as pd

from catchstats.foundation.errors import suggestion
from catchstats.foundation.wording import listed
from catchstats.inputs.wordings import plain, wordings

UNASSIGNED = "Unassigned"

_RIVER_WORD = re.compile(r"^(?:the )?(?:(?:river|r|afon) )?| river$")
_TYPED_RIVER_WORD = re.compile(r"^(?:river\s|r\.|r\s|afon\s)\s*", re.IGNORECASE)
_FOOTNOTE_MARK = re.compile(r"(?<=[^\W\d_]{2})(?: ?\[\d\d?\]|[¹²³⁴⁵†‡]+)$")
_QUALIFIER = re.compile(r"\s*[(,].*")


def bare(name: str) -> str:
    """What 'R. Wye', 'River Wye' and 'WYE' share. A code keeps its punctuation."""
    name = _FOOTNOTE_MARK.sub("", name)
    if any(character.isdigit() for character in name):
        return " ".join(name.casefold().split())
    return _RIVER_WORD.sub("", plain(name)) or name.casefold()


def tidy_name(spellings: list[str]) -> str:
    """The best of a river's spellings for a key: 'Wye' rather than 'R. Wye' or 'WYE'."""

    def untidiness(name: str) -> tuple[bool, bool, bool, int]:
        odd_spaces = name != " ".join(name.split())
        return name.isupper() or name.islower(), plain(name) != bare(name), odd_spaces, len(name)

    if len(set(spellings)) > 1:
        shortened = [_TYPED_RIVER_WORD.sub("", name) for name in spellings]
        spellings = spellings + [name for name in shortened if bare(name) == bare(spellings[0])]
    return min(spellings, key=untidiness)


def is_region_name(name: str) -> bool:
    """Whether a name is plainly a region's, as 'North West' and 'Thames Region' are."""
    found = plain(name).split()
    return bool(found) and (set(found) <= set(wordings().region_words) or found[-1] == "region")


def stem(name: str) -> str:
    """A name without what tells it from its namesakes: 'esk' for 'Esk (Border)'."""
    return bare(_QUALIFIER.sub("", name) or name)


def is_near(one: str, other: str) -> bool:
    """Whether two bare names differ by no more than a slip of the hand."""
    if re.findall(r"\d+", one) != re.findall(r"\d+", other) or min(len(one), len(other)) < 3:
        return False
    if len(one) == len(other):
        wrong = sum(a != b for a, b in zip(one, other, strict=True))
        if wrong == 1 or (wrong == 2 and sorted(one) == sorted(other)):
            return True
    return abs(len(one) - len(other)) < 3 and SequenceMatcher(None, one, other).ratio() >= 0.85


class RiverNames:
    """The keys of a rivers table, by their own spelling, their names and their aliases."""

    def __init__(
        self, rivers: pd.DataFrame, aliases: pd.DataFrame | None = None, *, is_new: bool = False
    ) -> None:
        self.is_new = is_new
        self.gauges: dict[str, str] = dict(
            zip(rivers["river"], rivers.get("gauge", ()), strict=False)
        )
        self.regions: dict[str, str] = dict(zip(rivers["river"], rivers["region"], strict=True))
        self._aliases: dict[str, set[str]] = defaultdict(set)
        self._spellings: dict[str, set[str]] = defaultdict(set)
        self._stems: dict[str, set[str]] = defaultdict(set)
        names = rivers["name"] if "name" in rivers else rivers["river"]
        for key, name in zip(rivers["river"], names, strict=True):
            for spelling in filter(None, (key, name)):
                self._spellings[bare(spelling)].add(key)
                self._stems[stem(spelling)].add(key)
        if aliases is not None:
            for alias, key in zip(aliases["alias"], aliases["river"], strict=True):
                self._aliases[bare(alias)].add(key)

    def in_region(self, key: str, region: str) -> bool:
        """Whether a river may be in the region that a file gives for it."""
        own = self.regions.get(key, UNASSIGNED)
        return region in ("", UNASSIGNED) or own == UNASSIGNED or plain(own) == plain(region)

    def namesakes(self, name: str) -> list[str]:
        """Every river that `name` might be: 'Esk' might be 'Esk (Border)' or 'Esk (Cumbria)'."""
        found = self._spellings.get(bare(name), set()) | self._stems.get(bare(name), set())
        return sorted(self._aliases.get(bare(name)) or found)

    def key(self, name: str, region: str = "") -> str | None:
        """The one river that `name` certainly means, in `region` if that is given."""
        if name in self.regions and self.in_region(name, region):
            return name
        found = [key for key in self.namesakes(name) if self.in_region(key, region)]
        if len(found) != 1:
            return None
        spelt = bare(name) in self._aliases or found[0] in self._spellings.get(bare(name), ())
        placed = bool(region) and plain(self.regions.get(found[0], "")) == plain(region)
        return found[0] if spelt or placed else None

    def near_misses(self, name: str, region: str = "") -> list[str]:
        """The rivers that `name` may be a misspelling or a longer form of."""
        near = [keys for text, keys in self._spellings.items() if is_near(bare(name), text)]
        found = set().union(self._spellings.get(stem(name), ()), *near)
        return sorted(key for key in found if self.in_region(key, region))

    def advice(self, name: str, region: str = "", *, importing: bool = False) -> str:
        """What to do about a name that has no key."""
        same = self.namesakes(name)
        described = [f"{key!r} in {self.regions.get(key)}" for key in same]
        other = (
            "If it is another river, use --new-rivers." if importing else "Or add it to rivers.csv."
        )
        if len(same) > 1:
            return f"It could be {listed(described, joiner='or')}. Use the key, or give its region."
        if same and not self.in_region(same[0], region):
            return (
                f"This one is in {region}, and the dataset has {described[0]}. "
                f"If it is the same river, correct the region. {other}"
            )
        if close := same or self.near_misses(name, region):
            how = f"use --alias '{name}={close[0]}'" if importing else "add the name to aliases.csv"
            return f"Did you mean {listed(map(repr, close), 3, 'or')}? If so, {how}. {other}"
        return f"It is not in rivers.csv. {suggestion(name, self.regions, 5)} Or add it there."
