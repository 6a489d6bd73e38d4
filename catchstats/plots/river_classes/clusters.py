"""The clusters: the evidence for them, their shapes, and new rivers against them."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from catchstats.classify import Scheme
from catchstats.foundation.errors import InputError, require_choice
from catchstats.foundation.wording import counted, probability
from catchstats.inputs.dataset import Dataset
from catchstats.plots.river_classes.labels import (
    PROFILE_UNITS,
    Names,
    colour,
    feature_axis,
    named,
    places,
    with_tree,
)
from catchstats.plots.theme import (
    BLUE,
    GREY,
    INK,
    VERMILION,
    Figure,
    Style,
    band,
    canvas,
    legend_below,
    number_axis,
    panels,
    themed,
)

_MOST_PANELS = 12


@themed
def cluster_evidence(scheme: Scheme) -> Figure:
    """The mean silhouette for each number of clusters, against the range that noise gives."""
    curve = with_tree(scheme).evidence
    figure, axes = canvas(2.8)
    counts, noise = curve["clusters"], curve["noise_upper"] - curve["noise_lower"]
    axes.bar(counts, noise, 0.3, curve["noise_lower"], color=GREY, alpha=0.3, label="Noise (95%)")
    axes.plot(counts, curve["silhouette"], color=BLUE, marker="o", label="These rivers")
    marks = {
        "Used": (curve[counts == len(scheme.clusters)], "o", 10, INK),
        "Only sets outliers apart": (curve[~curve["divides"]], "x", 8, VERMILION),
    }
    for text, (rows, shape, size, ink) in marks.items():
        if len(rows):
            style: Style = {
                "marker": shape,
                "ms": size,
                "color": ink,
                "fillstyle": "none",
                "ls": "",
            }
            axes.plot(rows["clusters"], rows["silhouette"], label=text, **style)
    axes.set(xticks=counts, xlabel="Number of clusters", ylabel="Mean silhouette")
    axes.margins(y=0.1)
    axes.set_ylim(bottom=min(0, axes.get_ylim()[0]))
    legend_below(figure)
    return figure


def _finish(figure: Figure, grid: list[Axes], features: pd.Index, unit: str) -> None:
    for axes in grid:
        axes.axhline(0, color=GREY, linewidth=0.6)
        feature_axis(axes, features)
        if features.name == "month":
            axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        else:
            number_axis(axes)
    figure.supylabel(unit)


def _row_height(features: pd.Index) -> float:
    return 2.6 if features.name == "attribute" else 1.75


@themed
def cluster_trends(scheme: Scheme, *, clusters: Sequence[int] | None = None) -> Figure:
    """Each cluster's mean by year, month or attribute, with its 95% interval (W27 Figure 31).

    `clusters` picks some of them. The default is the twelve largest.
    """
    scheme = with_tree(scheme)
    sizes = scheme.clusters.set_index("cluster")["rivers"]
    wanted = list(sizes.index[:_MOST_PANELS] if clusters is None else clusters)
    for cluster in wanted:
        require_choice("cluster", cluster, list(sizes.index))
    trends, features = scheme.trends(), scheme.profiles.columns
    titles = [f"Class {cluster} ({counted(sizes[cluster], 'river')})" for cluster in wanted]
    columns = 2 if len(wanted) == 4 else 3
    figure, grid = panels(titles, columns, _row_height(features), sharex=True, sharey=True)
    across = places(features)
    for axes, cluster in zip(grid, wanted, strict=True):
        rows = trends[trends["cluster"] == cluster].set_index(features.name).reindex(features)
        ink = colour(cluster)
        if features.name == "attribute":
            axes.vlines(across, rows["lower"], rows["upper"], color=ink)
            axes.plot(across, rows["mean"], "o", color=ink)
        else:
            axes.fill_between(across, rows["lower"], rows["upper"], **band(ink))
            axes.plot(across, rows["mean"], color=ink, marker="o", ms=2)
    # The interval of a year with few rivers would flatten everything else.
    low, high = trends["mean"].min(), trends["mean"].max()
    margin = 0.25 * (high - low)
    grid[0].set_ylim(0 if features.name == "month" else low - margin, high + margin)
    unit = (
        "Catch against own mean (z-score)"
        if features.name == "year"
        else PROFILE_UNITS[scheme.recipe.by]
    )
    _finish(figure, grid, features, unit)
    return figure


@themed
def river_against_cluster(
    scheme: Scheme, new_rivers: pd.DataFrame | Dataset, *, names: Names = None
) -> Figure:
    """Up to twelve new rivers, each over the members of the cluster that it is assigned to."""
    scheme = with_tree(scheme)
    placed = scheme.assign(new_rivers)
    if len(placed) > _MOST_PANELS:
        raise InputError(f"{len(placed)} rivers are too many to draw. Give up to {_MOST_PANELS}.")
    profiles, new = scheme.profiles, scheme.profiles_of(new_rivers)
    features, across = profiles.columns, places(profiles.columns)
    height = _row_height(features) + 0.3
    figure, grid = panels(named(placed["river"], names), 2, height, sharex=True, sharey=True)
    for axes, row in zip(grid, placed.itertuples(), strict=True):
        members = profiles[(scheme.members["cluster"] == row.cluster).to_numpy()]
        lines = axes.plot(across, members.T, color=GREY, lw=0.5, alpha=min(0.5, 6 / len(members)))
        lines[0].set_label("Members")
        axes.plot(across, members.mean(), color=INK, ls="--", label="Their mean")
        axes.plot(across, new.loc[row.river], color=VERMILION, marker="o", label="New river")
        verdict = (
            f"Class {row.cluster}, confidence {probability(row.confidence)}"
            if row.fits
            else f"Unlike every class; nearest is {row.cluster}"
        )
        axes.set_title(f"{axes.get_title('left')}\n{verdict}")
    _finish(figure, grid, features, PROFILE_UNITS[scheme.recipe.by])
    legend_below(figure)
    return figure
