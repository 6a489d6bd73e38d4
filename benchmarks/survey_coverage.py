"""How often the 95% intervals of logbook rates and creel estimates cover a simulation's truth.

Run: python benchmarks/survey_coverage.py
"""

import numpy as np
import pandas as pd

from catchstats.catch import angler_catch_rates, creel_estimates
from catchstats.inputs import Dataset

RATE = 0.05
DAY_HOURS = 12
SEASON = pd.date_range("2024-05-01", "2024-09-30")


def _dataset(seasons: int, **tables: pd.DataFrame) -> Dataset:
    """Each simulated season stands as a river of its own."""
    rivers = pd.DataFrame({"river": range(seasons), "region": "A"})
    return Dataset.from_tables(rivers=rivers, **tables)


def logbook_coverage(anglers: int, seasons: int) -> float:
    """Anglers make about 12 trips each, and both their keenness and their skill vary."""
    rng = np.random.default_rng(1)
    people = seasons * anglers
    angler = np.repeat(np.arange(people), 1 + rng.negative_binomial(2, 2 / 13, people))
    hours = rng.gamma(6, 4 / 6, len(angler))
    skill = rng.gamma(2, 1 / 2, people)[angler]
    trips = {"river": angler // anglers, "angler": angler, "date": SEASON[0], "hours": hours}
    logbooks = pd.DataFrame(trips | {"salmon": rng.poisson(RATE * skill * hours)})
    rates = angler_catch_rates(_dataset(seasons, logbooks=logbooks))
    return ((rates["lower"] <= RATE) & (rates["upper"] >= RATE)).mean()


def creel_coverage(days: int, seasons: int) -> tuple[float, float]:
    """Of hours and of catch, with `days` weekdays and as many weekend days counted each month."""
    rng = np.random.default_rng(1)
    every = pd.MultiIndex.from_product([range(seasons), SEASON], names=["river", "date"]).to_frame(
        index=False
    )
    weekend = every["date"].dt.day_of_week >= 5
    every["hours"] = np.where(weekend, 170, 100) * rng.lognormal(0, 0.5, len(every))
    every["rate"] = RATE * rng.lognormal(0, 0.5, len(every))
    strata = [every["river"], every["date"].dt.month, weekend]
    counted = every[pd.Series(rng.random(len(every))).groupby(strata).rank() <= days]
    counted = counted.assign(anglers=rng.poisson(counted["hours"] / DAY_HOURS), day_hours=DAY_HOURS)

    met = counted.loc[counted.index.repeat(rng.binomial(counted["anglers"], 0.5))]
    complete = rng.random(len(met)) < 0.4
    hours = rng.gamma(6, 4 / 6, len(met)) * np.where(complete, 1, rng.random(len(met)))
    interviews = met[["river", "date"]].assign(
        hours=hours, complete=complete, source="creel", salmon=rng.poisson(met["rate"] * hours)
    )
    found = creel_estimates(_dataset(seasons, logbooks=interviews, angler_counts=counted))
    truth = every.assign(catch=every["hours"] * every["rate"]).groupby("river")[["hours", "catch"]]
    truth = truth.sum().loc[found["river"].astype(int)].set_axis(found.index)
    return (
        truth["hours"].between(found["hours_lower"], found["hours_upper"]).mean(),
        truth["catch"].between(found["lower"], found["upper"]).mean(),
    )


def main() -> None:
    """Print each coverage, over 2,000 seasons."""
    for anglers in (5, 10, 30, 100):
        print(f"Logbook rate, {anglers} anglers: {logbook_coverage(anglers, 2000):.1%}")
    for days in (2, 3, 6):
        hours, catch = creel_coverage(days, 2000)
        print(f"Creel, {days} of each kind of day a month: hours {hours:.1%}, catch {catch:.1%}")


if __name__ == "__main__":
    main()
