"""Runs: by year, where they went, what their uncertainty comes from, and against counts."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator, PercentFormatter

from catchstats.escapement.chain import ASSUMPTIONS
from catchstats.escapement.counts import SPECIES
from catchstats.escapement.exploitation import COUNT
from catchstats.foundation.checks import require_columns
from catchstats.foundation.errors import InputError, require_choice
from catchstats.foundation.wording import label
from catchstats.plots import theme
from catchstats.plots.river_rows import MOST_NAMED, lay_out_rows, page_height
from catchstats.plots.theme import Figure, themed
from catchstats.plots.year_panels import draw_estimate, every_year, river_panels

if TYPE_CHECKING:
    from catchstats.escapement.checking import CountCheck
    from catchstats.escapement.estimates import RunEstimates


#: The parts of a run, in the order in which the fish meet them.
FATES = {
    "net_catch": "Nets",
    "rod_deaths": "Rods",
    "other_losses": "Other losses",
    "spawners": "Spawners",
}
_FATE_COLOURS = (theme.VERMILION, "#F5CF7A", theme.GREY, theme.SKY)
_SOURCE_COLOURS = (theme.BLUE, theme.ORANGE, theme.GREEN, theme.INK, theme.PURPLE, theme.SKY)
SOURCES = {name: label(name).capitalize() for name in ASSUMPTIONS} | {
    "raising_factor": "Undeclared catch",
    "in_river_survival": "Survival in the river",
}


@themed
def runs_by_year(
    runs: "RunEstimates | pd.DataFrame", quantity: str = "run", *, species: str = "salmon"
) -> Figure:
    """A panel for each river, with its estimates in their intervals and its counted years marked.

    Parameters
    ----------
    runs
        From ``cs.estimate_runs``: the rows of up to twelve rivers.
    quantity
        ``"run"``, ``"spawners"`` or ``"eggs"``.
    species
        ``"salmon"`` or ``"sea_trout"``.
    """
    require_choice("quantity", quantity, ("run", "spawners", "eggs"))
    ends = {f"{quantity}_{end}": end for end in ("lower", "upper")}
    table = _of_species(runs, species, ["year", "basis", quantity, *ends]).rename(columns=ends)
    figure, panels = river_panels(table[table[quantity].notna()])
    for axes, rows in panels:
        draw_estimate(axes, every_year(rows), quantity, "Estimate and interval")
        if len(counted := rows[rows["basis"] == COUNT]):
            axes.plot(counted["year"], counted[quantity], "s", c=theme.INK, ms=3, label="Counted")
        axes.set_ylim(bottom=0)
    figure.supylabel(f"{quantity.capitalize()} ({label(species)})")
    theme.legend_below(figure)
    return figure


@themed
def run_fates(runs: "RunEstimates | pd.DataFrame", *, species: str = "salmon") -> Figure:
    """The shares of each river's latest run that went to nets, rods, other losses and spawning.

    It takes the table from ``cs.estimate_runs``. A star marks a river with no net figure, whose
    shares are of the run above the nets.
    """
    rows = _of_species(runs, species, list(FATES)).dropna(subset=list(FATES)[1:])
    rows = rows.drop_duplicates("river", keep="last")
    no_net_figure = rows["net_catch"].isna()
    names = rows["river"].map(lambda river: theme.shorten(str(river), 26)).astype("str")
    fish = rows[list(FATES)].fillna(0).set_axis(names.mask(no_net_figure, names + " *"))
    fish = fish[fish.sum(axis=1) > 0]
    shares = fish.div(fish.sum(axis=1), axis=0).sort_values("spawners", kind="stable")
    figure, axes = theme.canvas(page_height(len(shares)))
    _stack(axes, shares.rename(columns=FATES), _FATE_COLOURS)
    axes.set_xlabel("Share of the run" + (" (* leaves out nets)" if no_net_figure.any() else ""))
    theme.legend_below(figure)
    return figure


@themed
def run_uncertainty(runs: "RunEstimates | pd.DataFrame", *, species: str = "salmon") -> Figure:
    """Each assumption's share of a river's uncertainty, and how far a counter would cut it.

    It takes the result of ``cs.escapement.run_estimates``, or the table of its ``uncertainty()``.
    """
    table = runs.uncertainty() if hasattr(runs, "uncertainty") else runs
    rows = _of_species(table, species, [*ASSUMPTIONS, "error_factor", "error_factor_with_counter"])
    rows = rows.sort_values("error_factor", ascending=False, kind="stable").set_index("river")
    titles = ["What it comes from", "How large it is"]
    figure, (left, right) = theme.panels(titles, columns=2, sharey=True)
    figure.set_figheight(min(page_height(len(rows)) + 0.4, theme.TALLEST))
    sources = rows[list(ASSUMPTIONS)].rename(columns=SOURCES)
    _stack(left, sources, _SOURCE_COLOURS)
    left.set_xlabel("Share of the uncertainty")

    places, size = np.arange(len(rows)) + 1, 4 if len(rows) <= MOST_NAMED else 1.5
    now, with_counter = rows["error_factor"], rows["error_factor_with_counter"]
    right.hlines(places, with_counter, now, color=theme.PALE, linewidth=size / 2)
    right.plot(now, places, "o", c=theme.VERMILION, ms=size, label="As it is")
    right.plot(with_counter, places, "|", c=theme.INK, ms=1.7 * size, label="With a counter")
    right.set(xlabel="Could be out by a factor of", xlim=(1, 1.05 * now.max()))
    right.xaxis.set_major_locator(MaxNLocator(5, prune="lower", steps=[1, 2, 5, 10]))
    right.tick_params(labelleft=False, left=False)
    right.grid(axis="x")
    right.grid(False, axis="y")
    theme.legend_below(figure)
    return figure


@themed
def runs_against_counts(check: "CountCheck | pd.DataFrame") -> Figure:
    """Each run as estimated without its count, against that count, with a panel for each species.

    It takes the result of ``cs.escapement.check_against_counts``, or its table.
    """
    table: pd.DataFrame = getattr(check, "table", check)
    require_columns(table, ["species", "counted_run", "run", "run_lower", "run_upper", "covered"])
    if table.empty:
        raise InputError("There is nothing to draw: no year has both a count and a rod catch.")
    groups = dict(list(table.groupby("species")))
    figure, panels = theme.panels([label(name).capitalize() for name in groups], 2, row_height=3)
    for axes, rows in zip(panels, groups.values(), strict=True):
        counted, inside = rows["counted_run"], rows["covered"]
        faint = float(np.clip(2.5 / np.sqrt(len(rows)), 0.1, 0.8))
        axes.vlines(counted, rows["run_lower"], rows["run_upper"], theme.SKY, lw=0.9, alpha=faint)
        kinds = [(inside, "o", theme.BLUE, "holds"), (~inside, "X", theme.VERMILION, "misses")]
        for chosen, marker, colour, verb in kinds:
            if chosen.any():
                name = f"Interval {verb} the count"
                axes.plot(counted[chosen], rows["run"][chosen], marker, c=colour, label=name)
        ends = [counted.min() / 1.5, counted.max() * 1.5]
        axes.plot(ends, ends, "--", color=theme.INK, linewidth=0.9, label="Exact agreement")
        axes.set(xscale="log", yscale="log", xlim=ends, xlabel="Counted run (fish)")
        theme.number_axis(axes, "x", log=True)
        theme.number_axis(axes, "y", log=True)
        if len(panels) > 1 and 20 < ends[1] / ends[0] < 200:  # Half a page has room for fewer.
            axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    panels[0].set_ylabel("Estimate without the count (fish)")
    theme.legend_below(figure)
    return figure


def _of_species(
    runs: "RunEstimates | pd.DataFrame", species: str, columns: list[str]
) -> pd.DataFrame:
    table: pd.DataFrame = getattr(runs, "table", runs)
    require_choice("species", species, SPECIES)
    require_columns(table, ["river", "species", *columns])
    return table[table["species"] == species]


def _stack(axes: Axes, shares: pd.DataFrame, colours: tuple[str, ...]) -> None:
    """A bar of shares for each row, from the top down. Too many to name are drawn as one block."""
    if shares.empty:
        raise InputError("There is nothing to draw: no river has an estimate of its spawners.")
    places, named = lay_out_rows(axes, shares.index, "in order"), len(shares) <= MOST_NAMED
    ends = shares.cumsum(axis=1)
    for name, colour in zip(shares, colours, strict=True):
        if not shares[name].any():
            continue
        start, style = ends[name] - shares[name], {"color": colour, "label": name, "linewidth": 0}
        if named:
            axes.barh(places, shares[name], 0.75, start, **style)
        else:
            axes.fill_betweenx(places, start, ends[name], step="mid", **style)
    axes.set_xlim(0, 1)
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(False)
