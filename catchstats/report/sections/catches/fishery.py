"""One species and method in one report: its table of catches, and what the table says."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from catchstats.catch.comparison import compare_years
from catchstats.foundation import wording
from catchstats.foundation.wording import counted, is_missing, label, listed, number, percent
from catchstats.plots.catches import fishery_title
from catchstats.report.blocks import Column, Table
from catchstats.report.changes import against, comparison_columns, earlier_span
from catchstats.report.section import Fact, Headline, KeyFigure, Scope

_FEWEST_YEARS_FOR_A_RECORD = 5


@dataclass(frozen=True, eq=False)
class Fishery:
    """`annual` has the fishery's declared catch by river and year, for the scope's rivers."""

    species: str
    method: str
    annual: pd.DataFrame
    scope: Scope

    @property
    def title(self) -> str:
        """'Salmon, rods'."""
        return fishery_title(self.species, self.method)

    @property
    def name(self) -> str:
        """'rod catch of salmon'."""
        return f"{self.method} catch of {label(self.species)}"

    @cached_property
    def _earlier(self) -> str:
        return earlier_span(self.scope, self.annual["year"])

    @cached_property
    def by_year(self) -> pd.Series:
        """The total of each year that has one."""
        return self.annual.dropna(subset="catch").groupby("year")["catch"].sum()

    def _compared(self, key: str) -> pd.DataFrame:
        rows = self.annual.assign(total="Total")
        # A sum leaves withheld catches out, so it is withheld only when nothing else is left.
        groups = rows.groupby([key, "year"])
        sums = groups[["catch", "released"]].sum(min_count=1)
        sums = sums.assign(withheld=groups["withheld"].any() & sums["catch"].isna()).reset_index()
        years = self.scope.data.setting("comparison_years")
        table = compare_years(sums, "catch", [key], self.scope.year, years)
        now = sums[sums["year"] == self.scope.year].set_index(key)
        released = now["released"] / now["catch"].where(now["catch"] > 0)
        return table.assign(released=table[key].map(released).astype(float))

    @cached_property
    def rivers(self) -> pd.DataFrame:
        """Each river's catch against earlier years."""
        return self.scope.rows(self._compared("river"))

    @cached_property
    def _total(self) -> pd.DataFrame:
        return self._compared("total")

    def _figure(self, name: str) -> float:
        return float(self._total[name].iloc[0]) if len(self._total) else float("nan")

    def table(self) -> Table:
        """By river in a region's report, and by region in the national summary."""
        key = "region" if self.scope.national else "river"
        rows = self._compared(key) if self.scope.national else self.rivers
        if several := len(rows) > 1:
            rows = pd.concat([rows, self._total.rename(columns={"total": key})], ignore_index=True)
        columns = [
            Column(key, key.capitalize(), "text" if self.scope.national else "river"),
            *comparison_columns(rows, self.scope.year, self._earlier, "count"),
        ]
        if several and len(columns) == 2 and self._figure("this_year") > 0:
            rows["share"] = rows["this_year"] / self._figure("this_year")
            columns.append(Column("share", "Share", "percent", withheld="this_year_withheld"))
        if rows["released"].notna().any():
            share = f"Released, {self.scope.year}"
            columns.append(Column("released", share, "percent", withheld="this_year_withheld"))
        caption = f"Declared {self.name}, by {key} (number of fish)"
        name = f"catch-{self.species.replace('_', '-')}-{self.method}"
        return Table(name, caption, rows, columns, self._notes(), total=several)

    def _notes(self) -> list[str]:
        first = self.scope.year - self.scope.data.setting("comparison_years")
        recent = self.annual[self.annual["year"] >= first]
        notes = []
        if recent["withheld"].any():
            notes.append("Totals leave out confidential catches.")
        if self.rivers["mean_years"].max() > self.rivers["mean_years"].min():
            notes.append("A mean is over the years that have a figure, so means may not add up.")
        partial = recent[recent["incomplete"]]
        if len(partial):
            names = partial["river"].map(self.scope.names) + " in " + partial["year"].astype(str)
            notes.append(f"Part of the catch was not recorded for {listed(names, most=5)}.")
        return notes

    def level(self) -> str:
        """How this year's catch stands."""
        year, now = self.scope.year, self._figure("this_year")
        hidden = self.rivers["this_year_withheld"].any()
        if is_missing(now) and hidden:
            return f"The {self.name} in {year} is confidential."
        if is_missing(now):
            last = self.by_year.tail(1)
            ever = "".join(f" The last figure is {number(n)}, in {y}." for y, n in last.items())
            return f"No {self.name} is on record for {year}.{ever}"
        mean = against(now, self._figure("mean"), f"the {self._earlier} mean of {{}}")
        text = f"{self.method.capitalize()}s declared {number(now)} {label(self.species)} in {year}"
        text += ", leaving out confidential catches" if hidden else ""
        text += f", {mean}." if mean and self._earlier != str(year - 1) else "."
        if (released := self._figure("released")) > 0:
            share = "all" if released == 1 else percent(released)
            text += " They released it." if now == 1 else f" They released {share} of them."
        return text if hidden else f"{text} {self._record()}".strip()

    def _record(self) -> str:
        others, now = self.by_year.drop(self.scope.year), self._figure("this_year")
        if len(others) + 1 < _FEWEST_YEARS_FOR_A_RECORD or others.min() <= now <= others.max():
            return ""
        extreme = "lowest" if now < others.min() else "highest"
        return f"That is the {extreme} total in the {len(others) + 1} years on record."

    def _change(self) -> str:
        now, year = self._figure("this_year"), self.scope.year
        if not (moved := against(now, self._figure("last_year"), f"the {{}} of {year - 1}")):
            return ""
        pair = self.rivers[["this_year", "last_year"]]
        both = pair.dropna()
        text = f"The {self.name} was {moved}."
        if both.empty:
            return f"{text} No river has a figure in both years."
        (alike_now, alike_then), (all_now, all_then) = both.sum(), pair.sum()
        if against(alike_now, alike_then, "") == against(all_now, all_then, ""):
            return text
        like = against(alike_now, alike_then, f"the {{}} of {year - 1}")
        rivers = counted(len(both), "river") if len(both) > 1 else "one river"
        return f"{text} On the {rivers} with a figure in both years, it was {like}."

    def detail(self) -> list[str]:
        """The change since last year, and where most fish were caught."""
        now = self.rivers.dropna(subset="this_year")
        if len(now) < 2 or (most := now["this_year"].max()) == 0:
            return [text for text in [self._change()] if text]
        leaders = now["river"][now["this_year"] == most].map(self.scope.names)
        share = percent(most / now["this_year"].sum())
        largest = (
            f"{listed(leaders, most=3)} had the largest catch of the {len(now)} rivers, with "
            f"{number(most)} fish{' each' if len(leaders) > 1 else f' ({share})'}."
        )
        return [text for text in (self._change(), largest) if text]

    def headlines(self) -> list[Headline]:
        """This year's catch, and its change."""
        found = [Headline("catches", self.level()), Headline("change", self._change())]
        return [headline for headline in found if headline.text]

    def key_figures(self) -> list[KeyFigure]:
        """This year's catch, where there is one, with its change where that is like for like."""
        if is_missing(now := self._figure("this_year")):
            return []
        moved, known = self._figure("change"), self.rivers[["this_year", "last_year"]].notna()
        comparable = not is_missing(moved) and (known["this_year"] == known["last_year"]).all()
        detail = f"{wording.change(moved)} on {self.scope.year - 1}" if comparable else ""
        return [KeyFigure(number(now), f"{label(self.species)} by {self.method}", detail)]

    def facts(self) -> list[Fact]:
        """Each river's catch this year, for its profile."""
        facts = []
        for row in self.rivers.itertuples():
            value = "Not recorded" if is_missing(row.this_year) else f"{number(row.this_year)} fish"
            if mean := against(row.this_year, row.mean, f"the {self._earlier} mean"):
                value += f", {mean}" if row.mean else ""
            value = f"Confidential {wording.CONFIDENTIAL}" if row.this_year_withheld else value
            facts.append(Fact(row.river, f"Declared {self.name}, {self.scope.year}", value))
        return facts
