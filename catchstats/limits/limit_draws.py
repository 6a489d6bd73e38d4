"""Draws of a river's limit, for its interval and for the risk of falling short of it."""

from statistics import NormalDist

import numpy as np

from catchstats.limits.donor import Donor
from catchstats.limits.error_models import Array
from catchstats.limits.reaches import Reaches
from catchstats.limits.summed import SummedCurve

# Stocks to try, as logarithms of shares of the most eggs that a river's smolts could give.
_LOG_GRID, _GRID_STEP = np.linspace(np.log(1e-4), 0, 72, retstep=True)
_TABLE_SIZE = 1500


def max_gain_draws(donor: Donor, reaches: Reaches, eggs_per_smolt: Array) -> Array:
    """Eggs per 100 m² at maximum gain for each of the donor's refits, or 0 where there is no gain.

    A stage's smolts are θ G(α x), and G depends on the river alone. So G is tabulated once, and
    each draw costs an interpolation in place of a sum over every reach.
    """
    parts = [(stage, reaches.juveniles(stage.name)) for stage in donor.stages]
    most_smolts = sum(
        stage.theta_draws * (part.alpha / (np.e * part.beta)).sum() for stage, part in parts
    )
    log_eggs = np.log(eggs_per_smolt * most_smolts)[:, np.newaxis] + _LOG_GRID
    smolts = np.zeros_like(log_eggs)
    for stage, part in parts:
        log_uncrowded = log_eggs + np.log(stage.alpha_draws)[:, np.newaxis]
        knots = np.linspace(log_uncrowded.min(), log_uncrowded.max(), _TABLE_SIZE)
        juveniles = np.interp(log_uncrowded, knots, SummedCurve(part)._recruits(np.exp(knots)))
        smolts += stage.theta_draws[:, np.newaxis] * juveniles
    gain = eggs_per_smolt[:, np.newaxis] * smolts - np.exp(log_eggs)
    draws, best = np.arange(len(gain)), np.clip(gain.argmax(axis=1), 1, len(_LOG_GRID) - 2)
    before, at, after = (gain[draws, best + offset] for offset in (-1, 0, 1))
    vertex = np.clip((before - after) / (2 * (before - 2 * at + after)), -1, 1)
    return np.where(at > 0, np.exp(log_eggs[draws, best] + vertex * _GRID_STEP), 0)


def stated_draws(limit: float, lower: float, upper: float, normal: Array) -> Array:
    """Draws whose median is a stated limit and whose 90% interval is the stated one.

    Each side is half of a lognormal. A side with no stated end has no spread.
    """
    spreads = np.nan_to_num(np.abs(np.log([lower / limit, upper / limit])))
    return limit * np.exp(normal * np.where(normal < 0, *spreads) / NormalDist().inv_cdf(0.95))
