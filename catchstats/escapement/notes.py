"""The awkward years: what the table of runs says of each, and the same in sentences."""

from collections.abc import Collection, Mapping
from itertools import compress

import numpy as np
import pandas as pd

from catchstats.foundation.wording import label, listed, span

#: By the column of the evidence that flags it.
NOTES = {
    "count_under_kill": "rods kept more fish than were counted, so the count is set aside",
    "partial": "the count does not cover the year, so it is set aside",
    "recaught": "the catch exceeds the counted run, as released fish can be caught again",
    "closed": "the fishery was closed or barely fished, so catch says nothing of the run",
    "no_record": "there is no record of the rod catch",
    "unexplained_zero": "nothing was caught, and nothing shows that anyone fished",
    "fished_zero": "nothing was caught, so the run rests on a catch of half a fish",
    "no_effort": "fish were caught with no declared effort, so effort is not used",
    "incomplete": "part of the rod catch is missing, so the catch is too low",
}
_MOST_NAMED = 6


def row_notes(evidence: pd.DataFrame) -> pd.Series:
    """Each row's notes, as one text."""
    notes = np.full(len(evidence), "", dtype=object)
    for flag, note in NOTES.items():
        notes[evidence[flag].to_numpy(dtype=bool)] += f"; {note}"
    return pd.Series(notes, evidence.index, dtype="str").str.removeprefix("; ")


def note_sentences(
    runs: pd.DataFrame, names: Mapping[str, str] | None = None, flags: Collection[str] = NOTES
) -> list[str]:
    """A sentence for each kind of note in a table of runs, saying where and when it applies.

    The species or the year goes unsaid where the table has only one.
    """
    several = runs[["species", "year"]].nunique() > 1

    def place(river: str, species: str, years: pd.Series) -> str:
        which = ", ".join(compress([label(species), _years(years)], several))
        return (names or {}).get(river, river) + (f" ({which})" if which else "")

    sentences = []
    for flag in flags:
        rows = runs[runs["note"].str.contains(NOTES[flag], regex=False)]
        stocks = rows.groupby(["river", "species"], sort=False)["year"]
        if places := [place(river, species, years) for (river, species), years in stocks]:
            sentences.append(f"{listed(places, _MOST_NAMED)}: {NOTES[flag]}.")
    return sentences


def _years(years: pd.Series) -> str:
    if len(years) <= 2:
        return listed(years)
    return f"{len(years)} years from {span(years.min(), years.max())}"
