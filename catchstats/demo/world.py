"""The invented rivers and the calendar, which are the same for every seed.

Arrays in this package have their axes in one order: river, year, month, stock. The stocks are
grilse, multi-sea-winter salmon and sea trout.
"""

from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Array = NDArray[Any]

YEARS = np.arange(2000, 2025)
MONTHS = np.arange(1, 13)
DAYS = pd.date_range(f"{YEARS[0]}-01-01", f"{YEARS[-1]}-12-31", unit="s")
SPECIES = np.array(["salmon", "salmon", "sea_trout"])
SEA_AGES = np.array(["1SW", "MSW", ""])
#: From 0 in the first year to 1 in the last.
PROGRESS = np.linspace(0, 1, len(YEARS))


@cache
def rivers() -> pd.DataFrame:
    """Each river's region, size and planted classes, indexed by its key.

    ``attainment`` is roughly its eggs over its limit in the last year.
    """
    with files("catchstats.demo").joinpath("rivers.csv").open(encoding="utf-8") as file:
        return pd.read_csv(file, index_col="river")


def position(river: str) -> int:
    """A river's place on the first axis."""
    return list(rivers().index).index(river)


def tidy(axes: dict[str, Any], **columns: Array) -> pd.DataFrame:
    """Arrays as a long table, with one row for each combination of the `axes`' labels."""
    index = pd.MultiIndex.from_product(list(axes.values()), names=list(axes))
    shape = tuple(len(labels) for labels in axes.values())
    values = {name: np.broadcast_to(array, shape).ravel() for name, array in columns.items()}
    return pd.DataFrame(values, index=index).reset_index()


def by_species(stocks: Array) -> Array:
    """Add the two sea ages of salmon together, on the last axis."""
    return np.stack([stocks[..., 0] + stocks[..., 1], stocks[..., 2]], axis=-1)


def persistent_noise(
    rng: np.random.Generator, shape: tuple[int, ...], sd: float, correlation: float
) -> Array:
    """A stationary AR(1) series along the last axis."""
    noise = rng.normal(0, sd, shape)
    for step in range(1, shape[-1]):
        noise[..., step] *= np.sqrt(1 - correlation**2)
        noise[..., step] += correlation * noise[..., step - 1]
    return noise


def take(rng: np.random.Generator, fish: Array, rates: Array) -> Array:
    """Share `fish` among months, which take `rates` of them and may leave some.

    `rates` has the axes of `fish`, with months as the last but one.
    """
    rates = np.moveaxis(rates, -2, -1)
    left = np.clip(1 - rates.sum(axis=-1, keepdims=True), 0, 1)
    taken = rng.multinomial(fish, np.concatenate([rates, left], axis=-1))
    return np.moveaxis(taken[..., :-1], -1, -2)
