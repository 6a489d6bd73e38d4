"""A dataset part way through an import. Each sheet is checked against all that came before it."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from catchstats.foundation.errors import Fault, InputError, suggestion
from catchstats.foundation.wording import counted
from catchstats.inputs.consistency import inconsistencies, repeated_rows
from catchstats.inputs.dataset import Dataset
from catchstats.inputs.importing.extraction import DETAIL
from catchstats.inputs.importing.flows import (
    daily_means,
    in_cubic_metres,
    refuse_two_gauges,
)
from catchstats.inputs.importing.gathering import rows_of, sound_parts
from catchstats.inputs.importing.layouts import Layout
from catchstats.inputs.importing.merging import merged
from catchstats.inputs.importing.net_forms import merged_returns
from catchstats.inputs.importing.parts import RIVER_DETAILS, Options, Part
from catchstats.inputs.importing.rivers import Trust, described, river_keys
from catchstats.inputs.importing.summing import added_up, refuse_repeats, whole_months
from catchstats.inputs.nets.forms import read_form
from catchstats.inputs.nets.returns import return_faults
from catchstats.inputs.reading.cells import Sheet
from catchstats.inputs.river_names import UNASSIGNED, RiverNames
from catchstats.inputs.schema import schemas

_CHOICE = "Choose with --on-conflict replace (the file wins) or --on-conflict keep (the dataset)."
_MOST_CONFLICTS = 20


@dataclass
class Draft:
    """The dataset so far, and what each file has done to each table."""

    data: Dataset
    options: Options
    tallies: dict[tuple[str, str], Counter[str]] = field(default_factory=dict)
    aliases: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._started_empty = not self.data.has("rivers")
        self._dated: dict[str, list[tuple[Part, pd.DataFrame]]] = defaultdict(list)

    @property
    def names(self) -> RiverNames:
        """The rivers known so far."""
        return RiverNames(self.data.rivers, self.data.aliases, is_new=self._started_empty)

    def take(self, sheet: Sheet, layout: Layout | None) -> None:
        """Add what a sheet holds. Its faults and notes are left on it."""
        parts = sound_parts(sheet, layout, self.options, self.names)
        trust = Trust(
            official=bool(layout and layout.official_names),
            adds_rivers=not layout or layout.adds_rivers,
            new_rivers=self.options.new_rivers,
        )
        for table in dict.fromkeys(part.table for part in parts):
            own = [part for part in parts if part.table == table]
            if (rows := rows_of(own, self.options)) is not None:
                official = trust.official or table == "rivers"
                self._take_rows(own[0], rows, replace(trust, official=official))

    def take_dated_rows(self) -> None:
        """Add the dated rows of every sheet taken. They wait, since a month may span sheets."""
        for table, waiting in self._dated.items():
            for part, rows in whole_months(waiting, schemas()[table], self.options.on_conflict):
                self._store(part, added_up(part.sheet, rows, schemas()[table], self.options.add_up))
        self._dated.clear()

    def take_form(self, path: Path) -> list[Fault]:
        """Add a workbook of net returns. Returns its faults."""
        try:
            rows = read_form(path, rivers=self.data.rivers, aliases=self.data.aliases)
        except InputError as error:
            return list(error.faults)
        sheet = replace(Sheet.of_one_row(), file=str(path))
        rows = rows.assign(**{DETAIL: ""}).set_axis([0] * len(rows))
        self._take_rows(Part(sheet, "net_returns", {}), rows, Trust())
        return sheet.faults

    def take_aliases(self) -> list[Fault]:
        """Keep the aliases that the user gave. Returns a fault for each that leads nowhere."""
        keys = {alias: self.names.key(river) for alias, river in self.aliases.items()}
        sheet = replace(Sheet.of_one_row(), file="--alias")
        for alias in (alias for alias in keys if not keys[alias]):
            river = self.aliases[alias]
            sheet.fault(f"There is no river {river!r}", suggestion(river, self.names.regions))
        if keys and not sheet.faults:
            rows = pd.DataFrame(keys.items(), columns=["alias", "river"])
            self.merge(sheet, "aliases", rows, "replace")
        return sheet.faults

    def _take_rows(self, part: Part, rows: pd.DataFrame, trust: Trust) -> None:
        sheet, schema, names = part.sheet, schemas()[part.table], self.names
        if "river" not in rows:
            rows = rows.assign(river="")
        rows = rows.assign(river=rows["river"].replace(self.aliases))
        rows = rows.assign(river=river_keys(sheet, rows, names, trust))
        rows = rows[rows["river"].notna()]
        details = [name for name in rows if name in RIVER_DETAILS or part.table == "rivers"]
        details = [name for name in details if name not in ("river", DETAIL)]
        if part.table == "rivers":
            differing = rows[~rows.duplicated()]
            sheet.add_faults(repeated_rows(differing, schema))
        rivers = described(rows, details, names)
        if part.table == "flows":
            refuse_two_gauges(sheet, rows)
            rivers = self._with_own_areas(rivers)
        self.merge(sheet, "rivers", rivers, part.on_conflict, quietly=part.table != "rivers")
        if part.table == "flows":
            areas = self.data.rivers.set_index("river")["catchment_area_km2"]
            self._store(part, daily_means(sheet, in_cubic_metres(sheet, rows, areas)))
        elif part.table != "rivers":
            rows = rows.drop(columns=details)
            if not self.options.add_up:
                refuse_repeats(sheet, rows, schema)
            if "date" in part.columns and "date" not in schema.columns:
                self._dated[part.table].append((part, rows))
            else:
                self._store(part, added_up(sheet, rows, schema, self.options.add_up))

    def _store(self, part: Part, rows: pd.DataFrame) -> None:
        schema = schemas()[part.table]
        whole = schema.complete(rows).set_axis(rows.index)
        part.sheet.add_faults(inconsistencies(whole, schema))
        if part.table == "net_returns" and whole.index.is_unique and len(whole):
            part.sheet.add_faults(return_faults(whole.set_axis(whole.index - 2)))
        self.merge(part.sheet, part.table, rows, part.on_conflict)

    def _with_own_areas(self, rivers: pd.DataFrame) -> pd.DataFrame:
        """An area that the dataset states is not overruled by one from a list of gauges."""
        area = "catchment_area_km2"
        if area not in rivers or area in self.options.given or self.options.on_conflict:
            return rivers
        own = rivers["river"].map(self.data.rivers.set_index("river")[area])
        return rivers.assign(**{area: own.fillna(rivers[area])})

    def merge(
        self, sheet: Sheet, table: str, rows: pd.DataFrame, usual: str | None, quietly: bool = False
    ) -> None:
        """Merge rows into a table. `usual` is what the layout does with a conflict."""
        choice = self.options.on_conflict or usual
        stored = getattr(self.data, table)
        if table == "net_returns":
            merge = merged_returns(stored, rows, replacing=choice == "replace")
        else:
            merge = merged(stored, rows, schemas()[table], replacing=choice == "replace")
        conflicts = sorted(merge.conflicts)[:_MOST_CONFLICTS]
        differing = f"{counted(merge.conflicting, 'row')} of {table}"
        if conflicts and not choice:
            for row, problem in conflicts:
                sheet.fault(problem, "", int(row) or None)
            sheet.fault(f"The file and the dataset disagree in {differing}", _CHOICE)
        elif conflicts:
            verb = "Replaced the dataset's figures" if choice == "replace" else "Kept the dataset's"
            first = conflicts[0][1]
            sheet.note(f"{verb} where the file differs, in {differing}. The first: {first}")
        if table == "rivers":
            merge.table["region"] = merge.table["region"].replace("", UNASSIGNED)
        self.data = replace(self.data, tables={**self.data.tables, table: merge.table})
        if not quietly or merge.tally["added"] or merge.tally["changed"]:
            tally = self.tallies.setdefault((sheet.file, table), Counter())
            tally.update({k: n for k, n in merge.tally.items() if not quietly or k != "unchanged"})
