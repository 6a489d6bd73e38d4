"""One simulated agency's records, and the truth behind them."""

from dataclasses import dataclass, replace

import pandas as pd

from catchstats.demo import habitat, studies
from catchstats.demo.anglers import angler_tables
from catchstats.demo.counters import counts_table
from catchstats.demo.nets import (
    fisheries_table,
    net_returns_table,
    net_tables,
    scales_table,
    simulate_nets,
)
from catchstats.demo.rods import rod_tables, simulate_rods
from catchstats.demo.stocks import simulate_returns
from catchstats.demo.truth import Truth, tell_truth
from catchstats.demo.weather import catchment_areas, flows_table, simulate_weather
from catchstats.demo.world import YEARS, rivers
from catchstats.inputs.dataset import Dataset

#: The seed of the dataset in ``data/demo``.
DEMO_SEED = 1

_NOTES = (
    "Every river and every figure is invented. Nothing here describes a real fishery.",
    "Rod fishing in the Southern Moors was closed in March and April 2001.",
)
_RIVER_NOTES = {
    "Kelder": "No rod returns survive for 2005 and 2006.",
    "Nantel": "The net fishery closed after 2014.",
    "Pellin": "Rod returns were first collected in 2009.",
    "Yarrel": "Rod effort has never been recorded.",
}


@dataclass(frozen=True, eq=False)
class Simulation:
    """A simulated dataset (`data`), and what really happened (`truth`)."""

    data: Dataset
    truth: Truth


def simulate(seed: int = DEMO_SEED) -> Simulation:
    """Simulate 25 years of 30 invented rivers.

    The rivers, their habitat, their classes and the gaps in their records are the same for every
    seed. The weather, the runs, the exploitation rates and every observation differ.

    Parameters
    ----------
    seed
        Starts every random draw. The default gives ``data/demo``.

    Returns
    -------
    The dataset, with every table, and its `Truth`.

    Examples
    --------
    >>> from catchstats.demo import simulate
    >>> simulation = simulate(seed=7)
    >>> len(simulation.data.rivers), simulation.truth.flow_slope
    (30, 0.5)
    """
    weather = simulate_weather(seed)
    returning = simulate_returns(seed)
    nets, run = simulate_nets(seed, returning, weather.anomaly)
    rods = simulate_rods(seed, run, weather.anomaly)
    truth = tell_truth(returning, run, rods)

    rod_catches, rod_effort = rod_tables(seed, rods)
    net_catches, net_effort = net_tables(seed, nets)
    logbooks, angler_counts = angler_tables(seed, rods, weather)
    data = Dataset.from_tables(
        "Demonstration rivers",
        rivers=_rivers_table(),
        catches=pd.concat([rod_catches, net_catches]),
        effort=pd.concat([rod_effort, net_effort]),
        flows=flows_table(weather),
        counts=counts_table(seed, run, rods.retained.sum(axis=2)),
        logbooks=logbooks,
        angler_counts=angler_counts,
        net_returns=net_returns_table(seed, nets),
        scales=scales_table(seed, nets[0]),
        habitat=habitat.habitat_table(),
        biology=habitat.biology_table(),
        juveniles=habitat.juveniles_table(seed),
        limits=habitat.limits_table(),
        fisheries=fisheries_table(),
        cohorts=studies.cohorts_table(seed, truth),
        exploitation_rates=studies.exploitation_rates_table(seed, truth),
        raising_factors=studies.raising_factors_table(truth),
    )
    described = replace(
        data,
        source=f"Simulated by catchstats.demo, with seed {seed}.",
        licence="MIT, as catchstats itself.",
        simulated=True,
        report_year=int(YEARS[-1]),
        notes=_NOTES,
    )
    return Simulation(described, truth)


def _rivers_table() -> pd.DataFrame:
    gauges = pd.Series([f"D{n + 101}" for n in range(len(rivers()))], rivers().index)
    return (
        rivers()[["region"]]
        .assign(
            gauge=gauges.where(rivers()["gauged"] == 1),
            catchment_area_km2=catchment_areas(),
            note=pd.Series(_RIVER_NOTES),
            parr_index=habitat.parr_indices(),
            river_length_m=1000.0 * rivers()["length_km"],
        )
        .reset_index()
    )
