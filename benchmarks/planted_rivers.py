"""Simulated rivers in planted classes, for the checks and benchmarks of classification."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from catchstats.classify import Scheme

#: The class of a river that follows none of the planted ones.
STRANGER = -1


@dataclass(frozen=True)
class Catches:
    """Annual catches: log10 catch is a river's size, a year's effect, its class's shape and noise.

    `signal` and `noise` are standard deviations on that scale. `shape` is random, walk or smooth,
    and `stranger` is noise, shape (a shape of its own) or wild (noise three times as large).
    """

    sizes: tuple[int, ...] = (10, 10, 10)
    years: int = 25
    shape: str = "random"
    signal: float = 0.25
    noise: float = 0.1
    uneven_noise: float = 0.0
    uneven_signal: float = 0.0
    carry_over: float = 0.0
    heavy_tails: bool = False
    typical_catch: float = 500
    gaps: float = 0.0
    stranger: str = "shape"
    by = "pattern"

    def world(self, random: Generator) -> tuple[np.ndarray, ...]:
        return self._shapes(random, len(self.sizes)), random.normal(0, 0.15, self.years)

    def _shapes(self, random: Generator, count: int, shape: str | None = None) -> np.ndarray:
        shapes = random.normal(size=(count, self.years))
        if (shape or self.shape) == "walk":
            shapes = shapes.cumsum(axis=1)
        elif (shape or self.shape) == "smooth":
            t = np.linspace(-1, 1, self.years)
            waves = [t, -t, np.cos(np.pi * t), np.sin(3 * np.pi * t), -np.cos(np.pi * t)]
            shapes = np.array(waves[:count])
        shapes -= shapes.mean(axis=1, keepdims=True)
        return self.signal * shapes / shapes.std(axis=1, keepdims=True)

    def _noise(self, random: Generator, count: int) -> np.ndarray:
        size = (count, self.years)
        noise = (
            random.standard_t(3, size) / 3**0.5 if self.heavy_tails else random.normal(size=size)
        )
        for year in range(1, self.years):
            noise[:, year] *= np.sqrt(1 - self.carry_over**2)
            noise[:, year] += self.carry_over * noise[:, year - 1]
        return noise * self.noise * random.lognormal(0, self.uneven_noise, (count, 1))

    def table(
        self, random: Generator, world: Any, classes: np.ndarray, rivers: list[str]
    ) -> pd.DataFrame:
        (shapes, year_effects), count = world, len(rivers)
        own = self._shapes(random, count, "walk" if self.shape == "walk" else "random")
        own *= {"noise": 0, "shape": 1, "wild": 3}[self.stranger]
        shape = np.where(classes[:, None] == STRANGER, own, shapes[classes])
        shape *= random.lognormal(0, self.uneven_signal, (count, 1))
        size = np.log10(self.typical_catch) + random.normal(0, 0.4, (count, 1))
        catch = random.poisson(10 ** (size + year_effects + shape + self._noise(random, count)))
        index = pd.MultiIndex.from_product([rivers, range(2000, 2000 + self.years)])
        table = pd.Series(catch.ravel(), index).rename_axis(["river", "year"])
        return table[random.random(len(table)) >= self.gaps].reset_index(name="catch")


@dataclass(frozen=True)
class Seasons:
    """Monthly catches about each class's peak month. Strangers peak twice, early and late."""

    sizes: tuple[int, ...] = (10, 10, 10)
    peaks: tuple[float, ...] = (4.5, 7, 9.5)
    years: int = 10
    wander: float = 0.25
    typical_catch: float = 300
    by = "timing"

    def world(self, random: Generator) -> np.ndarray:
        return np.array(self.peaks)

    def table(
        self, random: Generator, world: Any, classes: np.ndarray, rivers: list[str]
    ) -> pd.DataFrame:
        count, months = len(rivers), np.arange(2, 12)
        peaks = (world[classes] + random.normal(0, self.wander, count))[:, None]
        shares = np.exp(-((months - peaks) ** 2) / 4)
        shares[classes == STRANGER] = np.exp(-((np.abs(months - 6.5) - 4) ** 2) / 2)
        shares /= shares.sum(axis=1, keepdims=True)
        size = self.typical_catch * random.lognormal(0, 0.7, (count, 1, 1))
        luck = random.lognormal(0, 0.3, (count, self.years, len(months)))
        catch = random.poisson(size * luck * shares[:, None])
        index = pd.MultiIndex.from_product([rivers, range(2000, 2000 + self.years), months])
        table = pd.Series(catch.ravel(), index).rename_axis(["river", "year", "month"])
        return table.reset_index(name="catch")


@dataclass(frozen=True)
class Traits:
    """Attributes in units of their own, with class centres `apart` standard deviations apart.

    The last `idle` attributes are the same in every class. Strangers lie as far from the middle
    as the classes lie apart, and half as far again, in any direction.
    """

    sizes: tuple[int, ...] = (10, 10, 10)
    attributes: int = 5
    idle: int = 0
    apart: float = 8
    correlation: float = 0.0
    uneven_noise: float = 0.0
    by = "attributes"

    def world(self, random: Generator) -> tuple[np.ndarray, ...]:
        telling, classes = self.attributes - self.idle, len(self.sizes)
        if telling >= classes:
            centres = np.linalg.qr(random.normal(size=(telling, classes))).Q.T / 2**0.5
        else:
            angles = 2 * np.pi * np.arange(classes) / classes
            circle = np.column_stack([np.cos(angles), np.sin(angles)]) / 2 / np.sin(np.pi / classes)
            centres = circle @ np.linalg.qr(random.normal(size=(telling, 2))).Q.T
        centres = np.pad(centres - centres.mean(axis=0), [(0, 0), (0, self.idle)])
        spreads = random.lognormal(0, self.uneven_noise, classes)
        return self.apart * centres, spreads, 10 ** random.uniform(-1, 3, self.attributes)

    def table(
        self, random: Generator, world: Any, classes: np.ndarray, rivers: list[str]
    ) -> pd.DataFrame:
        (centres, spreads, units), size = world, (len(rivers), self.attributes)
        own = random.normal(size=size)
        own *= 1.5 * self.apart / np.linalg.norm(own, axis=1, keepdims=True)
        noise = np.sqrt(1 - self.correlation) * random.normal(size=size)
        noise += np.sqrt(self.correlation) * random.normal(size=(len(rivers), 1))
        values = np.where(classes[:, None] == STRANGER, own, centres[classes])
        values = (values + noise * spreads[classes, None] + 30) * units
        return pd.DataFrame(values).add_prefix("attribute_").assign(river=rivers)


def simulate(
    design: Catches | Seasons | Traits, seed: int, newcomers: int = 30, strangers: int = 20
) -> tuple[pd.DataFrame, pd.DataFrame, pd.Series]:
    """A table of members, a table of new rivers, and every river's planted class."""
    random = np.random.default_rng(seed)
    world, sizes = design.world(random), np.array(design.sizes)
    old = np.repeat(np.arange(len(sizes)), sizes)
    new = np.r_[random.choice(len(sizes), newcomers, p=sizes / sizes.sum()), [STRANGER] * strangers]
    tables = []
    truth: dict[str, int] = {}
    for prefix, classes in [("River", old), ("New", new.astype(int))]:
        rivers = [f"{prefix} {place:03}" for place in random.permutation(len(classes))]
        tables.append(design.table(random, world, classes, rivers))
        truth |= dict(zip(rivers, classes, strict=True))
    return *tables, pd.Series(truth)


def judge(scheme: Scheme, new_rivers: pd.DataFrame, truth: pd.Series) -> pd.DataFrame:
    """The assignments, with `stranger` and `right`: the cluster is mostly of the river's class."""
    members, placed = scheme.members, scheme.assign(new_rivers)
    planted = members["river"].map(truth).groupby(members["cluster"]).agg(lambda c: c.mode()[0])
    true_class = placed["river"].map(truth)
    return placed.assign(
        stranger=true_class == STRANGER, right=placed["cluster"].map(planted) == true_class
    )
