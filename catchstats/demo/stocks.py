"""The fish that come back to each estuary, when they come, and how many live to spawn."""

import numpy as np

from catchstats.demo.habitat import FEMALE_SHARES, fecundities, grilse_shares, nominal_limits
from catchstats.demo.world import MONTHS, PROGRESS, YEARS, Array, persistent_noise, rivers
from catchstats.foundation.draws import generator

RELEASE_MORTALITY = 0.1
IN_RIVER_SURVIVAL = 0.9

# Each class's departure from the national trend in log run, which is nil in the last year.
_PATTERNS = {
    "falling": 1.1 * (1 - PROGRESS),
    "rising": -1.3 * (1 - PROGRESS),
    "cyclic": 0.55 * np.sin(4 * np.pi * PROGRESS),
}
# The month in which grilse, multi-sea-winter salmon and sea trout are most often caught.
_PEAK_MONTHS = {"spring": (7.3, 4.6, 6.6), "summer": (7.8, 6.8, 7.0), "autumn": (9.5, 9.0, 7.6)}
_SPREAD_MONTHS = np.array([1.6, 1.9, 1.4])


def timing() -> Array:
    """The share of each stock that belongs to each month, by river."""
    peaks = np.array([_PEAK_MONTHS[name] for name in rivers()["timing"]])[:, None, :]
    curve = np.exp(-0.5 * ((MONTHS[:, None] - peaks) / _SPREAD_MONTHS) ** 2) + 0.02
    return curve / curve.sum(axis=1, keepdims=True)


def simulate_returns(seed: int) -> Array:
    """Fish reaching each estuary, before the nets, by river, year and stock."""
    rng = generator(seed, "demo", "runs")
    shape = (len(rivers()), len(YEARS))
    ages = np.column_stack([grilse_shares(), 1 - grilse_shares()])
    eggs_per_fish = 0.85 * (ages * FEMALE_SHARES * fecundities()).sum(axis=1)
    last_run = rivers()["attainment"].to_numpy() * nominal_limits() / eggs_per_fish

    at_sea = 0.35 * (1 - PROGRESS) + persistent_noise(rng, shape[1:], 0.12, 0.4)
    pattern = np.array([_PATTERNS[name] for name in rivers()["pattern"]])
    salmon = last_run[:, None] * np.exp(at_sea + pattern + persistent_noise(rng, shape, 0.14, 0.3))
    odds = (ages[:, :1] / ages[:, 1:]) * rng.lognormal(0, 0.2, shape)

    usual_trout = 9 * rivers()["length_km"].to_numpy() * rng.lognormal(0, 0.5, shape[0])
    trout = usual_trout[:, None] * np.exp(0.6 * at_sea + persistent_noise(rng, shape, 0.28, 0.5))
    return rng.poisson(np.stack([salmon * odds / (1 + odds), salmon / (1 + odds), trout], axis=-1))


def spawners(run: Array, retained: Array, released: Array) -> Array:
    """The fish that outlive the rods and the river (Davidson 2013)."""
    return (run - retained - RELEASE_MORTALITY * released) * IN_RIVER_SURVIVAL


def eggs(spawning: Array) -> Array:
    """Salmon eggs by river and year, from spawners by stock."""
    return (spawning[..., :2] * FEMALE_SHARES * fecundities()[:, None, :]).sum(axis=-1)


def _mean_weights_kg() -> Array:
    """A fish's mean weight by month and stock. Salmon that come later have fed for longer."""
    return np.array([2.3, 5.0, 1.1]) * np.exp(np.array([0.06, 0.03, -0.04]) * (MONTHS[:, None] - 7))


def weights_kg(rng: np.random.Generator, month: Array | int, stock: Array) -> Array:
    """The weights of single fish."""
    return _mean_weights_kg()[month - 1, stock] * rng.lognormal(-0.02, 0.2, len(stock))


def total_weights_kg(rng: np.random.Generator, fish: Array) -> Array:
    """The weight of `fish`, whose last axes are month and stock."""
    return np.round(rng.gamma(25 * fish, _mean_weights_kg() / 25), 1)
