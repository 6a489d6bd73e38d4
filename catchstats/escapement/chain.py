"""The chain from declared catch to eggs (Davidson 2013), at its best values or with its errors."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
import pandas as pd

from catchstats.escapement.calibration import Integers
from catchstats.escapement.exploitation import Exploitation, choose_exploitation
from catchstats.escapement.pressure import LEAST_CATCH, Floats, rate_from_pressure
from catchstats.foundation.draws import generator
from catchstats.inputs.dataset import Dataset

#: What the estimates rest on. Each has an error that lasts for all of a river's years.
ASSUMPTIONS = (
    "exploitation_rate",
    "count",
    "raising_factor",
    "release_mortality",
    "in_river_survival",
    "eggs_per_spawner",
)
_COLUMNS = (
    *("catch", "raising_factor", "passed", "passed_cv", "counted", "above_fishery"),
    *("eggs_per_spawner", "age_cv"),
)
_SETTINGS = (
    *("seed", "run_draws", "release_mortality", "in_river_survival"),
    *("undeclared_catch_cv", "loss_cv", "eggs_per_spawner_cv"),
)


class Fates(NamedTuple):
    """What became of the fish, by year and draw."""

    run: Floats
    rod_deaths: Floats
    spawners: Floats
    eggs: Floats


@dataclass(frozen=True)
class Chain:
    """The evidence as arrays, with the source of each row's exploitation rate."""

    columns: Mapping[str, np.ndarray]
    settings: Mapping[str, float]
    exploitation: Exploitation

    def best(self, rows: Integers, multipliers: Mapping[str, float] | None = None) -> Fates:
        """One column of best values, with any of the assumptions multiplied."""
        return self._follow(rows, self._best_values(rows), multipliers or {})

    def draws(
        self, stock: tuple[str, str], rows: Integers, uncertain: Collection[str] = ASSUMPTIONS
    ) -> Fates:
        """Draws for the rows of one river and species, holding all but `uncertain` at their best.

        They depend on the seed and the stock alone, so they can be made again and need no storing.
        """
        setting, best = self.settings, self._best_values(rows)
        rng = generator(int(setting["seed"]), "runs", *stock)
        scores = _normal_scores(int(setting["run_draws"]))
        error = {name: rng.permutation(scores) for name in ASSUMPTIONS}
        yearly = rng.standard_normal((len(rows), len(scores)))

        def varied(name: str, value: Floats, cv: Floats | float) -> Floats:
            return value * np.exp(cv * error[name])

        log_pressure = self.exploitation.draws(rows, error["exploitation_rate"], yearly)
        undeclared, lost = best["raising_factor"] - 1, 1 - best["in_river_survival"]
        egg_cv = np.hypot(setting["eggs_per_spawner_cv"], self.columns["age_cv"][rows, None])
        drawn = {
            "exploitation_rate": self._rate(rows, log_pressure),
            "count": varied("count", best["count"], self.columns["passed_cv"][rows, None]),
            "raising_factor": 1
            + varied("raising_factor", undeclared, setting["undeclared_catch_cv"]),
            "release_mortality": varied(
                "release_mortality", best["release_mortality"], setting["loss_cv"]
            ),
            "in_river_survival": 1 - varied("in_river_survival", lost, setting["loss_cv"]),
            "eggs_per_spawner": varied("eggs_per_spawner", best["eggs_per_spawner"], egg_cv),
        }
        fates = self._follow(rows, best | {name: drawn[name] for name in uncertain}, {})
        return Fates(*(np.broadcast_to(fate, yearly.shape) for fate in fates))

    def smoothing_sd(self, rows: Integers) -> Floats:
        """The scatter between years that true log spawners have and the best values lack."""
        steps = self.exploitation.smoothing_sd[rows, None] * np.array([-1, 1])
        rates = self._rate(rows, self.exploitation.centre[rows, None] + steps)
        fates = self._follow(rows, self._best_values(rows) | {"exploitation_rate": rates}, {})
        more, fewer = np.log(np.maximum(fates.spawners, 1)).T
        return (more - fewer) / 2

    def _rate(self, rows: Integers, log_pressure: Floats) -> Floats:
        return rate_from_pressure(np.exp(log_pressure), self.exploitation.kept_share[rows, None])

    def _best_values(self, rows: Integers) -> dict[str, Floats]:
        return {
            "exploitation_rate": self._rate(rows, self.exploitation.centre[rows, None]),
            "count": self.columns["passed"][rows, None],
            "raising_factor": self.columns["raising_factor"][rows, None],
            "release_mortality": np.array(self.settings["release_mortality"]),
            "in_river_survival": np.array(self.settings["in_river_survival"]),
            "eggs_per_spawner": self.columns["eggs_per_spawner"][rows, None],
        }

    def _follow(
        self, rows: Integers, values: Mapping[str, Floats], multipliers: Mapping[str, float]
    ) -> Fates:
        value = {**values, **{name: values[name] * by for name, by in multipliers.items()}}
        column = {name: self.columns[name][rows, None] for name in _COLUMNS}
        catch = column["catch"] * (value["raising_factor"] / column["raising_factor"])
        retained = catch * self.exploitation.kept_share[rows, None]
        release_deaths = (catch - retained) * np.minimum(value["release_mortality"], 1)

        counted, above = column["counted"], column["counted"] & column["above_fishery"]
        from_count = value["count"] + np.where(above, retained, 0)
        from_catch = np.maximum(catch, LEAST_CATCH) / value["exploitation_rate"]
        run = np.where(counted, from_count, from_catch)
        run = np.where(run < retained, retained, run)
        # A count above the fishery gives the fish that are left, even with no record of the catch.
        past_counter = value["count"] - np.nan_to_num(release_deaths)
        left = np.maximum(np.where(above, past_counter, run - retained - release_deaths), 0)
        spawners = left * np.clip(value["in_river_survival"], 0, 1)
        rod_deaths = np.fmin(retained + release_deaths, np.where(np.isnan(catch), np.nan, run))
        return Fates(run, rod_deaths, spawners, spawners * value["eggs_per_spawner"])


def build_chain(data: Dataset, evidence: pd.DataFrame) -> Chain:
    """Choose each row's exploitation rate, calibrating on whichever rows are counted."""
    return Chain(
        {name: evidence[name].to_numpy() for name in _COLUMNS},
        {name: data.setting(name) for name in _SETTINGS},
        choose_exploitation(data, evidence),
    )


@cache
def _normal_scores(draws: int) -> Floats:
    """Evenly spaced quantiles. Shuffled, they give steadier intervals than random normals do."""
    return np.array([NormalDist().inv_cdf((rank + 0.5) / draws) for rank in range(draws)])


def interval(draws: Floats, best: Floats, probabilities: tuple[float, float]) -> Floats:
    """The lower and upper end for each row of draws, as two columns that enclose `best`."""
    ordered = np.sort(draws, axis=1)
    places = np.rint(np.multiply(probabilities, draws.shape[1] - 1)).astype(int)
    lower, upper = ordered[:, places].T
    return np.column_stack([np.minimum(lower, best), np.maximum(upper, best)])
