"""Simulated rivers in which flow hides a known trend, for the studies of the flow models."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from catchstats.inputs.dataset import Dataset


@dataclass(frozen=True)
class Conditions:
    """What the rivers are like. `noise` is the standard deviation of log monthly catchability."""

    years: int = 20
    months: int = 8
    season_catch: float = 800
    noise: float = 0.3
    serial_correlation: float = 0.0
    counts: str = "poisson"  # or negative_binomial, quasipoisson, rounded, blanks
    slope: float = 0.6
    curvature: float = 0.0
    trend: float = -0.03
    year_noise: float = 0.15
    flow_trend: float = 0.04
    gaps: float = 0.0
    spring_trend: float = 0.0  # The yearly change in the log catch up to May, beyond `trend`.
    fall: float = 0.0  # The share of the stock lost in the last `fall_years`.
    fall_years: int = 0


def simulate(conditions: Conditions, rivers: int, seed: int) -> tuple[Dataset, pd.DataFrame]:
    """A dataset, and each month's true ``abundance``, ``flow`` and ``expected`` catch."""
    random = np.random.default_rng(seed)
    keys = [f"river {number:03}" for number in range(rivers)]
    flows = {key: _daily_flows(conditions, random) for key in keys}
    truth = pd.concat(_months(conditions, flows[key], random).assign(river=key) for key in keys)
    kept = truth[random.random(len(truth)) >= conditions.gaps]
    catches = kept[["river", "year", "month", "retained"]].assign(species="salmon", method="rod")
    data = Dataset.from_tables(
        "Simulated rivers",
        rivers=pd.DataFrame({"river": keys, "region": "Simulated"}),
        catches=catches,
        flows=pd.concat(flows, names=["river", "date"]).rename("flow_m3s").reset_index(),
    )
    return data, truth.reset_index(drop=True)


def flow_effect(conditions: Conditions, flow: pd.Series) -> pd.Series:
    """Catch at a monthly flow, as a multiple of catch at 20 cubic metres a second."""
    wetness = np.log(flow / 20)
    return np.exp(conditions.slope * wetness + conditions.curvature * wetness**2)


def true_index(conditions: Conditions, truth: pd.DataFrame) -> pd.DataFrame:
    """Each year's expected catch, had every month's flow been its geometric mean."""
    standard = np.exp(
        np.log(truth["flow"]).groupby([truth["river"], truth["month"]]).transform("mean")
    )
    change = flow_effect(conditions, standard) / flow_effect(conditions, truth["flow"])
    months = truth.assign(truth=truth["expected"] * change)
    return months.groupby(["river", "year"], as_index=False)["truth"].sum()


def _autoregression(random: np.random.Generator, size: int, correlation: float) -> np.ndarray:
    shocks = random.normal(size=size)
    shocks[1:] *= np.sqrt(1 - correlation**2)
    return lfilter([1], [1, -correlation], shocks)


def _centred_years(conditions: Conditions) -> np.ndarray:
    return np.arange(conditions.years) - (conditions.years - 1) / 2


def _daily_flows(conditions: Conditions, random: np.random.Generator) -> pd.Series:
    days = pd.date_range("2000-01-01", f"{1999 + conditions.years}-12-31", unit="s")
    wet_years = conditions.flow_trend * _centred_years(conditions)
    wet_years += random.normal(0, 0.35, conditions.years)
    seasonal = 0.5 * np.cos(2 * np.pi * days.day_of_year.to_numpy() / 365)
    spates = 0.6 * _autoregression(random, len(days), 0.95)
    return pd.Series(20 * np.exp(wet_years[days.year - 2000] + seasonal + spates), days)


def _months(conditions: Conditions, daily: pd.Series, random: np.random.Generator) -> pd.DataFrame:
    flow = daily.resample("MS").mean()
    rows = pd.DataFrame({"year": flow.index.year, "month": flow.index.month, "flow": flow.array})
    catchability = conditions.noise * _autoregression(
        random, len(rows), conditions.serial_correlation
    )
    in_season = rows["month"].between(11 - conditions.months, 10).to_numpy()
    rows, catchability = rows[in_season], catchability[in_season]
    stock = conditions.trend * _centred_years(conditions)
    stock += random.normal(0, conditions.year_noise, conditions.years)
    stock[conditions.years - conditions.fall_years :] += np.log1p(-conditions.fall)
    run_timing = np.exp(-(((rows["month"] - 8.5) / 3.5) ** 2))
    abundance = conditions.season_catch * np.exp(stock[rows["year"] - 2000])
    share = run_timing / run_timing[: conditions.months].sum()
    spring = _centred_years(conditions)[rows["year"] - 2000] * (rows["month"] <= 5)
    share *= np.exp(conditions.spring_trend * spring)
    expected = abundance * share * flow_effect(conditions, rows["flow"])
    mean = expected.to_numpy() * np.exp(catchability - conditions.noise**2 / 2)
    draw = {
        "poisson": lambda: random.poisson(mean),
        "negative_binomial": lambda: random.negative_binomial(5, 5 / (5 + mean)),
        "quasipoisson": lambda: random.negative_binomial(mean / 4, 1 / 5),
        "rounded": lambda: np.round(mean),
        "blanks": lambda: random.poisson(mean / 0.9) * (random.random(len(mean)) < 0.9),
    }
    return rows.assign(abundance=abundance, expected=expected, retained=draw[conditions.counts]())
