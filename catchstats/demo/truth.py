"""What really happened in a simulation."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.demo import stocks
from catchstats.demo.anglers import HOURS_A_DAY, VOLUNTEER_SKILL
from catchstats.demo.nets import NET_FLOW_SLOPE
from catchstats.demo.rods import CATCHABILITY_SLOPE, EFFORT_SLOPE, RodFishery
from catchstats.demo.weather import DRY_SUMMERS
from catchstats.demo.world import YEARS, Array, by_species, rivers, tidy


@dataclass(frozen=True, eq=False)
class Truth:
    """The figures that an analysis of the simulated data should recover.

    Attributes
    ----------
    runs
        One row per ``river``, ``year`` and ``species``, on record or not: ``estuary_run``,
        ``net_catch``, ``run`` (into the river, above the nets), ``rod_catch`` (declared or not),
        ``retained``, ``released``, ``exploitation_rate`` (rod catch over run), ``spawners``,
        ``eggs`` and ``grilse_share`` (salmon only), ``raising_factor``, ``rod_days``,
        ``rod_hours``, and ``standard_catch`` (the declared rod catch to be expected at each
        month's usual flow).
    rivers
        Each ``river``, with its planted ``pattern`` and ``timing`` classes.
    flow_slope, effort_flow_slope, net_flow_slope
        The slopes of log rod catch, rod effort and net catch on the log of a month's mean flow.
    release_mortality, in_river_survival
        The share of released fish that die, and of the remaining fish that live to spawn.
    volunteer_skill
        The logbook keepers' catch rate over that of all anglers.
    dry_summers
        The years of drought on every river.
    """

    runs: pd.DataFrame
    rivers: pd.DataFrame
    flow_slope: float = EFFORT_SLOPE + CATCHABILITY_SLOPE
    effort_flow_slope: float = EFFORT_SLOPE
    net_flow_slope: float = NET_FLOW_SLOPE
    release_mortality: float = stocks.RELEASE_MORTALITY
    in_river_survival: float = stocks.IN_RIVER_SURVIVAL
    volunteer_skill: float = VOLUNTEER_SKILL
    dry_summers: tuple[int, ...] = DRY_SUMMERS


def tell_truth(returning: Array, run: Array, rods: RodFishery) -> Truth:
    """Follow each river's fish from the estuary to the redds."""
    retained, released = rods.retained.sum(axis=2), rods.released.sum(axis=2)
    spawners = stocks.spawners(run, retained, released)
    salmon_only = np.array([1, np.nan])
    days = rods.days.sum(axis=2)[..., None]
    runs = tidy(
        {"river": rivers().index, "year": YEARS, "species": ["salmon", "sea_trout"]},
        estuary_run=by_species(returning),
        net_catch=by_species(returning - run),
        run=by_species(run),
        rod_catch=by_species(retained + released),
        retained=by_species(retained),
        released=by_species(released),
        exploitation_rate=by_species(retained + released) / by_species(run),
        spawners=by_species(spawners),
        eggs=stocks.eggs(spawners)[..., None] * salmon_only,
        grilse_share=run[..., :1] / by_species(run) * salmon_only,
        raising_factor=rods.raising_factor[..., 1:],
        rod_days=days,
        rod_hours=HOURS_A_DAY * days,
        standard_catch=by_species(rods.standard_catch / rods.raising_factor),
    )
    return Truth(runs, rivers()[["pattern", "timing"]].reset_index())
