"""A formula model's diagnostics, its effects and its adjusted means."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

from catchstats.foundation.checks import require_columns
from catchstats.foundation.errors import InputError
from catchstats.foundation.wording import counted, percent
from catchstats.plots import theme
from catchstats.plots.theme import Figure, themed

if TYPE_CHECKING:
    from catchstats.formula import Model


_MOST_SERIES = 6
_NAMED_ROWS = {"D": theme.VERMILION, "s": theme.INK, "^": theme.ORANGE}


@themed
def model_diagnostics(model: "Model", *, seed: int = 0) -> Figure:
    """Four views of the residuals, with the three most influential rows marked.

    For a GLM the top two use quantile residuals, which are normal under any family that fits.
    Those of counts are randomised, from `seed`.
    """
    from scipy.stats import probplot

    kind = "standardised" if model.family == "gaussian" else "quantile"
    rows = model.influence().assign(shown=model.residuals(kind, seed=seed).to_numpy())
    # In a balanced design every leverage is the same, but for rounding error.
    rows = rows.dropna(subset="shown").round({"leverage": 9})
    if not rows["standardised"].notna().any():
        raise InputError("There are no residuals to draw: the model fits every row exactly.")
    rows = rows.sort_values("shown").assign(normal=probplot(rows["shown"], fit=False)[0])
    residual = f"{kind.capitalize()} residual"
    views = {
        "Residuals against fitted": ("fitted", "shown", "Fitted", residual),
        "Normal plot": ("normal", "shown", "Normal score", residual),
        "Observed against fitted": ("fitted", "observed", "Fitted", "Observed"),
        "Influence": ("leverage", "cooks_distance", "Leverage", "Cook's distance"),
    }
    figure, panels = theme.panels(list(views), columns=2, row_height=2.3)
    named = rows.nlargest(len(_NAMED_ROWS), "cooks_distance")
    alpha = float(np.clip(12 / np.sqrt(len(rows)), 0.08, 0.7))
    for axes, (x, y, x_label, y_label) in zip(panels, views.values(), strict=True):
        axes.plot(rows[x], rows[y], "o", alpha=alpha, mew=0, rasterized=len(rows) > 2000)
        for row, (marker, colour) in zip(
            named.to_dict("records"), _NAMED_ROWS.items(), strict=False
        ):
            axes.plot(row[x], row[y], marker, color=colour, ms=4.5, label=f"Row {row['row']}")
        axes.set(xlabel=x_label, ylabel=y_label)
        axes.margins(0.07)
    panels[0].axhline(0, color=theme.GREY, lw=0.7)
    for axes, centre in ((panels[1], 0), (panels[2], rows["fitted"].mean())):
        axes.axline((centre, centre), slope=1, color=theme.GREY, lw=0.7)
    if model.family not in ("gaussian", "binomial") and _spans_decades(rows["fitted"]):
        theme.number_axis(panels[0], "x", log=True)
    theme.legend_below(figure)
    figure.legends[0].set_title("The most influential rows")
    return figure


@themed
def model_effects(
    model: "Model",
    of: str | None = None,
    *,
    by: str | None = None,
    scale: str = "response",
    level: float = 0.95,
) -> Figure:
    """The adjusted mean along the column `of`, or along each predictor, as from `Model.effect`.

    `by` gives a line for each level of a factor. Ticks mark where a covariate has data.
    """
    names = [of] if of else [name for name in model.predictors if name != by]
    if not names:
        raise InputError("There is no effect to draw: the model has no other predictor.")
    figure, panels = theme.panels([""] * len(names), columns=2, row_height=2.2, sharey=True)
    for axes, name in zip(panels, names, strict=True):
        table = model.effect(name, by, scale=scale, level=level)
        _draw_means(axes, table, name, by)
        if _is_curve(table[name]):
            seen = model.data[name].drop_duplicates()
            floor = axes.get_xaxis_transform()
            axes.plot(
                seen, np.full(len(seen), 0.015), "|", color=theme.GREY, mew=0.4, transform=floor
            )
    what = "Linear predictor" if scale == "link" else theme.shorten(model.response.strip("`"), 30)
    figure.supylabel(
        theme.wrapped(f"{what}, with its {percent(level)} interval", 36 if len(names) < 3 else 70)
    )
    theme.legend_below(figure, columns=_MOST_SERIES // 2)
    return figure


@themed
def model_means(means: pd.DataFrame, *, label: str = "Adjusted mean") -> Figure:
    """A table of `Model.means` for one factor or two, with its intervals.

    The first factor runs along the bottom, and each level of the second has a line. Numbers and
    dates go along the bottom before names do, so the table of `fit_each` has a line for each river.
    """
    require_columns(means, ["mean", "lower", "upper"], "The table of means")
    names = list(means.columns[: means.columns.get_loc("mean")])
    if len(names) not in (1, 2):
        raise InputError(f"These means are for {len(names)} factors. Draw one or two at a time.")
    names.sort(key=lambda name: not _is_scaled(means[name]))
    figure, axes = theme.canvas()
    _draw_means(axes, means, names[0], names[1] if len(names) == 2 else None)
    axes.set_ylabel(label)
    theme.legend_below(figure, columns=_MOST_SERIES // 2)
    return figure


def _spans_decades(values: pd.Series) -> bool:
    return bool(20 * values.min() < values.max() < 1e6 * values.min())


def _is_scaled(x: pd.Series) -> bool:
    return x.dtype.kind in "iufM"


def _is_curve(x: pd.Series) -> bool:
    return x.dtype.kind in "fM" and x.nunique() > 30


def _draw_means(axes: Axes, table: pd.DataFrame, along: str, by: str | None) -> None:
    x = table[along]
    scaled = _is_scaled(x)
    places = x if scaled else pd.Series(pd.factorize(x)[0], x.index)
    series = list(table.assign(_place=places).groupby(by or np.zeros(len(x)), sort=False))
    for order, (name, rows) in enumerate(series):
        if len(series) > _MOST_SERIES:
            label = f"Each {by} ({counted(len(series), 'line')}, without intervals)"
            axes.plot(
                rows["_place"],
                rows["mean"],
                ".-",
                color=theme.BLUE,
                lw=0.5,
                ms=1.5,
                alpha=0.4,
                label=label,
            )
        else:
            label = theme.shorten(f"{by}: {name}", 30) if by else ""
            _draw_series(axes, rows, order, len(series), label, joined=scaled or by is not None)
    _label_levels(axes, x)
    lost = int(table["mean"].isna().sum())
    axes.set_xlabel(f"{along} ({counted(lost, 'mean')} cannot be estimated)" if lost else along)
    _keep_means_in_view(axes, table)
    theme.number_axis(axes)


def _draw_series(
    axes: Axes, rows: pd.DataFrame, order: int, count: int, label: str, joined: bool
) -> None:
    x, colour, marker = rows["_place"], theme.PALETTE[order], theme.MARKERS[order]
    if _is_curve(x):
        axes.fill_between(x, rows["lower"], rows["upper"], **theme.band(colour))
        axes.plot(
            x, rows["mean"], color=colour, label=label, marker=marker if label else "", markevery=20
        )
        return
    if x.dtype.kind != "M":
        gap = np.diff(np.unique(x)).min() if x.nunique() > 1 else 1
        x = x + 0.4 * gap * (order - (count - 1) / 2) / count
    crowded = len(rows) > 60
    axes.vlines(x, rows["lower"], rows["upper"], color=colour, lw=0.3 if crowded else 1, alpha=0.7)
    style: theme.Style = {"ls": "-" if joined else "", "lw": 0.6, "ms": 1.5 if crowded else 4}
    axes.plot(x, rows["mean"], marker=marker, color=colour, label=label, **style)


def _label_levels(axes: Axes, x: pd.Series) -> None:
    if x.dtype.kind == "M":
        axes.xaxis.set_major_locator(locator := AutoDateLocator(maxticks=7))
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))
    elif x.dtype.kind in "iu":
        theme.year_axis(axes, 13 if x.max() < 100 else 8)
    elif x.dtype.kind != "f":
        labels = [theme.shorten(str(level), 16) for level in x.unique()]
        room = 90 * axes.get_position().width
        step = int(np.ceil(len(labels) / (room / 2)))
        upright = len(labels) * (max(map(len, labels)) + 1) > room
        axes.set_xticks(range(0, len(labels), step), labels[::step], rotation=90 * upright)
        axes.set_xlim(-0.5, len(labels) - 0.5)


def _keep_means_in_view(axes: Axes, table: pd.DataFrame) -> None:
    """A level with no catch has an interval without end, which would flatten all the others."""
    low, high = table["mean"].min(), table["mean"].max()
    reach = 10 * max(high - low, (table["upper"] - table["lower"]).median())
    ends = table[["lower", "upper"]].where(lambda end: (end > low - reach) & (end < high + reach))
    if (ends.isna() & table[["lower", "upper"]].notna()).any(axis=None) and 0 < reach < np.inf:
        low, high = np.nanmin([low, ends["lower"].min()]), np.nanmax([high, ends["upper"].max()])
        axes.set_ylim(low - 0.05 * (high - low), high + 0.05 * (high - low))
