"""One river's conservation limit: stated, or transported from the donor (W65 8 and 9)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd

from catchstats.foundation.draws import generator
from catchstats.foundation.errors import InputError
from catchstats.foundation.results import Skipped
from catchstats.foundation.wording import listed, percent, significant
from catchstats.limits.bush import BUSH_AREA_RATIO
from catchstats.limits.curve import Curve
from catchstats.limits.donor import Donor
from catchstats.limits.error_models import Array
from catchstats.limits.limit_draws import max_gain_draws, stated_draws
from catchstats.limits.reaches import Reaches, UnusableRiverError, river_reaches
from catchstats.limits.replacement import TOO_SMALL, ReplacementLine, line_in_range
from catchstats.limits.resampling import vary


@dataclass(frozen=True, eq=False)
class RiverInputs:
    """What a dataset holds on one river. `habitat` has its rows of `with_class_values`."""

    river: str
    habitat: pd.DataFrame | None
    biology: Mapping[str, Any]
    stated: Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Transport:
    """What is the same for every river of a dataset. `donor` is None where none has habitat."""

    donor: Donor | None
    survival: tuple[float, float]
    survival_cv: float
    seed: int
    draws: int
    tails: tuple[float, float]


@dataclass(eq=False)
class RiverLimit:
    """A river's limit as it is worked out. `row` is its line of the table of limits."""

    river: str
    row: dict[str, Any] = field(default_factory=dict)
    draws: Array = field(default_factory=lambda: np.empty(0))
    curve: Curve | None = None
    line: ReplacementLine | None = None
    notes: list[str] = field(default_factory=list)


def river_limit(transport: Transport, inputs: RiverInputs) -> RiverLimit | Skipped:
    """A river's limit, or why it has none."""
    limit, biology = RiverLimit(inputs.river), _pooled(inputs.biology)
    normal = generator(transport.seed, "limit", inputs.river).standard_normal(transport.draws)
    try:
        if inputs.habitat is None or transport.donor is None:
            raise UnusableRiverError("has no habitat and no stated limit")
        reaches = river_reaches(inputs.habitat)
        limit.row |= {"area_ha": reaches.area_m2 / 1e4, "length_in_model": reaches.length_in_model}
        line = _line(inputs.river, biology, transport.survival)
        _add_curve(limit, transport.donor, reaches, line)
        if not inputs.stated:
            eggs_per_smolt = vary(line.eggs_per_smolt, transport.survival_cv, normal)
            draws = max_gain_draws(transport.donor, reaches, eggs_per_smolt) * reaches.area_m2 / 100
            _add_transported(limit, reaches, draws, transport.tails)
    except UnusableRiverError as reason:
        if not inputs.stated:
            return Skipped(inputs.river, str(reason))
        if inputs.habitat is not None:
            limit.notes.append(f"It has no curve, because it {reason}.")
    if inputs.stated:
        if fault := _stated_fault(inputs.stated):
            return Skipped(inputs.river, fault)
        _add_stated(limit, inputs.stated, normal, transport.tails)
    _add_other_units(limit, biology)
    return limit


def _pooled(biology: Mapping[str, Any]) -> dict[str, float]:
    """A river's biology, with the whole stock's figures taken from each sea age's if need be."""

    def value(name: str) -> np.float64:
        return np.float64(biology.get(name, np.nan))

    ages = {"1sw": value("grilse_share"), "msw": 1 - value("grilse_share")}
    females = {age: share * value(f"female_share_{age}") for age, share in ages.items() if share}
    eggs = sum(share * value(f"fecundity_{age}") for age, share in females.items())
    with np.errstate(all="ignore"):
        by_age = {"female_share": sum(females.values()), "fecundity": eggs / sum(females.values())}
    names = ("grilse_share", "female_share", "fecundity", "grilse_survival", "msw_survival")
    return {
        name: float(by_age.get(name, np.nan) if np.isnan(value(name)) else value(name))
        for name in names
    }


def _line(
    river: str, biology: Mapping[str, float], survival: tuple[float, float]
) -> ReplacementLine:
    needed = {name: biology[name] for name in ("grilse_share", "female_share", "fecundity")}
    if missing := [name for name, value in needed.items() if np.isnan(value)]:
        raise UnusableRiverError(f"has no {listed(missing, joiner='or')} in the biology table")
    own = np.array([biology["grilse_survival"], biology["msw_survival"]])
    grilse, msw = np.where(np.isnan(own), survival, own).tolist()
    if 0 in (grilse, msw, needed["female_share"], needed["fecundity"]):
        raise UnusableRiverError(
            "cannot replace itself, with a female share, a fecundity or a marine survival of zero"
        )
    try:
        return line_in_range(**needed, survival=(grilse, msw))
    except InputError as error:
        raise InputError(f"The biology of {river}: {error}") from None


def _add_curve(limit: RiverLimit, donor: Donor, reaches: Reaches, line: ReplacementLine) -> None:
    curve = donor._curve(reaches)
    if (returned := curve._initial_slope() * line.eggs_per_smolt) <= 1:
        raise UnusableRiverError(
            f"cannot replace itself: at a marine survival of {percent(line.marine_survival, 2)} "
            f"and {significant(line.eggs_per_fish)} eggs per spawner, each egg gives at best "
            f"{significant(returned, 2)} eggs. Check that its shares and survivals are fractions "
            "(0.25 for 25%)"
        )
    if misread := line._misread():
        raise UnusableRiverError(f"has a {misread}")
    gain, peak = curve.max_gain(line.eggs_per_smolt), curve._peak()
    limit.curve, limit.line = curve.scaled(reaches.area_m2 / 100), line
    limit.row |= {
        "marine_survival": line.marine_survival,
        "eggs_per_smolt": line.eggs_per_smolt,
        "max_gain_eggs": gain * reaches.area_m2 / 100,
        "max_gain_smolts": curve.predict(gain) * reaches.area_m2 / 100,
        "max_gain_exploitation": 1 - gain / (line.eggs_per_smolt * curve.predict(gain)),
        "max_smolt_eggs_per_100m2": peak,
        "max_smolts_per_100m2": curve.predict(peak),
    }


def _add_transported(
    limit: RiverLimit, reaches: Reaches, draws: Array, tails: tuple[float, float]
) -> None:
    lower, upper = np.quantile(draws, tails)
    limit.row |= {"limit_eggs": limit.row["max_gain_eggs"], "lower": lower, "upper": upper}
    limit.row["basis"] = "habitat"
    limit.draws = np.maximum(draws, 1)
    limit.notes.append(reaches.note)
    if lower == 0:
        limit.notes.append(f"It cannot replace itself in {percent(np.mean(draws == 0))} of draws.")


def _stated_fault(stated: Mapping[str, Any]) -> str:
    if not stated["limit_eggs"] > 0 or stated["lower"] == 0:
        return "has a stated limit, or a lower end, of no eggs"
    if stated["lower"] > stated["limit_eggs"] or stated["upper"] < stated["limit_eggs"]:
        return "has a stated limit outside its own lower and upper ends"
    return ""


def _add_stated(
    limit: RiverLimit, stated: Mapping[str, Any], normal: Array, tails: tuple[float, float]
) -> None:
    given = stated["limit_eggs"], stated["lower"], stated["upper"]
    ends = np.array(given[1:])
    if not np.isclose(tails[1], 0.95):
        deviates = np.array([NormalDist().inv_cdf(tail) for tail in tails])
        ends = np.where(np.isnan(ends), np.nan, stated_draws(*given, deviates))
    limit.row |= {"limit_eggs": given[0], "lower": ends[0], "upper": ends[1], "basis": "stated"}
    limit.draws = stated_draws(*given, normal)


def _add_other_units(limit: RiverLimit, biology: Mapping[str, float]) -> None:
    row = limit.row
    eggs = np.array([row["limit_eggs"], row["lower"], row["upper"]])
    females = eggs / (biology["fecundity"] or np.nan)
    female_share = biology["female_share"]
    if female_share <= TOO_SMALL["female_share"]:
        limit.notes.append(f"A female_share of {female_share:g} is too small to give it in fish.")
        female_share = np.nan
    fish = females / female_share
    row |= dict(zip(["limit_females", "females_lower", "females_upper"], females, strict=True))
    row |= dict(zip(["limit_fish", "fish_lower", "fish_upper"], fish, strict=True))
    row["eggs_per_100m2"] = row["limit_eggs"] / (100 * row.get("area_ha", np.nan))
    row["eggs_per_100m2_bush_area"] = row["eggs_per_100m2"] * BUSH_AREA_RATIO
    row["female_share"] = female_share
    row["note"] = " ".join(note for note in limit.notes if note)
