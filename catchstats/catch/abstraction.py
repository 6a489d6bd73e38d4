"""What taking water from a river would have done to its catch (W27 Appendix 3)."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from catchstats.catch.flows import period_flows
from catchstats.catch.scatter import Floats
from catchstats.catch.season_model import SeasonModel, count_formula, fit_season
from catchstats.catch.selection import choose_rivers
from catchstats.catch.series import (
    KEYS,
    MonthlySeries,
    map_series,
    month_names,
    monthly_series,
    stacked,
)
from catchstats.foundation.checks import require_number, require_share, tails
from catchstats.foundation.errors import InputError, warn
from catchstats.foundation.results import Result, Skipped, skipped_sentences
from catchstats.foundation.wording import listed, percent
from catchstats.inputs.dataset import Dataset

_FLOWS = ["flow", "previous_flow"]
_EFFECT = ["catch", "flow_change", "change", "lower", "upper", "fish", "outside"]


@dataclass(frozen=True, repr=False, eq=False)
class Abstraction(Result):
    """The effect of an abstraction on catch, over the years on record.

    Attributes
    ----------
    table
        For each river and species: the mean ``catch`` a year; the relative ``flow_change``; the
        relative ``change`` in catch (``lower``, ``upper``); that change in ``fish`` a year; and
        the share of months taken ``outside`` (below) the river's observed monthly flows.
    months, years
        The same for each calendar month, and for each year.
    rule
        The abstraction in words.
    cautions
        A sentence where the scenario goes outside the observed flows.
    """

    table: pd.DataFrame
    months: pd.DataFrame
    years: pd.DataFrame
    rule: str
    level: float
    cautions: tuple[str, ...]
    skipped: tuple[Skipped, ...]

    def _summary(self) -> list[str | pd.DataFrame]:
        title = f"The change in catch from {self.rule}"
        return [title, self.table, *self.cautions, *skipped_sentences(self.skipped)]


def abstraction_scenario(
    data: Dataset,
    method: str | None = None,
    *,
    cut: float | None = None,
    take: float | None = None,
    hands_off: float | None = None,
    months: Iterable[int] | None = None,
    species: str | None = None,
    river: str | Iterable[str] | None = None,
    formula: str | None = None,
    level: float = 0.95,
) -> Abstraction:
    """The change in catch, with its interval, had water been taken on every day of the record.

    Each day's flow is changed first. The abundance index's model then predicts each month's catch
    at its new mean flow, with the year's stock as it was. Below the river's lowest monthly flow
    there is no evidence, and catch is taken to fall in proportion to flow.

    Parameters
    ----------
    cut
        The share of each day's flow that is taken: 0.1 for 10%.
    take
        A fixed take in cubic metres a second, in place of `cut`.
    hands_off
        A flow that abstraction may not take the river below.
    months
        The months in which water is taken. All, by default.
    data, method, species, river, formula, level
        As in `abundance_index`.

    References
    ----------
    Champion et al. (1998), Environment Agency report W27, Appendix 3.

    Examples
    --------
    >>> import catchstats as cs
    >>> data = cs.load_dataset("data/demo")
    >>> cs.catch.abstraction_scenario(data, take=0.5, hands_off=20, river="Aldwen").rule
    'a take of 0.5 m³/s above a hands-off flow of 20 m³/s'
    """
    tails(level)
    rule = _Rule.checked(cut, take, hands_off, months)
    series, skipped = monthly_series(data, river, species, method)
    formula = count_formula(data, formula)
    if "flow" not in formula:
        raise InputError(f"Water cannot change {formula!r}, which has no flow. Add log(flow).")
    left = _shares_left(choose_rivers(data, river), rule)
    found, failed = map_series(partial(_effects, formula, level, left), series, "Abstraction")
    whole, by_month, by_year = (
        stacked((tables[place] for tables in found), [*KEYS, *by, *_EFFECT])
        for place, by in enumerate([[], ["month"], ["year"]])
    )
    cautions = _cautions(whole, data)
    for caution in cautions:
        warn(caution)
    return Abstraction(whole, by_month, by_year, str(rule), level, cautions, (*skipped, *failed))


@dataclass(frozen=True)
class _Rule:
    cut: float
    take: float
    hands_off: float
    months: tuple[int, ...]

    @classmethod
    def checked(
        cls,
        cut: float | None,
        take: float | None,
        hands_off: float | None,
        months: Iterable[int] | None,
    ) -> "_Rule":
        if (cut is None) == (take is None):
            raise InputError(
                "Give one of cut (a share of the flow, such as 0.1) and take (m³/s, such as 0.5)."
            )
        chosen = list(months) if isinstance(months, Iterable) else [months]
        if months is not None and not (chosen and all(month in range(1, 13) for month in chosen)):
            raise InputError(
                f"months is {months!r}. Expected numbers from 1 to 12, such as [6, 7]."
            )
        return cls(
            0 if cut is None else require_share("cut", cut),
            0 if take is None else require_number("take", take, 0),
            0 if hands_off is None else require_number("hands_off", hands_off, 0),
            tuple(month for month in range(1, 13) if months is None or month in chosen),
        )

    def left_in_river(self, flows: pd.DataFrame) -> pd.Series:
        flow = flows["flow_m3s"]
        taken = np.minimum(self.cut * flow + self.take, np.maximum(flow - self.hands_off, 0))
        return flow - taken * flows["date"].dt.month.isin(self.months)

    def __str__(self) -> str:
        words = f"a take of {self.take:g} m³/s" if self.take else f"a cut of {100 * self.cut:g}%"
        if self.hands_off:
            words += f" above a hands-off flow of {self.hands_off:g} m³/s"
        return words if len(self.months) == 12 else f"{words} in {month_names(self.months)}"


def _shares_left(data: Dataset, rule: _Rule) -> pd.DataFrame:
    """The share of each month's flow, and of its previous flow, that stays in the river."""
    before, after = (
        period_flows(flows, "month", data.setting("least_gauged_share"))
        for flows in (data.flows, data.flows.assign(flow_m3s=rule.left_in_river(data.flows)))
    )
    shares = (after[_FLOWS] / before[_FLOWS]).fillna(1)
    dates = pd.DatetimeIndex(after["date"])
    return shares.set_index([after["river"], dates.year, dates.month]).sort_index()


def _effects(
    formula: str, level: float, left: pd.DataFrame, series: MonthlySeries
) -> list[pd.DataFrame]:
    """The effect on the whole record, on each calendar month and on each year."""
    season = fit_season(series, formula)
    rows = season.rows
    shares = left.loc[series.river].loc[list(zip(rows["year"], rows["month"], strict=True))]
    flows = rows[_FLOWS] * shares.to_numpy()
    lowest = rows[_FLOWS].min()
    # A curve in flow can turn upwards beyond the data, so it is never followed there.
    catch, gradient = season.expected(rows.assign(**flows.clip(lower=lowest, axis=1)))
    beyond = np.minimum(flows["flow"].to_numpy() / lowest["flow"], 1)
    expected = season.expected(rows), (catch * beyond, gradient * beyond[:, None])
    months = rows.assign(new_flow=flows["flow"], outside=beyond < 1, record=0)
    return [
        _effect(season, months, expected, by, level).assign(**series.keys)
        for by in ("record", "month", "year")
    ]


def _effect(
    season: SeasonModel,
    months: pd.DataFrame,
    expected: Iterable[tuple[Floats, Floats]],
    by: str,
    level: float,
) -> pd.DataFrame:
    """The ratio of expected catches in each group of months, with its delta-method interval."""
    groups = months.groupby(by)
    member = np.eye(groups.ngroups)[:, groups.ngroup()]
    (before, before_by), (after, after_by) = (
        (member @ catch, member @ gradient) for catch, gradient in expected
    )
    ratio = after / before
    gradient = after_by / np.where(after > 0, after, 1)[:, None] - before_by / before[:, None]
    spread = np.exp(season.margin(gradient, level))
    catch = groups["catch"].sum() / groups["year"].nunique()
    columns = {
        "catch": catch,
        "flow_change": groups["new_flow"].sum() / groups["flow"].sum() - 1,
        "change": ratio - 1,
        "lower": ratio / spread - 1,
        "upper": ratio * spread - 1,
        "fish": catch * (ratio - 1),
        "outside": groups["outside"].mean(),
    }
    return pd.DataFrame(columns).reset_index()


def _cautions(table: pd.DataFrame, data: Dataset) -> tuple[str, ...]:
    shares = table[table["outside"] > 0].groupby("river")["outside"].max()
    if shares.empty:
        return ()
    names = data.names
    rivers = [
        f"{names[river]} ({percent(share)} of months)"
        for river, share in shares.sort_values(ascending=False, kind="stable").items()
    ]
    return (
        f"The scenario goes outside the observed flows on {listed(rivers, 8)}. "
        "Below the lowest monthly flow on record, catch is assumed to fall in proportion to flow, "
        "and the interval does not allow for that assumption.",
    )
