"""A stochastic model of one river's salmon, from eggs to eggs (W64 section 2.8, Appendix C)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from catchstats.foundation import wording
from catchstats.foundation.checks import require_number, require_share
from catchstats.foundation.draws import generator
from catchstats.foundation.errors import InputError
from catchstats.foundation.results import Result
from catchstats.inputs.assumptions import default
from catchstats.risk.rules import require_whole
from catchstats.risk.trend import Floats


@dataclass(frozen=True)
class Fishery:
    """Nets or rods, which take ``season_share × (1 − (1 − capture_probability)^units)`` of a run.

    Attributes
    ----------
    units
        The number of nets or rods.
    capture_probability
        The chance that one unit catches a fish that runs in season: one value, or one a sea age.
    season_share
        The share of the run that comes in season: one value, or one a sea age.
    """

    units: float = 0.0
    capture_probability: float | Sequence[float] = 0.0
    season_share: float | Sequence[float] = 1.0

    def __post_init__(self) -> None:
        require_number("units", self.units, 0)
        for name in ("capture_probability", "season_share"):
            for share in np.atleast_1d(getattr(self, name)).tolist():
                require_share(name, share)

    @property
    def exploitation_rate(self) -> Floats:
        """The share of the fish reaching it that it catches."""
        missed = (1 - np.asarray(self.capture_probability, dtype=float)) ** self.units
        return np.asarray(self.season_share) * (1 - missed)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class LifeCycle(Result):
    """One river's life cycle. `river_life_cycle` makes one from a dataset.

    Eggs give smolts by the river's curve. Smolts leave at ages 1 to 3 and return after one or more
    winters at sea. Nets and then rods take their share, and the survivors lay eggs. Both errors
    are lognormal with a mean of 1.

    Attributes
    ----------
    smolts
        The river's smolts from its eggs, as a function of an array.
    limit_eggs
        The conservation limit.
    returns_per_smolt, eggs_per_spawner
        For each sea age from one winter up: adults returning per smolt, and the eggs that a
        spawner of either sex lays on average.
    smolt_ages
        The share of smolts that leave at each age from 1 up.
    nets, rods
        The two fisheries.
    release_share, release_mortality
        The share of the rod catch that is put back, and the share of those that die.
    in_river_survival
        The share of fish escaping the rods that live to spawn.
    freshwater_sd, marine_sd
        The standard deviations of ln smolts about the curve, and of ln survival at sea.
    marine_autocorrelation
        The correlation of one year's survival at sea with the next.
    start_eggs
        The eggs laid in each year before the simulation. By default, the equilibrium.
    name
        The river, which also keys its random draws.

    References
    ----------
    Wyatt, R. J. and Barnard, S. (1997). R&D Technical Report W64, section 2.8 and Appendix C.

    Examples
    --------
    >>> river = LifeCycle(
    ...     smolts=lambda eggs: 0.02 * eggs / (1 + eggs / 1e6),
    ...     limit_eggs=1e6,
    ...     returns_per_smolt=[0.1],
    ...     eggs_per_spawner=[2000],
    ...     nets=Fishery(units=1, capture_probability=0.25),
    ... )
    >>> round(river.equilibrium_eggs())
    2000000
    """

    smolts: Callable[[Floats], ArrayLike]
    limit_eggs: float
    returns_per_smolt: Sequence[float]
    eggs_per_spawner: Sequence[float]
    smolt_ages: Sequence[float] = tuple(default("smolt_ages"))
    nets: Fishery = Fishery()
    rods: Fishery = Fishery()
    release_share: float = 0.0
    release_mortality: float = 0.0
    in_river_survival: float = 1.0
    freshwater_sd: float = default("freshwater_sd")
    marine_sd: float = default("marine_sd")
    marine_autocorrelation: float = default("marine_autocorrelation")
    start_eggs: float | None = None
    name: str = "The river"

    def __post_init__(self) -> None:
        if not callable(self.smolts):
            raise InputError("smolts must be a function that gives a river's smolts from its eggs.")
        require_number("limit_eggs", self.limit_eggs, 1e-9)
        require_number("start_eggs", self.start_eggs or 0, 0)
        require_number("marine_autocorrelation", self.marine_autocorrelation, 0, 0.99)
        for name in ("freshwater_sd", "marine_sd"):
            require_number(name, getattr(self, name), 0, 3)
        for name in ("release_share", "release_mortality", "in_river_survival"):
            require_share(name, getattr(self, name))
        for name in ("returns_per_smolt", "smolt_ages"):
            for share in np.atleast_1d(getattr(self, name)).tolist():
                require_share(name, share)
        for eggs in np.atleast_1d(self.eggs_per_spawner).tolist():
            require_number("eggs_per_spawner", eggs, 0)
        if abs(np.sum(self.smolt_ages) - 1) > 1e-6:
            raise InputError(f"smolt_ages adds up to {np.sum(self.smolt_ages):g}. Expected 1.")
        by_age: list[float | Sequence[float]] = [self.eggs_per_spawner]
        by_age += [f.capture_probability for f in (self.nets, self.rods)]
        by_age += [f.season_share for f in (self.nets, self.rods)]
        if any(np.size(values) not in (1, self._returns.size) for values in by_age):
            raise InputError(
                f"returns_per_smolt has {wording.counted(self._returns.size, 'sea age')}. Give "
                "eggs_per_spawner and each fishery's shares one value, or one for each sea age."
            )

    def equilibrium_eggs(self) -> float:
        """The eggs at which the stock replaces itself under this fishing: 0 if it dies out."""
        from scipy.optimize import brentq

        grid = self.limit_eggs * np.geomspace(1e-9, 1e6, 600)
        growing = np.flatnonzero(self._growth(grid) > 1)
        if growing.size == 0:
            return 0.0
        if growing[-1] == len(grid) - 1:
            raise InputError("The stock grows without end. smolts must level off as eggs rise.")
        bracket = grid[growing[-1] : growing[-1] + 2]
        return float(brentq(lambda eggs: self._growth(np.array([eggs]))[0] - 1, *bracket))

    def settling_at(self, eggs: float) -> "LifeCycle":
        """The same river, with survival at sea scaled so that its equilibrium is `eggs`."""
        growth = float(self._growth(np.array([require_number("eggs", eggs, 1e-9)]))[0])
        if growth < self._returns.sum():
            raise InputError(
                f"{self.name} could not sustain {wording.estimate(eggs)} eggs if every smolt "
                "returned. Check its curve, its fishing and the estimate of its eggs."
            )
        return replace(self, returns_per_smolt=(self._returns / growth).tolist())

    def simulate(self, *, years: int = 50, runs: int = 1000, seed: int = 1) -> pd.DataFrame:
        """Run the model.

        Returns
        -------
        One row for each ``simulation`` and ``year``, both from 1, with ``smolts`` (leaving),
        ``run`` (before the nets), ``net_catch``, ``rod_catch`` (kept or released), ``rod_killed``,
        ``spawners`` and ``eggs``.
        """
        paths = self._paths(years, runs, seed)
        runs, years = paths["eggs"].shape
        place = {
            "simulation": np.repeat(np.arange(1, runs + 1), years),
            "year": np.tile(np.arange(1, years + 1), runs),
        }
        return pd.DataFrame(place | {name: values.ravel() for name, values in paths.items()})

    def _paths(self, years: int, runs: int, seed: int) -> dict[str, Floats]:
        """Each quantity by run and year. The draws are the same whatever the fishing."""
        years, runs = require_whole("years", years, 1, 1000), require_whole("runs", runs, 1, 1e5)
        smolt_ages, winters = np.atleast_1d(self.smolt_ages), np.arange(1, self._returns.size + 1)
        # Eggs hatch in the spring after they are laid, so an age-1 smolt leaves two years on.
        to_smolt = np.arange(2, len(smolt_ages) + 2)
        past = to_smolt[-1] + winters[-1]
        freshwater = self._errors("freshwater", seed, past + years, runs, self.freshwater_sd, 0)
        marine = self._errors(
            "marine", seed, past + years, runs, self.marine_sd, self.marine_autocorrelation
        )
        start = self.equilibrium_eggs() if self.start_eggs is None else self.start_eggs
        fates = self._fates()
        eggs, cohort, leaving = np.zeros((3, past + years, runs))
        returning = np.zeros((past + years, len(winters), runs))
        for year in range(past + years):
            if year >= to_smolt[-1]:
                leaving[year] = smolt_ages @ cohort[year - to_smolt]
            if year >= past:
                left = year - winters
                returning[year] = self._returns[:, None] * leaving[left] * marine[left]
            eggs[year] = fates["eggs"] @ returning[year] if year >= past else start
            cohort[year] = np.asarray(self.smolts(eggs[year])) * freshwater[year]
        by_fate = {name: (share @ returning[past:]).T for name, share in fates.items()}
        return {"smolts": leaving[past:].T, **by_fate}

    def _errors(
        self, phase: str, seed: int, years: int, runs: int, sd: float, carried: float
    ) -> Floats:
        errors = generator(seed, "life cycle", phase, self.name).standard_normal((years, runs))
        for year in range(1, years):
            errors[year] = carried * errors[year - 1] + np.sqrt(1 - carried**2) * errors[year]
        return np.exp(sd * errors - sd**2 / 2)

    @property
    def _returns(self) -> Floats:
        return np.atleast_1d(np.asarray(self.returns_per_smolt, dtype=float))

    def _fates(self) -> dict[str, Floats]:
        """What one returning fish of each sea age comes to."""
        run = np.ones(self._returns.size)
        netted = run * self.nets.exploitation_rate
        hooked = (run - netted) * self.rods.exploitation_rate
        killed = hooked * (1 - self.release_share * (1 - self.release_mortality))
        spawners = (run - netted - killed) * self.in_river_survival
        return {
            "run": run,
            "net_catch": netted,
            "rod_catch": hooked,
            "rod_killed": killed,
            "spawners": spawners,
            "eggs": spawners * np.asarray(self.eggs_per_spawner),
        }

    def _growth(self, eggs: Floats) -> Floats:
        """Eggs in the next generation per egg in this one, with no error."""
        return np.asarray(self.smolts(eggs)) * (self._returns @ self._fates()["eggs"]) / eggs

    def _summary(self) -> list[str | pd.DataFrame]:
        ages = pd.DataFrame({"sea_winters": np.arange(1, self._returns.size + 1)})
        by_age: dict[str, Any] = {
            "returns_per_smolt": self.returns_per_smolt,
            "eggs_per_spawner": self.eggs_per_spawner,
            "net_exploitation": self.nets.exploitation_rate,
            "rod_exploitation": self.rods.exploitation_rate,
        }
        equilibrium = self.equilibrium_eggs()
        return [
            f"Life cycle: {self.name}",
            f"With no error it settles at {wording.estimate(equilibrium)} eggs, "
            f"{wording.percent(equilibrium / self.limit_eggs)} of its limit.",
            ages.assign(**{name: np.broadcast_to(v, len(ages)) for name, v in by_age.items()}),
        ]
