"""What a report section is: the tables it needs, the result it computes, and how it shows it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from typing import Any, Generic, Literal, TypeVar

import pandas as pd

from catchstats.foundation.results import Skipped
from catchstats.foundation.wording import listed
from catchstats.inputs.dataset import Dataset
from catchstats.report.blocks import Block

Computed = TypeVar("Computed")


class NotAssessedError(Exception):
    """Raised by a section that has nothing to say. The message tells the reader why."""


@dataclass(frozen=True)
class Scope:
    """What one report covers: a region of a dataset or, with no region, all of it."""

    data: Dataset
    year: int
    region: str | None = None

    @property
    def national(self) -> bool:
        """Whether this is the summary of all regions."""
        return self.region is None

    @cached_property
    def names(self) -> dict[str, str]:
        """The name of each river covered, by key, in the order of the names."""
        rivers, names = self.data.rivers, self.data.names
        keys = (
            rivers["river"] if self.national else rivers["river"][rivers["region"] == self.region]
        )
        return {key: names[key] for key in sorted(keys, key=lambda k: (names[k].casefold(), k))}

    def rows(self, table: pd.DataFrame) -> pd.DataFrame:
        """The rows of the rivers covered, in the order of their names."""
        order = {river: place for place, river in enumerate(self.names)}
        inside = table[table["river"].isin(order)]
        return inside.sort_values("river", key=lambda keys: keys.map(order), kind="stable")

    def named(self, table: pd.DataFrame) -> pd.DataFrame:
        """The same rows with names in place of keys, ready to plot."""
        rows = self.rows(table)
        return rows.assign(river=rows["river"].map(self.names))


@dataclass(frozen=True)
class Headline:
    """A sentence for the first page, under the question that it answers."""

    question: Literal["catches", "risk", "change"]
    text: str


@dataclass(frozen=True)
class KeyFigure:
    """A number at the top of the first page: '3,337', 'salmon by rod', '−19% on 2023'."""

    value: str
    label: str
    detail: str = ""


@dataclass(frozen=True)
class Fact:
    """One line of a river's profile, such as 'Salmon run, 2024' and '1,230 (890 to 1,700)'."""

    river: str
    label: str
    value: str


@dataclass(frozen=True, eq=False)
class Series:
    """One panel of each river's profile figure.

    `rows` has ``river``, ``year`` and ``value``, and may have ``lower`` and ``upper`` (a band) and
    ``reference`` (a dashed line, such as the limit).
    """

    title: str
    rows: pd.DataFrame
    bars: bool = False


@dataclass(frozen=True)
class Content:
    """What a section gives one report.

    `body` is for a manager; `annex` takes model tables and checks; `method` is a few paragraphs on
    how the figures were made. `skipped` may name rivers of any region.
    """

    body: Sequence[Block] = ()
    annex: Sequence[Block] = ()
    method: Sequence[str] = ()
    headlines: Sequence[Headline] = ()
    key_figures: Sequence[KeyFigure] = ()
    facts: Sequence[Fact] = ()
    series: Sequence[Series] = ()
    skipped: Sequence[Skipped] = ()


@dataclass(frozen=True, eq=False)
class Section(Generic[Computed]):
    """A section of the reports.

    Attributes
    ----------
    needs
        Tables without which it is listed as not assessed. ``"habitat|limits"`` means either.
    compute
        Runs once for a dataset. It can ask the `Workings` for other sections' results.
    show
        Runs for each region and for the national summary. It only selects, sums and words.
    settings
        The assumptions that it uses, which the report lists.
    references
        Its sources, in full. Those that several sections cite are in `references`.
    glossary
        The terms that it uses, with their meanings.
    """

    title: str
    needs: Sequence[str]
    compute: Callable[["Workings"], Computed]
    show: Callable[[Computed, Scope], Content]
    settings: Sequence[str] = ()
    references: Sequence[str] = ()
    glossary: Mapping[str, str] = field(default_factory=dict)


def section_named(name: str) -> Section:
    """The section in the module of this name."""
    return import_module(f"catchstats.report.sections.{name}").SECTION


class Workings:
    """A dataset, cut off at the report year, and the results of its sections so far."""

    def __init__(self, data: Dataset, year: int) -> None:
        self.data = data
        self.year = year
        self._outcomes: dict[Section, Any] = {}
        self._contents: dict[tuple[Section, str | None], Content] = {}

    def content(self, section: Section, scope: Scope) -> Content:
        """What a section gives one report, made once. Raises as `result` does."""
        key = (section, scope.region)
        if key not in self._contents:
            self._contents[key] = section.show(self.result(section), scope)
        return self._contents[key]

    def result(self, section: Section[Computed]) -> Computed:
        """A section's result, computed once. Raises `NotAssessedError` where it has none."""
        if section not in self._outcomes:
            try:
                self._require_tables(section)
                self._outcomes[section] = section.compute(self)
            except NotAssessedError as reason:
                self._outcomes[section] = reason
        if isinstance(outcome := self._outcomes[section], NotAssessedError):
            raise outcome
        return outcome

    def _require_tables(self, section: Section) -> None:
        choices = [need.split("|") for need in section.needs]
        absent = [tables for tables in choices if not any(map(self.data.has, tables))]
        if absent:
            wanted = [
                "either " * (len(tables) > 1) + " or ".join(f"{table}.csv" for table in tables)
                for tables in sorted(absent, key=len)
            ]
            raise NotAssessedError(f"Adding {listed(wanted)} to the dataset would bring it in.")
