"""Models A and B, their year effects, and the correlations between rivers."""

import pandas as pd
from matplotlib import colormaps
from scipy.cluster.hierarchy import leaves_list

from catchstats.classify import Scheme
from catchstats.classify.comparisons import CatchModels
from catchstats.plots.river_classes.labels import Names, named, with_tree
from catchstats.plots.theme import (
    BLUE,
    DIVERGING,
    GREY,
    Figure,
    band,
    canvas,
    number_axis,
    panels,
    themed,
    year_axis,
)

_MOST_NAMES_ACROSS = 56


@themed
def catch_model_residuals(models: CatchModels) -> Figure:
    """Normal plots of Models A and B (W27 Figure 28). A sound model follows the line."""
    figure, grid = panels(["Model A: catch", "Model B: log catch"], 2, sharey=True)
    for axes, (_, rows) in zip(grid, models.residuals.groupby("model"), strict=True):
        axes.axline((0, 0), slope=1, color=GREY, linewidth=0.8)
        axes.plot(rows["normal"], rows["residual"], ".", color=BLUE, ms=3, rasterized=True)
        axes.set_xlabel("Expected if normal")
    grid[0].set_ylabel("Residual (standard deviations)")
    return figure


@themed
def year_effects(models: CatchModels) -> Figure:
    """Model B's catch of a typical river in each year, with its interval (W27 Figure 29)."""
    table = models.year_effects.set_index("year")
    table = table.reindex(range(table.index.min(), table.index.max() + 1))
    figure, axes = canvas(2.6)
    axes.fill_between(table.index, table["lower"], table["upper"], **band())
    axes.plot(table.index, table["catch"], color=BLUE, marker="o")
    axes.set(ylabel="Catch of a typical river (fish)", ylim=(0, None))
    number_axis(axes)
    year_axis(axes, 8)
    return figure


@themed
def river_correlation_map(
    correlations: pd.DataFrame, scheme: Scheme | None = None, *, names: Names = None
) -> Figure:
    """The table from `cs.classify.river_correlations`, in the order of a scheme's tree if given."""
    upper = correlations.pivot(index="river_a", columns="river_b", values="correlation")
    matrix = upper.combine_first(upper.T)
    if scheme is not None:
        order = scheme.members["river"].iloc[leaves_list(with_tree(scheme).tree)]
        matrix = matrix.reindex(index=order, columns=order)
    figure, axes = canvas(5.8)
    colours = colormaps[DIVERGING].with_extremes(bad="#B5B5B5")
    image = axes.imshow(matrix, cmap=colours, vmin=-1, vmax=1, interpolation="nearest")
    words = named(matrix.index, names) if len(matrix) <= _MOST_NAMES_ACROSS else []
    size = 7 if len(words) <= 35 else 5.5
    axes.set_xticks(range(len(words)), words, rotation=90, size=size)
    axes.set_yticks(range(len(words)), words, size=size)
    if not words:
        axes.set_xlabel(f"{len(matrix):,} rivers")
    axes.grid(False)
    figure.colorbar(image, ax=axes, shrink=0.6, label="Correlation of log catch")
    return figure
