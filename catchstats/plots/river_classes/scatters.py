"""Rivers as points: on their principal components, and in Elliott's bands."""

import numpy as np
from matplotlib.ticker import PercentFormatter

from catchstats.classify import Scheme
from catchstats.classify.attributes import attribute_in_words
from catchstats.classify.elliott import CATCH_BOUNDS, CV_BOUNDS, BandScheme, bands
from catchstats.classify.timing import MONTHS
from catchstats.foundation.errors import InputError
from catchstats.foundation.wording import percent
from catchstats.plots.river_classes.labels import (
    Names,
    colour,
    label_points,
    marker,
    named,
    with_tree,
)
from catchstats.plots.theme import (
    BLUE,
    GREY,
    INK,
    Figure,
    Style,
    canvas,
    legend_below,
    number_axis,
    themed,
)

_MOST_COMPONENTS = 12
_MOST_LABELS = 40
_LINEAR_CV = 2


@themed
def component_scree(scheme: Scheme) -> Figure:
    """The share of the variance on each principal component, and on it and those before."""
    table = with_tree(scheme).components.eigenvalues.head(_MOST_COMPONENTS)
    figure, axes = canvas(2.6)
    across = np.arange(1, len(table) + 1)
    axes.bar(across, table["proportion"], 0.6, color=BLUE, label="Each")
    axes.plot(across, table["cumulative"], color=INK, marker="o", label="Cumulative")
    axes.set(
        xticks=across, xlabel="Principal component", ylabel="Share of variance", ylim=(0, 1.04)
    )
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    legend_below(figure)
    return figure


@themed
def component_biplot(scheme: Scheme, *, names: Names = None) -> Figure:
    """Rivers on the first two principal components, with arrows for what drives them.

    The arrows are attributes, months or, for pattern, the years that stand out most. Index rivers
    and then outlying ones are named, as far as there is room.
    """
    scheme = with_tree(scheme)
    components = scheme.components
    rivers, arrows = components.scores, components.loadings
    if scheme.recipe.by == "pattern":
        rivers, arrows = arrows, rivers
    rivers, arrows = (t.reindex(columns=["pc1", "pc2"], fill_value=0.0) for t in (rivers, arrows))
    members = scheme.members.set_index("river")["cluster"]
    figure, axes = canvas(4.8)
    size = 22 if len(rivers) < 150 else 9
    for cluster, points in rivers.groupby(members):
        style: Style = {"color": colour(cluster), "marker": marker(cluster), "lw": 0}
        axes.scatter(points["pc1"], points["pc2"], size, label=f"Class {cluster}", **style)
    lengths = np.hypot(arrows["pc1"], arrows["pc2"]).nlargest(10)
    reach = np.hypot(rivers["pc1"], rivers["pc2"])
    tips = arrows.loc[lengths.index] * 0.85 * reach.quantile(0.95) / lengths.max()
    axes.update_datalim(tips.to_numpy())
    axes.margins(0.12)
    axes.grid(False)
    shares = [*components.eigenvalues["proportion"], 0]
    axes.set_xlabel(f"Component 1 ({percent(shares[0])} of variance)")
    axes.set_ylabel(f"Component 2 ({percent(shares[1])} of variance)")
    legend_below(figure)
    words = [
        MONTHS[v - 1] if tips.index.name == "month" else attribute_in_words(str(v))
        for v in tips.index
    ]
    with_arrow = label_points(axes, tips.to_numpy(), words, weight="bold")
    shown = list(dict.fromkeys([*scheme.clusters["index_river"], *reach.nlargest(20).index]))
    label_points(axes, rivers.loc[shown].to_numpy(), named(shown, names), color=GREY)
    for tip in tips.to_numpy()[with_arrow]:
        pointer = {"arrowstyle": "->", "color": GREY, "lw": 0.8, "shrinkA": 0, "shrinkB": 0}
        axes.annotate("", tuple(tip), (0, 0), arrowprops=pointer)
    return figure


@themed
def elliott_bands(scheme: Scheme, *, names: Names = None) -> Figure:
    """Each river's mean catch and its variability, in the nine numbered bands."""
    if not isinstance(scheme, BandScheme):
        raise InputError("This plot needs a scheme of Elliott's bands. Use by='elliott'.")
    members = scheme.members
    figure, axes = canvas(4.2)
    axes.scatter(members["mean_catch"], members["cv"], 18 if len(members) < 150 else 7, BLUE, lw=0)
    sizes = [min(30, members["mean_catch"].min() / 1.5), *CATCH_BOUNDS]
    sizes.append(max(3500, members["mean_catch"].max() * 1.5))
    cvs = [0, *CV_BOUNDS, max(1.2, members["cv"].max() * 1.08)]
    axes.set(xlim=(sizes[0], sizes[-1]), ylim=(0, cvs[-1]))
    axes.set(xlabel="Mean annual catch (fish)", ylabel="Coefficient of variation")
    number_axis(axes, "x", log=True)
    if cvs[-1] > _LINEAR_CV:  # Rivers of a few fish would otherwise crush the bands.
        axes.set_yscale("symlog", linthresh=1, linscale=1)
        axes.set_yticks([cv for cv in (0, 0.5, 1, 2, 3, 5, 10) if cv < cvs[-1]])
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(False)
    axes.vlines(CATCH_BOUNDS, 0, cvs[-1], GREY, lw=0.7)
    axes.hlines(CV_BOUNDS, sizes[0], sizes[-1], GREY, lw=0.7)
    for size in sizes[:-1]:
        for cv in cvs[:-1]:
            band = bands(np.array(size + 0.01), np.array(cv + 0.01))
            axes.annotate(str(band), (size, cv), (3, 3), textcoords="offset points", weight="bold")
    shown = members.nlargest(_MOST_LABELS if len(members) < 150 else 5, "mean_catch")
    points = shown[["mean_catch", "cv"]].to_numpy()
    label_points(axes, points, named(shown["river"], names), color=GREY)
    return figure
