"""What a failing river lacks, and what would have to be different for it to pass."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from catchstats.risk.evidence import Evidence
from catchstats.risk.series import EggSeries

_LIMIT, _EGGS, _FISHING = "Limit too high", "Eggs underestimated", "Exploitation too high"
_SHORTFALL_COLUMNS = [
    *("river", "factor", "shortfall_eggs", "shortfall_fish", "below_limit_eggs"),
    *("exploitation", "exploitation_needed", "cut", "nets_known"),
]
# No assumption is moved by more than this factor.
_FURTHEST = 1000.0

Move = tuple[str, str, float, float]


def shortfalls(rivers: pd.DataFrame, evidence: Evidence | None) -> pd.DataFrame:
    """See `StockStatus.shortfalls`."""
    failing = _failing(rivers, evidence)
    return failing[[column for column in _SHORTFALL_COLUMNS if column in failing]]


def assumption_moves(
    rivers: pd.DataFrame, series: Sequence[EggSeries], evidence: Evidence | None
) -> pd.DataFrame:
    """See `StockStatus.assumption_moves`."""
    by_river = {river.river: river for river in series}
    rows = [
        (river.river, *move)
        for river in _failing(rivers, evidence).itertuples()
        for move in _moves(river, by_river[river.river], evidence)
    ]
    moves = pd.DataFrame(rows, columns=["river", "cause", "assumption", "value", "multiplier"])
    moves = moves.astype({"value": float, "multiplier": float})
    multiplier = moves.pop("multiplier").replace(np.inf, np.nan)
    return moves.assign(needed=moves["value"] * multiplier, change=multiplier - 1)


def _failing(rivers: pd.DataFrame, evidence: Evidence | None) -> pd.DataFrame:
    """The failing rivers, with the rise in eggs that would give each an even chance of passing."""
    failing = rivers[rivers["failing"]].reset_index(drop=True)
    limit, trendless = failing["limit_eggs"], failing["probability"].isna()
    factor = (limit / failing["poor_year_eggs"].where(~trendless, failing["eggs"])).clip(lower=1)
    below_limit = (limit - failing["eggs"]).clip(lower=0)
    failing = failing.assign(
        factor=factor,
        below_limit_eggs=below_limit,
        shortfall_eggs=((factor - 1) * failing["trend_eggs"]).where(~trendless, below_limit),
    )
    if evidence is None:
        return failing
    failing = failing.join(evidence.latest_fishing(), on="river")
    # The fish spared spawn in the same year: (1 − needed) = factor × (1 − exploitation).
    needed = 1 - factor * (1 - failing["exploitation"])
    return failing.assign(
        shortfall_fish=failing["shortfall_eggs"] / failing["eggs_per_spawner"],
        exploitation_needed=needed.where(needed >= 0),
        cut=1 - needed / failing["exploitation"],
    )


def _moves(river: Any, series: EggSeries, evidence: Evidence | None) -> Iterator[Move]:
    """Each cause of W64 Table 5.16, with an assumption's value and the multiplier that it needs."""
    lowered = 1 / river.factor if np.isfinite(river.factor) else np.nan
    yield _LIMIT, "limit_eggs", river.limit_eggs, lowered
    if evidence is None:
        return
    if river.river in evidence.transported:
        curve, line = evidence.limits.curves[river.river], evidence.limits.lines[river.river]
        # At maximum gain, the curve's slope is one over the eggs per smolt.
        eggs = lowered * river.limit_eggs * np.array([0.9999, 1.0001])
        needed = (np.diff(eggs) / np.diff(curve.predict(eggs)))[0]
        yield _LIMIT, "marine_survival", line.marine_survival, needed / line.eggs_per_smolt
    survival, mortality = map(evidence.data.setting, ("in_river_survival", "release_mortality"))
    for assumption, value, furthest in [
        ("exploitation_rate", river.rod_rate, 1 / _FURTHEST),
        ("count", 1.0, _FURTHEST),
        ("raising_factor", river.raising_factor, _FURTHEST),
        ("release_mortality", mortality, 1 / _FURTHEST),
        ("in_river_survival", survival, 1 / max(survival, 1 / _FURTHEST)),
        ("eggs_per_spawner", river.eggs_per_spawner, _FURTHEST),
    ]:
        multiplier = _multiplier(evidence, series, assumption, furthest, np.log(river.factor))
        if multiplier is not None:
            yield _EGGS, assumption, value, multiplier
    yield _FISHING, "exploitation", river.exploitation, 1 - river.cut if river.cut <= 1 else np.nan


def _multiplier(
    evidence: Evidence, series: EggSeries, assumption: str, furthest: float, rise: float
) -> float | None:
    """What lifts the river by `rise` in logs: NaN if nothing would, None if it has no bearing."""
    from scipy.optimize import brentq

    present = _level(series)

    def lift(log_multiplier: float) -> float:
        changed = evidence.runs.what_if(series.river, **{assumption: np.exp(log_multiplier)})
        eggs = changed["eggs"].to_numpy()[changed.index.searchsorted(series.years)]
        return _level(replace(series, eggs=eggs)) - present

    # A change that misses the counted years also adds scatter, so more is not always better.
    steps = np.log(furthest) * np.array([0, 0.1, 0.3, 1])
    for near, far in pairwise(steps):
        if (gain := lift(far)) > rise:
            return float(np.exp(brentq(lambda x: lift(x) - rise, near, far, xtol=1e-4)))
    return None if abs(gain) < 1e-9 else np.nan


def _level(series: EggSeries) -> float:
    """What the verdict turns on: the poor-year line now, or the last year of a short series."""
    if len(series.years) < series.rules.least_years:
        return float(series.log_attainment[-1])
    trend = series.trend()
    return float(trend.line([series.year])[0] - series.rules.margin * trend.weights @ trend.scatter)
