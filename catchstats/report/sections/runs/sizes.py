"""How many fish entered each river and region, and how many spawned."""

from typing import Any

import pandas as pd

from catchstats.escapement.estimates import RunEstimates
from catchstats.escapement.exploitation import COUNT
from catchstats.foundation.wording import counted, estimate, label, listed, percent
from catchstats.inputs.dataset import Dataset
from catchstats.report.blocks import Block, Caution, Column, Paragraph, Style, Table
from catchstats.report.pages import slug
from catchstats.report.section import Scope
from catchstats.report.sections.runs.bases import basis_note

RIVER = Column("river", "River", "river")
_RUN = Column("run", "Run (fish)", "estimate", interval=("run_lower", "run_upper"))
_SPAWNERS = Column(
    "spawners", "Spawners", "estimate", interval=("spawners_lower", "spawners_upper")
)
_EGGS = Column("eggs", "Eggs (millions)", "number", interval=("eggs_lower", "eggs_upper"))
_BRACKETS = "Brackets hold 90% intervals."
_TOTALLING = (
    "An estimated total is somewhat above the sum of its parts, because a run can be much further "
    "above its estimate than below it."
)
_BY_AGE: tuple[tuple[str, str, Style], ...] = (
    ("run", "Run", "estimate"),
    ("spawners", "Spawners", "estimate"),
    ("eggs", "Eggs (millions)", "number"),
)
_TOTALS = ["region", "species", "rivers", "run", "run_lower", "run_upper", "spawners", "eggs"]


def regional_totals(estimates: RunEstimates, data: Dataset, year: int) -> pd.DataFrame:
    """The year's run of each species in each region, and in region ``""`` for all of them."""
    rows = estimates.table[(estimates.table["year"] == year) & estimates.table["run"].notna()]
    rows = pd.concat([rows.merge(data.rivers[["river", "region"]]), rows.assign(region="")])
    totals = [
        estimates.total(rivers, species=species).assign(region=region, species=species)
        for (region, species), rivers in rows.groupby(["region", "species"])["river"]
    ]
    if not totals:
        return pd.DataFrame(columns=_TOTALS)
    table = pd.concat(totals)
    return table[table["year"] == year][_TOTALS]


def bracketed(row: Any, lead: str = "") -> str:
    """' (890 to 1,700)', or nothing where the run is known exactly."""
    lower, upper = estimate(row.run_lower), estimate(row.run_upper)
    return "" if lower == upper else f" ({lead}{lower} to {upper})"


def total_sentence(total: Any, scope: Scope) -> str:
    """The run of one species in the rivers that have an estimate."""
    rivers = counted(total.rivers, "river")
    if total.rivers < len(scope.names):
        rivers = f"{total.rivers:,} of the {len(scope.names):,} rivers"
    elif total.rivers == 1:
        rivers = listed(scope.names.values())
    fish = f"{estimate(total.run)} {label(total.species)}{bracketed(total, '90% interval ')}"
    return f"An estimated {fish} entered {rivers} in {scope.year}."


def blocks(runs: pd.DataFrame, totals: pd.DataFrame, scope: Scope) -> list[Block]:
    """A paragraph and a table for each species, and a caution if the default rate is used."""
    found: list[Block] = []
    for species, rows in runs.groupby("species"):
        own = totals[totals["species"] == species]
        by_region = scope.national and len(own) > 2
        table = _region_table(rows, own, scope) if by_region else _river_table(rows, scope)
        total = own[own["region"] == (scope.region or "")]
        sentences = [total_sentence(row, scope) for row in total.itertuples()]
        found += [Paragraph(" ".join([*sentences, _evidence(rows)]), see=[table.name]), table]
    on_default = runs["river"][runs["default_rate"]].unique()
    return [*found, _default_caution(on_default, scope)] if len(on_default) else found


def _evidence(rows: pd.DataFrame) -> str:
    counts = int((rows["basis"] == COUNT).sum())
    if counts == len(rows):
        return "Every run was counted." if counts > 1 else "The run was counted."
    if counts == 0:
        return "No run was counted, so the estimate rests on rod catch."
    return f"The run was counted in {counted(counts, 'river')}. The rest come from rod catch."


def _default_caution(rivers: list[str], scope: Scope) -> Caution:
    named = listed((scope.names[river] for river in rivers), 5)
    which = named if len(rivers) <= 6 else counted(len(rivers), "river")
    rate = percent(scope.data.setting("default_exploitation_rate"))
    return Caution(
        f"No count shows what share of the run rods catch in {which}, so a default of {rate} is "
        "used. Such a run is only a rough guide. Counts from even a few rivers would improve it."
    )


def _known(rows: pd.DataFrame, columns: list[Column]) -> list[Column]:
    return [column for column in columns if rows[column.key].notna().any()]


def _eggs_in_millions(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(**rows.filter(regex="^eggs") / 1e6)


def _river_table(rows: pd.DataFrame, scope: Scope) -> Table:
    species = label(rows["species"].iloc[0])
    bases = basis_note(rows["basis"])
    rows = _eggs_in_millions(rows).assign(basis=rows["basis"].str.capitalize())
    columns = [RIVER, _RUN, _SPAWNERS, _EGGS, Column("basis", "Basis")]
    caption = f"{species.capitalize()} runs and spawners, {scope.year}"
    summed = len(rows) > 1 and (rows["basis"] != COUNT.capitalize()).any()
    notes = [f"{_BRACKETS} {_TOTALLING}" if summed else _BRACKETS, *bases]
    return Table(f"runs-{slug(species)}", caption, rows, _known(rows, columns), notes)


def _region_table(rows: pd.DataFrame, totals: pd.DataFrame, scope: Scope) -> Table:
    species = label(rows["species"].iloc[0])
    rows = rows[rows["run"].notna()].assign(counts=rows["basis"] == COUNT)
    rows = pd.concat([rows.merge(scope.data.rivers[["river", "region"]]), rows.assign(region="")])
    table = _eggs_in_millions(totals).join(rows.groupby("region")["counts"].sum(), on="region")
    table = table.sort_values("region", key=lambda r: r == "", kind="stable")
    columns = [
        Column("region", "Region"),
        Column("rivers", "Rivers", "count"),
        Column("counts", "Of which counted", "count"),
        _RUN,
        Column("spawners", "Spawners", "estimate"),
        Column("eggs", "Eggs (millions)", "number"),
    ]
    notes = [f"{_BRACKETS} Spawners and eggs are at least as uncertain as the run. {_TOTALLING}"]
    if 0 < table["eggs"].count() < len(table):
        notes.append("Eggs have no total where a river's female share or fecundity is not known.")
    return Table(
        f"runs-{slug(species)}-by-region",
        f"{species.capitalize()} runs and spawners by region, {scope.year}",
        table.assign(region=table["region"].replace("", "Total")),
        _known(table, columns),
        notes,
        total=True,
    )


def annex(runs: pd.DataFrame, history: pd.DataFrame, scope: Scope) -> list[Block]:
    """The steps from declared catch, the sea ages, and every year for the workbook."""
    steps = [
        Column("declared_catch", "Declared rod catch", "count"),
        Column("raising_factor", "Raising factor", "number", decimals=2),
        Column("total_catch", "Total rod catch", "count"),
        Column("released", "Of which released", "count"),
        Column("exploitation_rate", "Exploitation rate", "percent"),
    ]
    ages = [
        Column(f"{quantity}_{age}", f"{name}, {age.upper()}", style)
        for quantity, name, style in _BY_AGE
        for age in ("1sw", "msw")
    ]
    if scope.national:
        rows = _eggs_in_millions(history).assign(species=history["species"].map(label))
        keys = [RIVER, Column("year", "Year", "year"), Column("species", "Species")]
        texts = [Column("basis", "Basis"), Column("note", "Note")]
        columns = _known(rows, [*keys, *steps, _RUN, _SPAWNERS, _EGGS, *ages, *texts])
        caption = "Runs, spawners and eggs of each river in every year"
        return [Table("runs-by-year", caption, rows, columns, workbook_only=True)]
    salmon = _eggs_in_millions(runs[runs["species"] == "salmon"])
    fished, aged = (salmon[salmon[name].notna()] for name in ("total_catch", "run_1sw"))
    return [
        Table(
            "run-workings",
            f"From declared catch to the salmon run, {scope.year}",
            fished,
            [RIVER, *steps, Column("run", "Run (fish)", "estimate")],
        ),
        Table(
            "runs-by-sea-age",
            f"Salmon by sea age, {scope.year}",
            aged,
            [RIVER, *_known(aged, ages)],
            ["1SW fish, or grilse, spent one winter at sea, and MSW fish spent more."],
        ),
    ]
