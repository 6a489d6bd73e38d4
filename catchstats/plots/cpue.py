"""Standardised catch per unit effort, and what each term did to it (Bentley et al. 2012)."""

from matplotlib.axes import Axes

from catchstats.catch.cpue import StandardisedCpue
from catchstats.foundation.errors import InputError
from catchstats.plots import theme
from catchstats.plots.refusals import require_result
from catchstats.plots.theme import Figure, themed
from catchstats.plots.year_panels import draw_estimate, every_year

_RELATIVE = "Relative to the average year"


@themed
def standardised_cpue(cpue: StandardisedCpue) -> Figure:
    """The standardised index and its interval, beside nominal catch per unit effort."""
    require_result(cpue, StandardisedCpue, "standardise_cpue")
    figure, axes = theme.canvas()
    rows = every_year(cpue.table)
    axes.plot(rows["year"], rows["nominal"], "x:", color=theme.GREY, label="Nominal")
    draw_estimate(axes, rows, "index", "Standardised")
    _about_one(axes)
    axes.set(ylabel=_RELATIVE, ylim=(0, None))
    theme.legend_below(figure)
    return figure


@themed
def cpue_steps(cpue: StandardisedCpue) -> Figure:
    """The index as each term joins the model, against the step before."""
    require_result(cpue, StandardisedCpue, "standardise_cpue")
    steps = {term: every_year(rows) for term, rows in cpue.steps.groupby("term", sort=False)}
    titles = [term if place == 0 else f"+ {term}" for place, term in enumerate(steps)]
    figure, panels = theme.panels(titles, columns=2, sharey=True)
    before = None
    for axes, rows in zip(panels, steps.values(), strict=True):
        if before is not None:
            axes.plot(before["year"], before["index"], "x:", color=theme.GREY, label="Step before")
        axes.plot(rows["year"], rows["index"], "o-", color=theme.BLUE, label="This step")
        _about_one(axes)
        before = rows
    panels[0].set_ylim(bottom=0)
    figure.supylabel(_RELATIVE)
    theme.legend_below(figure)
    return figure


@themed
def cpue_influence(cpue: StandardisedCpue) -> Figure:
    """Each term's influence: above 1, it made that year's nominal catch rate look better."""
    require_result(cpue, StandardisedCpue, "standardise_cpue")
    terms = dict(iter(cpue.influence.groupby("term", sort=False)))
    if not terms:
        raise InputError("The model has no term but the year, so there is no influence to draw.")
    figure, panels = theme.panels(list(terms), columns=2, sharey=True)
    for axes, rows in zip(panels, terms.values(), strict=True):
        axes.vlines(rows["year"], 1, rows["influence"], color=theme.BLUE)
        axes.plot(rows["year"], rows["influence"], "o", color=theme.BLUE)
        _about_one(axes)
    figure.supylabel("Influence on the catch rate")
    return figure


def _about_one(axes: Axes) -> None:
    axes.axhline(1, color=theme.GREY, lw=0.7)
    theme.year_axis(axes)
    theme.number_axis(axes)
