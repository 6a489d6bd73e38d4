"""Where each run went: nets, rods, other losses and spawners."""

from functools import partial

import pandas as pd

from catchstats.foundation.wording import label, listed, percent
from catchstats.plots.runs import FATES, run_fates
from catchstats.report.blocks import Block, Column, Figure, Heading, Paragraph, Table
from catchstats.report.section import Scope

_PHRASES = {
    "net_catch": "nets took {}",
    "rod_deaths": "rods killed {}",
    "other_losses": "{} died in the river",
    "spawners": "{} lived to spawn",
}


def blocks(runs: pd.DataFrame, scope: Scope) -> tuple[list[Block], list[Block]]:
    """The body and the annex: for salmon, or for sea trout where no salmon run is known."""
    known = runs[(runs["run"] > 0) & runs["rod_deaths"].notna()]
    if known.empty:
        return [], []
    species = known["species"].min()
    rows = known[known["species"] == species]
    unknown_nets = rows["river"][rows["net_catch"].isna()]
    regions = rows["river"].map(scope.data.rivers.set_index("river")["region"])
    by_region = scope.national and regions.nunique() > 1
    parts = _by_region(rows, regions) if by_region else rows

    finding = _finding(rows, species)
    notes = ["Rods' share counts the fish kept, and those released that died of it."]
    if by_region:
        notes.append("Each figure is a sum of the rivers' best estimates, not an estimated total.")
    named = listed((scope.names[river] for river in unknown_nets), 5)
    lacking = (
        f" This leaves out the nets of {named}, for which there is no figure." if named else ""
    )
    caption = f"Where the {label(species)} run went, {scope.year}"
    drawn = (parts if by_region else scope.named(parts))[["river", "species", *FATES]]
    figure = Figure("run-fates", caption, finding, partial(run_fates, drawn, species=species))
    table = Table("run-fates-fish", f"{caption} (fish)", parts, _columns(parts, by_region), notes)
    paragraph = Paragraph(finding + lacking, see=[figure.name, table.name])
    return [Heading("Where the run went"), paragraph, figure], [table]


def _by_region(rows: pd.DataFrame, regions: pd.Series) -> pd.DataFrame:
    """The regions, in the place of rivers."""
    groups = rows.groupby(regions.rename("river"))
    sums = groups[list(FATES)].sum(min_count=1)
    withheld = groups["net_withheld"].any() & sums["net_catch"].isna()
    return sums.assign(species=rows["species"].iloc[0], net_withheld=withheld).reset_index()


def _finding(rows: pd.DataFrame, species: str) -> str:
    fish = rows[list(FATES)].sum()
    shares = fish / fish.sum()
    phrases = [
        _PHRASES[fate].format(percent(s)) for fate, s in shares.items() if s or fate == "spawners"
    ]
    reached = "returned" if fish["net_catch"] else "entered fresh water"
    return f"Of the {label(species)} that {reached}, {listed(phrases)}."


def _columns(rows: pd.DataFrame, by_region: bool) -> list[Column]:
    place = Column("river", "Region") if by_region else Column("river", "River", "river")
    nets = Column("net_catch", FATES["net_catch"], "count", withheld="net_withheld")
    in_river = [Column(key, name, "estimate") for key, name in FATES.items() if key != nets.key]
    netted = (rows["net_catch"] != 0).any()
    return [place, nets, *in_river] if netted else [place, *in_river]
