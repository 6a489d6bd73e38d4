"""Each river's reaches, its salmon's biology, and surveys of the young fish."""

import numpy as np
import pandas as pd

from catchstats.demo.world import YEARS, Array, rivers, tidy
from catchstats.foundation.draws import generator

#: For grilse, then multi-sea-winter salmon.
FEMALE_SHARES = np.array([0.48, 0.68])
_FECUNDITIES = np.array([3900, 7400])
_GRILSE_SHARES = {"spring": 0.45, "summer": 0.68, "autumn": 0.8}

_CLASS_ALTITUDES_M = {"A": 25, "B": 75, "C": 125, "D": 175, "E": 250, "F": 350}
_ORDERS = np.array([1, 2, 3, 4])
_EGGS_PER_KM = 23_000
_SURVEYED = ("Aldwen", "Correl", "Lathen", "Merrow", "Bewlin", "Varne")


def nominal_limits() -> Array:
    """A limit in eggs from length alone, near what the Bush's curve gives these rivers."""
    return _EGGS_PER_KM * rivers()["length_km"].to_numpy()


def grilse_shares() -> Array:
    """The usual share of each river's salmon that are grilse. Early and long rivers have fewer."""
    size = np.log(rivers()["length_km"].to_numpy() / 170)
    return np.round(rivers()["timing"].map(_GRILSE_SHARES).to_numpy() - 0.04 * size, 2)


def fecundities() -> Array:
    """Eggs per female, by river and sea age. Lowland rivers have larger fish."""
    size = 1 + (140 - rivers()["altitude_m"].to_numpy()) / 1500
    return np.round(size[:, None] * _FECUNDITIES, -1)


def reaches() -> pd.DataFrame:
    """Every river's length by altitude class and stream order. Large streams lie lower."""
    length_m = 1000 * rivers()["length_km"].to_numpy()[:, None, None]
    centre = rivers()["altitude_m"].to_numpy()[:, None, None] * (1.25 - 0.22 * (_ORDERS - 1))
    altitudes = np.array(list(_CLASS_ALTITUDES_M.values()))[:, None]
    spread = np.exp(-0.5 * ((altitudes - centre) / (0.45 * centre)) ** 2)
    by_order = np.array([0.52, 0.25, 0.15, 0.08]) * ((_ORDERS < 4) | (length_m > 100_000))
    shares = by_order / by_order.sum(axis=2, keepdims=True) * spread / spread.sum(1, keepdims=True)
    axes = {"river": rivers().index, "altitude_class": list(_CLASS_ALTITUDES_M)}
    table = tidy({**axes, "stream_order": _ORDERS}, length_m=np.round(length_m * shares, -1))
    return table[table["length_m"] >= 500]


def habitat_table() -> pd.DataFrame:
    """The mapped reaches. Two rivers have no map, and a dam closes the top of another."""
    table = reaches()
    dammed = (table["river"] == "Brannock") & (table["altitude_class"] == "F")
    return table.assign(accessible=~dammed)[~table["river"].isin(["Tavrin", "Gissel"])]


def biology_table() -> pd.DataFrame:
    """Each river's sea ages, sexes and fecundity."""
    ages = np.column_stack([grilse_shares(), 1 - grilse_shares()])
    females = ages * FEMALE_SHARES
    return pd.DataFrame(
        {
            "river": rivers().index,
            "grilse_share": grilse_shares(),
            "female_share": females.sum(axis=1).round(3),
            "fecundity": np.average(fecundities(), axis=1, weights=females).round(),
            "female_share_1sw": FEMALE_SHARES[0],
            "female_share_msw": FEMALE_SHARES[1],
            "fecundity_1sw": fecundities()[:, 0],
            "fecundity_msw": fecundities()[:, 1],
        }
    )


def limits_table() -> pd.DataFrame:
    """Two stated limits: one for a river with no map, and one that replaces the map's."""
    limits = pd.Series(nominal_limits(), rivers().index)[["Tavrin", "Varne"]]
    table = limits.rename("limit_eggs").reset_index()
    return table.assign(
        lower=(0.75 * table["limit_eggs"]).round(-4),
        upper=(table["limit_eggs"] / 0.75).round(-4),
        note="The limit is stated, from a local survey of the habitat.",
    )


def _parr_per_100m2(altitude_m: Array, stream_order: Array) -> Array:
    return 8 * np.exp(-(((altitude_m - 220) / 200) ** 2) - 0.05 * (stream_order - 2))


def _fry_per_100m2(altitude_m: Array, stream_order: Array) -> Array:
    return 28 * np.exp(-(((altitude_m - 170) / 170) ** 2) + 0.25 * (stream_order - 2))


def _width_m(stream_order: Array) -> Array:
    return 1.8 * np.exp(0.48 * stream_order)


def wetted_area_m2(river: str) -> float:
    """The area of a river's reaches."""
    table = reaches()[lambda table: table["river"] == river]
    return float(table["length_m"] @ _width_m(table["stream_order"].to_numpy()))


def parr_indices() -> pd.Series:
    """The parr that each river's reaches would hold."""
    table = reaches()
    altitude = table["altitude_class"].map(_CLASS_ALTITUDES_M).to_numpy()
    order = table["stream_order"].to_numpy()
    parr = table["length_m"] * _width_m(order) / 100 * _parr_per_100m2(altitude, order)
    return parr.groupby(table["river"]).sum().round()


def juveniles_table(seed: int) -> pd.DataFrame:
    """Twenty sites on each of six rivers, fished in each of the last three years."""
    rng = generator(seed, "demo", "juveniles")
    shape = (len(_SURVEYED), 20, 1)
    order = rng.choice(_ORDERS, shape)
    altitude = np.round(rng.uniform(10, 440 - 50 * order))
    width = np.round(_width_m(order) * rng.lognormal(0, 0.2, shape), 1)
    area = np.round(width * rng.uniform(30, 50, shape))

    def fish(density: Array) -> Array:
        return rng.poisson(area / 100 * density * rng.gamma(3, 1 / 3, (*shape[:2], 3)))

    return tidy(
        {"river": _SURVEYED, "site": [f"S{n:02}" for n in range(1, 21)], "year": YEARS[-3:]},
        altitude_m=altitude,
        stream_order=order,
        area_m2=area,
        width_m=width,
        fry=fish(_fry_per_100m2(altitude, order)),
        parr=fish(_parr_per_100m2(altitude, order)),
        trout=fish(30.0 / order**1.5),
    )
