"""What taking water from a river would have done to its catch (W27 Appendix 3)."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from catchstats.catch.flows import dry_flow, period_flows, with_logarithms
from catchstats.catch.season_model import SeasonModel, check_count_formula, fit_season
from catchstats.catch.selection import choose_rivers
from catchstats.catch.series import (
    KEYS,
    MonthlySeries,
    TooLittleDataError,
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
    at its new mean flow, with the year's stock as it was.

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
    >>> cs.catch.abstraction_scenario(data, take=0.5, hands_off=8, river="Aldwen").rule
    'a take of 0.5 m³/s above a hands-off flow of 8 m³/s'
    """
    tails(level)
    rule = _Rule.checked(cut, take, hands_off, months)
    series, skipped = monthly_series(data, river, species, method)
    origin = "The formula" if formula else "The setting index_formula"
    formula = formula or data.setting("index_formula")
    check_count_formula(formula, origin)
    if "flow" not in formula:
        raise InputError(f"{origin} has no flow, so water cannot change it. Add log(flow).")
    changed = _changed_flows(choose_rivers(data, river), rule)
    found, failed = map_series(partial(_effects, formula, level, changed), series, "Abstraction")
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
                "Give one of cut (a share of the flow, such as 0.1) and take (in m³/s, such as 0.5)."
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


def _changed_flows(data: Dataset, rule: _Rule) -> pd.DataFrame:
    share = data.setting("least_gauged_share")
    before = period_flows(data.flows, "month", share)
    after = period_flows(data.flows.assign(flow_m3s=rule.left_in_river(data.flows)), "month", share)
    after = with_logarithms(after, dry_flow(before))
    keys = [after["river"], after["date"].dt.year, after["date"].dt.month]
    return after[["flow", "previous_flow"]].set_index(keys).sort_index()


def _effects(
    formula: str, level: float, changed: pd.DataFrame, series: MonthlySeries
) -> list[pd.DataFrame]:
    season = fit_season(series, formula)
    rows = season.rows
    after = changed.loc[series.river].loc[list(zip(rows["year"], rows["month"], strict=True))]
    new = rows.assign(**{name: after[name].to_numpy() for name in after})
    expected = season.expected(rows), season.expected(new)
    if not np.isfinite(expected[1][0]).all():
        raise TooLittleDataError(
            f"has a {series.subject} that its model cannot predict at those flows"
        )
    groups = [pd.Series(0, rows.index, name="all"), rows["month"], rows["year"]]
    return [_effect(season, new, expected, by, level).assign(**series.keys) for by in groups]


def _effect(
    season: SeasonModel, new: pd.DataFrame, expected: tuple, by: pd.Series, level: float
) -> pd.DataFrame:
    """The ratio of expected catches in each group of months, with its delta-method interval."""
    rows, keys = season.rows, np.unique(by)
    member = (keys[:, None] == by.to_numpy()).astype(float)
    (before, before_by), (after, after_by) = (
        (member @ catch, member @ gradient) for catch, gradient in expected
    )
    ratio = after / before
    spread = np.exp(season.margin(after_by / after[:, None] - before_by / before[:, None], level))
    catch = member @ rows["catch"].to_numpy() / rows["year"].groupby(by).nunique().to_numpy()
    outside = new["flow"] < rows["flow"].min() * (1 - 1e-9)
    columns = {
        by.name: keys,
        "catch": catch,
        "flow_change": member @ new["flow"].to_numpy() / (member @ rows["flow"].to_numpy()) - 1,
        "change": ratio - 1,
        "lower": ratio / spread - 1,
        "upper": ratio * spread - 1,
        "fish": catch * (ratio - 1),
        "outside": member @ outside.to_numpy() / member.sum(axis=1),
    }
    return pd.DataFrame(columns)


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
        "Below the lowest monthly flow on record, the change in catch is an extrapolation.",
    )
