"""Each river's conservation limit, and the curve from which it comes."""

import math
from functools import partial

import pandas as pd

from catchstats.foundation.wording import (
    counted,
    estimate,
    is_missing,
    listed,
    percent,
    significant,
)
from catchstats.inputs.dataset import Dataset
from catchstats.limits import limit_estimates
from catchstats.limits.estimates import LimitEstimates, marine_survival
from catchstats.plots.limits import DRAWN, PANELS_TO_A_PAGE, curve_overlay, curve_panels
from catchstats.report import references
from catchstats.report.blocks import Block, Caution, Column, Figure, Paragraph, Table
from catchstats.report.section import Content, Fact, Scope, Section, Workings

_MOST_PANELS = 4 * PANELS_TO_A_PAGE
_PROVISIONAL = (
    "A limit worked out from habitat follows a provisional method of 1997, and is not an official "
    "limit. Its interval allows for the scatter of the donor river's counts and for marine "
    "survival, but not for error in a river's own area or capacity."
)
_STATED = (
    "A stated limit is used as the dataset gives it. Without a stated interval it is treated as "
    "exact. Females are eggs over fecundity, and fish are females over the female share."
)


def _compute(workings: Workings) -> LimitEstimates:
    return limit_estimates(workings.data)


def _show(estimates: LimitEstimates, scope: Scope) -> Content:
    limits = scope.rows(estimates.table)
    if limits.empty:
        return Content(skipped=estimates.skipped)
    transported, stated = (
        bool((limits["basis"] == basis).any()) for basis in ("habitat", "stated")
    )
    by_region = scope.national and len(limits) > 1
    table = _region_table(limits, scope.data) if by_region else _river_table(limits)
    body: list[Block] = [Paragraph(_overview(limits, scope), see=[table.name]), table]
    body += [Caution(_PROVISIONAL)] if transported else []
    body += _marginal(limits, scope)
    curves = limits[limits["river"].isin(estimates.curves)]
    method = _method(estimates, scope.data) if len(curves) else []
    return Content(
        body=[*body, *_curve_blocks(estimates, curves, scope)],
        annex=[] if scope.national or curves.empty else [_workings_table(curves)],
        method=[*method, *([_STATED] if stated else [])],
        facts=[] if scope.national else [_fact(row) for _, row in limits.iterrows()],
        skipped=estimates.skipped,
    )


def _eggs(eggs: float) -> str:
    return f"{significant(eggs / 1e6)} million eggs" if eggs >= 1e6 else f"{estimate(eggs)} eggs"


def _overview(limits: pd.DataFrame, scope: Scope) -> str:
    ranked = limits.sort_values("limit_eggs", kind="stable")
    least, most = ranked.iloc[0], ranked.iloc[-1]
    fish = limits["limit_fish"].sum(skipna=False)
    spawners = "" if is_missing(fish) else f", which takes about {estimate(fish)} spawning salmon"
    total = f"{_eggs(limits['limit_eggs'].sum())}{spawners}"
    if len(limits) == 1:
        return f"The conservation limit for {scope.names[most['river']]} is {total}."
    text = f"The conservation limits of {counted(len(limits), 'river')} add up to {total}."
    if _eggs(least["limit_eggs"]) != _eggs(most["limit_eggs"]):
        ends = [
            f"{_eggs(row['limit_eggs'])} ({scope.names[row['river']]})" for row in (least, most)
        ]
        text += f" They range from {ends[0]} to {ends[1]}."
    return f"{text} Each river must meet its own: a surplus in one does nothing for another."


def _marginal(limits: pd.DataFrame, scope: Scope) -> list[Block]:
    names = [scope.names[river] for river in limits["river"][limits["lower"] == 0]]
    text = (
        f"The salmon of {listed(names, 5)} may be unable to replace themselves, even unfished. "
        "A low limit is then a sign of a weak stock, and not of fish to spare."
    )
    return [Caution(text)] if names else []


def _fact(limit: pd.Series) -> Fact:
    unit, word = (1e6, " million") if limit["limit_eggs"] >= 1e6 else (1, "")
    best, lower, upper = (
        significant(limit[end] / unit) for end in ("limit_eggs", "lower", "upper")
    )
    text = f"{best}{word} eggs"
    if limit[["lower", "upper"]].notna().all():
        text += f" ({lower} to {upper})"
    if not is_missing(limit["limit_fish"]):
        text += f", or {estimate(limit['limit_fish'])} fish"
    return Fact(limit["river"], "Conservation limit", text)


def _known(rows: pd.DataFrame, columns: list[Column]) -> list[Column]:
    return [column for column in columns if rows[column.key].notna().any()]


def _river_table(limits: pd.DataFrame) -> Table:
    millions = {name: limits[name] / 1e6 for name in ("limit_eggs", "lower", "upper")}
    rows = limits.assign(**millions, basis=limits["basis"].str.capitalize())
    columns = [
        Column("river", "River", "river"),
        Column("limit_eggs", "Eggs (millions)", "number", interval=("lower", "upper")),
        Column("eggs_per_100m2", "Eggs per 100 m²", "estimate"),
        Column("limit_females", "Females", "estimate"),
        Column("limit_fish", "Fish", "estimate", interval=("fish_lower", "fish_upper")),
        Column("basis", "Basis"),
    ]
    notes = ["Brackets hold 90% intervals."] if limits["lower"].notna().any() else []
    return Table("limits", "Conservation limits for salmon", rows, _known(rows, columns), notes)


def _region_table(limits: pd.DataFrame, data: Dataset) -> Table:
    rows = limits.merge(data.rivers[["river", "region"]]).assign(
        rivers=1, stated=lambda table: table["basis"] == "stated"
    )
    sums = ["rivers", "stated", "limit_eggs", "limit_females", "limit_fish"]
    totals = rows.groupby("region", as_index=False)[sums].sum(skipna=False)
    if several := len(totals) > 1:
        totals.loc[len(totals)] = ["Total", *totals[sums].sum(skipna=False)]
    totals["limit_eggs"] /= 1e6
    columns = [
        Column("region", "Region"),
        Column("rivers", "Rivers with a limit", "count"),
        *([Column("stated", "Of which stated", "count")] if rows["stated"].any() else []),
        Column("limit_eggs", "Eggs (millions)", "number"),
        Column("limit_females", "Females", "estimate"),
        Column("limit_fish", "Fish", "estimate"),
    ]
    caption = "Conservation limits for salmon, added up by region"
    return Table("limits-by-region", caption, totals, _known(totals, columns), total=several)


def _workings_table(curves: pd.DataFrame) -> Table:
    columns = [
        Column("river", "River", "river"),
        Column("area_ha", "Area (ha)", "number"),
        Column("length_in_model", "Length counted", "percent"),
        Column("max_smolts_per_100m2", "Most smolts per 100 m²", "number", decimals=2),
        Column("marine_survival", "Marine survival", "percent"),
        Column("eggs_per_smolt", "Eggs per smolt", "estimate"),
        Column("max_gain_exploitation", "Exploitation at maximum gain", "percent"),
    ]
    notes = [
        "Length counted is the share of the accessible length that has a capacity for fry or parr. "
        "High streams and the largest rivers have none, unless it was measured locally.",
        "Exploitation at maximum gain is for all fisheries together, in a river at full capacity "
        "with this marine survival. It is not a safe rate for a stock under its limit.",
    ]
    return Table("limit-workings", "Habitat and biology behind each curve", curves, columns, notes)


def _curve_blocks(estimates: LimitEstimates, curves: pd.DataFrame, scope: Scope) -> list[Block]:
    if curves.empty:
        return []
    density = curves["max_gain_eggs"] / (100 * curves["area_ha"])
    gains = " to ".join(dict.fromkeys(map(estimate, [density.min(), density.max()])))
    finding = f"Maximum gain comes at {gains} eggs per 100 m²."
    text = (
        "A river's curve shows the smolts that its eggs would give, and its replacement line the "
        "smolts needed to bring those eggs back. The gap between them is the surplus that can be "
        f"caught, which is widest at the point of maximum gain. {finding}"
    )
    figures = []
    if scope.national or len(curves) > _MOST_PANELS:
        points = estimates.curve_points(rivers=list(curves["river"]))
        caption = "Each river's stock-recruitment curve and point of maximum gain, per 100 m²"
        draw = partial(curve_overlay, curves[DRAWN], points)
        figures.append(Figure("limit-curves", caption, finding, draw))
    if not scope.national:
        largest = curves[curves["river"].isin(curves.nlargest(_MOST_PANELS, "limit_eggs")["river"])]
        if len(largest) < len(curves):
            text += f" The {len(largest)} rivers with the largest limits are also shown one by one."
        figures += _pages(estimates, largest, scope)
    return [Paragraph(text, see=[figure.name for figure in figures]), *figures]


def _pages(estimates: LimitEstimates, curves: pd.DataFrame, scope: Scope) -> list[Figure]:
    """Figures of equal length, to the nearest row of three, so that the last is not a stub."""
    size = 3 * math.ceil(len(curves) / math.ceil(len(curves) / PANELS_TO_A_PAGE) / 3)
    figures = []
    for number, start in enumerate(range(0, len(curves), size), start=1):
        page = curves[DRAWN].iloc[start : start + size]
        names = {river: scope.names[river] for river in page["river"]}
        which = " to ".join(names[river] for river in page["river"].iloc[[0, -1]].unique())
        limits = [_eggs(eggs) for eggs in (page["limit_eggs"].min(), page["limit_eggs"].max())]
        cohorts = scope.data.cohorts[scope.data.cohorts["river"].isin(names)]
        figures.append(
            Figure(
                f"limit-curves-{number}",
                f"Stock-recruitment curve, replacement line and maximum gain: {which}",
                f"Smolts rise with eggs, then fall. Limits: {' to '.join(dict.fromkeys(limits))}.",
                partial(
                    curve_panels, page, estimates.curve_points(rivers=[*names]), names, cohorts
                ),
            )
        )
    return figures


def _method(estimates: LimitEstimates, data: Dataset) -> list[str]:
    assert estimates.donor is not None
    donor, (grilse, msw) = estimates.donor, marine_survival(data)
    classes = "W65's national figures"
    if data.setting("reach_classes") == "surveys":
        classes = "this dataset's juvenile surveys where they cover it, and otherwise from W65"
    return [
        "A limit from habitat is the egg deposition at maximum gain (Wyatt and Barnard 1997, W65). "
        "Each accessible reach has a width and a capacity for fry and parr, which come from local "
        "measurements or else from its class of altitude and stream order. A class takes them "
        f"from {classes}. The survival of fry and parr is calibrated on "
        f"{counted(donor.cohorts, 'cohort')} of {donor.name}. {' '.join(donor.notes)}".strip(),
        f"The replacement line takes a marine survival of {percent(grilse, 1)} for grilse and "
        f"{percent(msw, 1)} for multi-sea-winter fish, unless a river has its own, with each "
        "river's share of grilse, share of females and fecundity. Intervals come from refitting to "
        f"{data.setting('limit_draws'):,} resamples of the donor's cohorts, while marine survival "
        f"varies with a coefficient of variation of {percent(data.setting('limit_survival_cv'))}.",
    ]


SECTION = Section(
    title="Conservation limits",
    needs=["habitat|limits"],
    compute=_compute,
    show=_show,
    settings=[
        *("marine_survival", "grilse_survival", "msw_survival", "limit_survival_cv"),
        *("donor_river", "reach_classes", "limit_draws", "seed"),
    ],
    references=[references.W64, references.W65, references.DAVIDSON],
    glossary={
        "Conservation limit": "The number of eggs below which a river's stock should not fall.",
        "Maximum gain": "The egg deposition that gives the largest catch in the long run.",
        "Replacement line": "The smolts needed to bring back a given number of eggs, unfished.",
        "Smolt": "A young salmon on its way from the river to the sea.",
    },
)
