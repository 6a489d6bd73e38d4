"""The tree of rivers, alone and beside their profiles."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from scipy.cluster.hierarchy import leaves_list

from catchstats.classify import Scheme
from catchstats.classify.tree_scheme import TreeScheme
from catchstats.plots.river_classes.labels import (
    MOST_NAMES,
    PROFILE_UNITS,
    Names,
    colour,
    feature_axis,
    named,
    places,
    with_tree,
)
from catchstats.plots.theme import DIVERGING, GREY, INK, TALLEST, WIDTH, Figure, canvas, themed


def _height(scheme: TreeScheme) -> float:
    rivers = len(scheme.members)
    return min(TALLEST, max(2.8, 1.3 + 0.12 * rivers)) if rivers <= MOST_NAMES else 6.5


def _draw_tree(axes: Axes, scheme: TreeScheme) -> None:
    """Branches with their leaves on the right. A branch within one cluster takes its colour."""
    rivers = len(scheme.members)
    rows = list(np.argsort(leaves_list(scheme.tree)).astype(float))
    heights, clusters = [0.0] * rivers, list(scheme.members["cluster"])
    branches = []
    for left, right, height, _ in scheme.tree:
        a, b = int(left), int(right)
        branches.append(
            [(heights[a], rows[a]), (height, rows[a]), (height, rows[b]), (heights[b], rows[b])]
        )
        rows.append((rows[a] + rows[b]) / 2)
        heights.append(height)
        clusters.append(clusters[a] if clusters[a] == clusters[b] else 0)
    colours = [colour(cluster) if cluster else GREY for cluster in clusters[rivers:]]
    width = 1.0 if rivers <= MOST_NAMES else 0.45
    axes.add_collection(LineCollection(branches, colors=colours, linewidths=width))
    axes.set(xlim=(1.03 * max(heights), 0), ylim=(rivers - 0.5, -0.5), yticks=[])
    axes.set_xlabel("Distance")
    axes.spines["left"].set_visible(False)
    axes.grid(False)


def _name_rows(axes: Axes, scheme: TreeScheme, names: Names) -> None:
    """Name each river on the right or, where there are too many, each cluster."""
    members = scheme.members.iloc[leaves_list(scheme.tree)].reset_index(drop=True)
    axes.yaxis.tick_right()
    axes.tick_params(axis="y", length=0)
    if len(members) <= MOST_NAMES:
        rows = zip(members["cluster"], named(members["river"], names), strict=True)
        texts = [f"{cluster}  {name}" for cluster, name in rows]
        axes.set_yticks(members.index, texts, size=min(7.5, 470 / len(members)))
        return
    ticks: list[float] = []
    texts = []
    for cluster, rows in members.groupby("cluster", sort=False):
        middle, text = float(np.mean(rows.index)), f"Class {cluster} ({len(rows):,})"
        if ticks and middle - ticks[-1] < len(members) / 45:  # Too close for a line of its own.
            texts[-1] += f", {cluster} ({len(rows):,})"
        else:
            ticks.append(middle)
            texts.append(text)
    axes.set_yticks(ticks, texts)


@themed
def river_dendrogram(scheme: Scheme, *, names: Names = None) -> Figure:
    """The tree, with each river's cluster before its name. `names` maps keys to names.

    With more than 100 rivers, only the clusters and their sizes are labelled.
    """
    scheme = with_tree(scheme)
    figure, axes = canvas(_height(scheme))
    _draw_tree(axes, scheme)
    _name_rows(axes, scheme, names)
    return figure


@themed
def river_heat_map(scheme: Scheme, *, names: Names = None) -> Figure:
    """Each river's residuals, monthly shares or attributes, beside the tree (W27 Figure 30).

    A gap is grey. `names` maps keys to names.
    """
    scheme = with_tree(scheme)
    order = leaves_list(scheme.tree)
    profiles = scheme.profiles.iloc[order]
    if scheme.recipe.by == "pattern":
        years = profiles.columns
        profiles = profiles.reindex(columns=range(years.min(), years.max() + 1))
    figure = Figure(figsize=(WIDTH, _height(scheme)), layout="constrained")
    tree, heat = figure.subplots(1, 2, width_ratios=[1, 3.5])
    _draw_tree(tree, scheme)
    signed, across = scheme.recipe.by != "timing", places(profiles.columns)
    reach = float(np.nanquantile(profiles.abs(), 0.98)) if signed else profiles.max(axis=None)
    image = heat.imshow(
        profiles,
        cmap=colormaps[DIVERGING if signed else "Blues"].with_extremes(bad="#B5B5B5"),
        vmin=-reach * signed,
        vmax=reach,
        aspect="auto",
        interpolation="nearest",
        extent=(across[0] - 0.5, across[-1] + 0.5, len(profiles) - 0.5, -0.5),
    )
    for row in np.flatnonzero(np.diff(scheme.members["cluster"].to_numpy()[order])):
        heat.axhline(row + 0.5, color=INK, linewidth=0.8)
    heat.grid(False)
    feature_axis(heat, profiles.columns, most_years=7)
    _name_rows(heat, scheme, names)
    gaps = "; grey is a gap" if profiles.isna().any(axis=None) else ""
    figure.colorbar(
        image,
        ax=heat,
        location="top",
        aspect=35,
        shrink=0.8,
        pad=0.01,
        extend="both" if signed else "neither",
        label=PROFILE_UNITS[scheme.recipe.by] + gaps,
    )
    return figure
