"""The donor river, whose counts of eggs and smolts calibrate every other's curve (W65 6)."""

from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Self

import numpy as np
import pandas as pd

from catchstats.foundation.checks import tails
from catchstats.foundation.draws import generator
from catchstats.foundation.errors import InputError, suggestion
from catchstats.foundation.results import Result
from catchstats.foundation.wording import counted, listed, significant
from catchstats.inputs.dataset import Dataset, require_dataset
from catchstats.limits.bush import river_bush
from catchstats.limits.classic import Ricker
from catchstats.limits.error_models import ERROR_MODELS, Array
from catchstats.limits.reaches import (
    Reaches,
    UnusableRiverError,
    river_reaches,
    with_class_values,
)
from catchstats.limits.resampling import scatter_scales
from catchstats.limits.solver import Shape, identified, solve
from catchstats.limits.summed import SummedCurve
from catchstats.limits.surveys import reach_classes

_SMOLTS = {"fry": "smolts_age1", "parr": "smolts_older"}
_FEWEST_COHORTS = 6
# α and θ as printed in W65 Table 6.6. A refit differs from them by under 0.5%.
_PUBLISHED = {"fry": (0.128, 0.0426), "parr": (0.0389, 0.436)}
# Survival from the egg is a fraction, and a thousandth is already far below any river's.
_SURVIVAL_BOUNDS = (0.001, 1.0)


@dataclass(frozen=True, eq=False)
class Stage:
    """Fry or parr: their survival from the egg at low density (α), and the share that smolt (θ).

    The draws come from resampled cohorts. `sum_sq` is the residual sum of squares of log10 smolts.
    """

    name: str
    alpha: float
    theta: float
    sum_sq: float
    alpha_draws: Array
    theta_draws: Array


@dataclass(frozen=True, eq=False)
class _Resamples:
    """Which cohorts each resample holds, and how far it stretches their scatter.

    Fry and parr share them, since a good year for one is often a good year for the other.
    """

    cohorts: np.ndarray
    scales: Array

    @classmethod
    def draw(cls, size: int, draws: int, random: np.random.Generator) -> Self:
        return cls(
            random.integers(size, size=(draws, size)), scatter_scales(size, 2, draws, random)
        )

    def smolts(self, counted: Array, fitted: Array) -> Array:
        return fitted[self.cohorts] * (counted / fitted)[self.cohorts] ** self.scales


@dataclass(frozen=True, repr=False, eq=False)
class Donor(Result):
    """A calibration on a donor river. Make one with `calibrate_donor`."""

    name: str
    cohorts: int
    area_m2: float
    stages: tuple[Stage, ...]
    notes: tuple[str, ...] = ()

    def coefficients(self, *, level: float = 0.9) -> pd.DataFrame:
        """``stage``, ``term``, ``estimate``, ``lower``, ``upper`` and the stage's ``sum_sq``."""
        rows = [
            (stage.name, term, estimate, *np.quantile(draws, tails(level)), stage.sum_sq)
            for stage in self.stages
            for term, estimate, draws in [
                ("alpha", stage.alpha, stage.alpha_draws),
                ("theta", stage.theta, stage.theta_draws),
            ]
        ]
        return pd.DataFrame(rows, columns=["stage", "term", "estimate", "lower", "upper", "sum_sq"])

    def _curve(self, reaches: Reaches) -> SummedCurve:
        """Smolts against eggs, both per 100 m², on a river with these reaches (W65 eq. 5)."""
        parts = [(stage, reaches.juveniles(stage.name)) for stage in self.stages]
        alpha = np.concatenate([stage.theta * stage.alpha * part.alpha for stage, part in parts])
        beta = np.concatenate([stage.alpha * part.beta for stage, part in parts])
        return SummedCurve(Ricker(alpha, beta))

    def _summary(self) -> list[str | pd.DataFrame]:
        title = (
            f"Calibration on {self.name}: {counted(self.cohorts, 'cohort')} and "
            f"{significant(self.area_m2 / 1e4, 4)} ha, with 90% intervals"
        )
        return [title, self.coefficients(), *self.notes]


def calibrate_donor(data: Dataset | None = None) -> Donor:
    """Fit the survival of fry and parr, and the shares that smolt, to a donor river's cohorts.

    One-year smolts are fitted from fry and older ones from parr, by least squares on logarithms.

    Parameters
    ----------
    data
        A dataset whose setting ``donor_river`` names a river with ``habitat`` and ``cohorts``.
        With no dataset, or no such setting, the donor is the River Bush, with the estimates that
        W65 printed and with intervals from refitting it.

    Returns
    -------
    Donor

    References
    ----------
    Wyatt and Barnard (1997), W65 section 6.

    Examples
    --------
    >>> calibrate_donor().coefficients()["estimate"].tolist()
    [0.128, 0.0426, 0.0389, 0.436]
    """
    data = river_bush() if data is None else data
    require_dataset(data)
    seed, draws = data.setting("seed"), data.setting("limit_draws")
    if not (river := str(data.setting("donor_river") or "")):
        return _bush(seed, draws)
    if river not in (known := set(data.cohorts["river"])):
        raise InputError(
            f"The setting donor_river is {river!r}, which is not in the cohorts table. "
            + (suggestion(river, sorted(known)) if known else "Add its eggs and smolts there.")
        )
    return _calibrate(data, river, seed, draws)


@cache
def _bush(seed: int, draws: int) -> Donor:
    refit = _calibrate(river_bush(), "Bush", seed, draws)
    stages = tuple(
        replace(stage, alpha=_PUBLISHED[stage.name][0], theta=_PUBLISHED[stage.name][1])
        for stage in refit.stages
    )
    return replace(refit, name="the River Bush", stages=stages)


def _calibrate(data: Dataset, river: str, seed: int, draws: int) -> Donor:
    name = data.names[river]
    habitat = data.habitat[data.habitat["river"] == river]
    cohorts = data.cohorts[data.cohorts["river"] == river].sort_values("year")
    # A cold river has no one-year smolts at all, and then its fry give none.
    smolts = {stage: column for stage, column in _SMOLTS.items() if cohorts[column].sum() > 0}
    usable = (cohorts[["eggs", *smolts.values()]] > 0).all(axis="columns")
    kept, notes = cohorts[usable], []
    if not usable.all():
        years = listed(cohorts["year"][~usable])
        notes.append(f"Left out for a zero or a gap, which has no logarithm: {years}.")
    try:
        if len(kept) < _FEWEST_COHORTS or not smolts:
            raise UnusableRiverError(
                f"has {counted(len(kept) if smolts else 0, 'cohort')} with eggs and smolts, "
                f"and needs {_FEWEST_COHORTS}"
            )
        reaches = river_reaches(with_class_values(habitat, reach_classes(data)))
        density = kept[["eggs", *smolts.values()]] / (reaches.area_m2 / 100)
        resamples = _Resamples.draw(len(kept), draws, generator(seed, "donor", river))
        stages: list[Stage] = []
        for stage, column in reversed(smolts.items()):
            # Every parr was once a fry, so no resample may give fry the lower survival.
            floor = stages[0].alpha if stages else _SURVIVAL_BOUNDS[0]
            eggs = density["eggs"].to_numpy()
            stages.insert(0, _fit_stage(stage, reaches, eggs, density[column], resamples, floor))
    except UnusableRiverError as reason:
        raise InputError(f"The donor river, {name}, {reason}.") from None
    return Donor(name, len(kept), reaches.area_m2, tuple(stages), tuple(notes))


def _fit_stage(
    stage: str,
    reaches: Reaches,
    eggs: Array,
    smolts: pd.Series,
    resamples: _Resamples,
    floor: float,
) -> Stage:
    parts, recruits = reaches.juveniles(stage), smolts.to_numpy()
    if not len(parts.alpha):
        raise UnusableRiverError(f"has {smolts.name} but no capacity for {stage}")
    low, high = np.log(_SURVIVAL_BOUNDS)
    starts = np.linspace(low, high, 16)[:, np.newaxis]
    shape = Shape(partial(_log_juveniles, parts), starts, np.array([low]), np.array([high]))
    errors = ERROR_MODELS["lognormal"]
    found = solve(shape, errors, eggs, recruits, starts, tolerance=1e-14)
    best = found.take(np.argmin(found.deviance, keepdims=True))
    if not identified(shape, errors, best)[0]:
        raise UnusableRiverError(
            f"has cohorts that do not fix the survival of {stage}: the likelihood is flat. It "
            "needs years of both low and high egg deposition"
        )
    alpha, theta = np.exp([best.parameters[0, 0], best.log_height[0]])
    if theta > 1:
        raise UnusableRiverError(
            f"would need {significant(theta)} smolts from each of its {stage}. Check its reach "
            "lengths, or give it local widths and densities"
        )
    from_best = np.repeat(best.parameters, len(resamples.cohorts), axis=0)
    shape = replace(shape, low=np.log([min(floor, alpha)]))
    resampled = resamples.smolts(recruits, best.fitted[0])
    refits = solve(shape, errors, eggs[resamples.cohorts], resampled, from_best, tolerance=1e-5)
    return Stage(
        stage,
        float(alpha),
        float(theta),
        float(best.deviance[0] / np.log(10) ** 2),
        np.exp(refits.parameters[:, 0]),
        np.exp(refits.log_height),
    )


def _log_juveniles(parts: Ricker, eggs: Array, log_alpha: Array) -> tuple[Array, Array]:
    uncrowded = np.exp(log_alpha) * eggs
    # Taking out the least crowded reach's term keeps the sum from underflowing.
    least = parts.beta.min()
    terms = np.exp(-uncrowded[..., np.newaxis] * (parts.beta - least))
    total = terms @ parts.alpha
    slope = 1 - uncrowded * (terms @ (parts.alpha * parts.beta)) / total
    return np.log(uncrowded * total) - uncrowded * least, slope[:, np.newaxis]
