"""What the section computes, and the rows that its parts share."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from catchstats.catch.ancova import YearMeans
from catchstats.catch.counters import CounterComparison
from catchstats.catch.index import IndexEstimates
from catchstats.catch.series import KEYS
from catchstats.foundation.results import Skipped
from catchstats.foundation.wording import label
from catchstats.report.blocks import Column
from catchstats.report.section import NotAssessedError, Scope

#: The columns that lead every table of rivers.
SUBJECT = (Column("river", "River", "river"), Column("fishery", "Fishery"))
YEAR = Column("year", "Year", "year")
FLOW_EFFECT = Column("flow_effect", "Effect of flow on catch", "change")


@dataclass(frozen=True)
class Findings:
    """The index, its trends, the year means, and the comparison with any counters."""

    index: IndexEstimates
    trends: pd.DataFrame
    means: YearMeans
    counters: CounterComparison | None

    def latest(self, scope: Scope) -> pd.DataFrame:
        """The last year of each series in the scope, with its trend."""
        trends = self.trends.rename(columns={"lower": "trend_lower", "upper": "trend_upper"})
        last = self.index.table.drop_duplicates(KEYS, keep="last")
        rows = last.merge(trends, on=KEYS, how="left")
        return with_fishery(scope.rows(rows))


def with_fishery(table: pd.DataFrame) -> pd.DataFrame:
    """A table with its species and method as one column of words: 'Salmon, rod'."""
    pairs = zip(table["species"], table["method"], strict=True)
    return table.assign(fishery=[f"{label(fish).capitalize()}, {method}" for fish, method in pairs])


def main_species(table: pd.DataFrame) -> str:
    """The species that the figures show: salmon, wherever there are any."""
    return "salmon" if (table["species"] == "salmon").any() else "sea_trout"


def each_main_species(table: pd.DataFrame) -> pd.DataFrame:
    """Each river's rows of salmon, or of sea trout where it has no salmon."""
    salmon = table["species"] == "salmon"
    return table[salmon | ~table["river"].isin(table.loc[salmon, "river"])]


def nothing_to_assess(skipped: Sequence[Skipped]) -> NotAssessedError:
    """Why no river has a flow model, by the commonest reason among those with flows."""
    reasons = Counter(entry.reason for entry in skipped if entry.reason != "has no flows")
    text = "It needs a river with several years of catches by month, and daily flows for them."
    for reason, _ in reasons.most_common(1):
        text += f" Here the usual obstacle is that a gauged river {reason}."
    return NotAssessedError(text)
