"""Each river's profile: what every section found for it, in one place."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import pandas as pd

from catchstats.foundation.wording import estimate, listed, significant, span
from catchstats.report.blocks import Figure
from catchstats.report.section import Content, Fact, Scope, Series

_FEWEST_YEARS_TO_DRAW = 3


@dataclass(frozen=True)
class Profile:
    """One river's facts and its figure."""

    river: str
    name: str
    facts: Sequence[Fact]
    figure: Figure | None


def river_profiles(scope: Scope, contents: Sequence[Content]) -> list[Profile]:
    """A profile for each river of the scope that any section spoke of."""
    facts: dict[str, list[Fact]] = {river: [] for river in scope.names}
    panels: dict[str, list[Series]] = {river: [] for river in scope.names}
    for content in contents:
        for fact in content.facts:
            facts.get(fact.river, []).append(fact)
        for series in content.series:
            for river, rows in scope.rows(series.rows).groupby("river"):
                if rows["value"].count() >= _FEWEST_YEARS_TO_DRAW and rows["value"].any():
                    own = rows.drop(columns="river").sort_values("year", ignore_index=True)
                    panels[river].append(Series(series.title, own, series.bars))
    return [
        Profile(river, name, facts[river], _figure(place, name, panels[river]))
        for place, (river, name) in enumerate(scope.names.items())
        if facts[river] or panels[river]
    ]


def _figure(place: int, name: str, panels: list[Series]) -> Figure | None:
    from catchstats.plots.catches import river_profile

    if not panels:
        return None
    years = pd.concat([panel.rows["year"] for panel in panels])
    keys = [
        meaning
        for column, meaning in (("lower", "Bands are intervals."), ("reference", _DASHED))
        if any(column in panel.rows and panel.rows[column].notna().any() for panel in panels)
    ]
    return Figure(
        f"profile-{place}",
        " ".join([f"{name}, {span(years.min(), years.max())}.", *keys]),
        " ".join(_finding(panel) for panel in panels),
        partial(river_profile, [(panel.title, panel.rows, panel.bars) for panel in panels]),
    )


_DASHED = "A dashed line is the level that the series is judged against."


def _finding(panel: Series) -> str:
    values = panel.rows.dropna(subset="value").set_index("year")["value"]
    write = estimate if panel.bars or values.max() >= 100 else significant
    if values.nunique() == 1:
        return f"{panel.title}: {write(values.iloc[0])} in every year."
    peaks = listed(values.index[values == values.max()], most=2)
    return (
        f"{panel.title}: {write(values.iloc[-1])} in {values.index[-1]}, "
        f"against a peak of {write(values.max())} in {peaks}."
    )
