"""From a river's reach lengths to its area, and to the fry and parr that each reach can hold."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np
import pandas as pd

from catchstats.foundation.checks import numbers
from catchstats.foundation.errors import InputError
from catchstats.foundation.wording import listed, percent, significant
from catchstats.limits.classic import Ricker
from catchstats.limits.error_models import Array

STAGES = ("fry", "parr")
CLASS_KEY = ["altitude_scheme", "altitude_class", "stream_order"]
CAPACITIES = [f"{stage}_per_100m2" for stage in STAGES]

# Shares typed to two decimals need not add up exactly.
SHARE_ROUNDING = 0.02


class UnusableRiverError(InputError):
    """A river that cannot be given a limit. The message reads on from its name."""


@cache
def published_table(name: str) -> pd.DataFrame:
    """One of the tables from W65 that ship with the package. Do not change it in place."""
    with files("catchstats.limits").joinpath("published", f"{name}.csv").open("rb") as file:
        return pd.read_csv(file)


@dataclass(frozen=True, eq=False)
class Reaches:
    """The reaches of one river that count towards its limit.

    Attributes
    ----------
    area_shares
        Each reach's share of the area.
    egg_ratios
        Each reach's density of eggs over the river's (W65's σ / ρ).
    capacities
        For each stage, the most that each reach holds per 100 m².
    length_in_model
        The share of the accessible length that counts.
    left_out
        The classes, such as 'G1', that were left out for having no capacity.
    """

    area_m2: float
    area_shares: Array
    egg_ratios: Array
    capacities: Mapping[str, Array]
    length_in_model: float
    left_out: tuple[str, ...]

    def juveniles(self, stage: str) -> Ricker:
        """Each reach's fry or parr, against the number that there would be with no crowding.

        Both are per 100 m² of the whole river. This is W65 eq. 4 with α and θ set to 1.
        """
        capacity = self.capacities[stage]
        used = (capacity > 0) & (self.egg_ratios > 0)
        ratios = self.egg_ratios[used]
        return Ricker(self.area_shares[used] * ratios, ratios / (np.e * capacity[used]))

    @property
    def note(self) -> str:
        """What was left out, if anything was."""
        if not self.left_out:
            return ""
        return (
            f"{percent(1 - self.length_in_model, 1)} of its length has no capacity and is left "
            f"out ({listed(self.left_out)})."
        )


def with_class_values(habitat: pd.DataFrame, classes: pd.DataFrame) -> pd.DataFrame:
    """The accessible reaches, with their class's width and capacities where they have none."""
    for name in ["length_m", "width_m", *CAPACITIES]:  # `with_tables` checks no figures.
        numbers(habitat, name, minimum=0, allow_missing=name != "length_m")
    rows = habitat[habitat["accessible"] & (habitat["length_m"] > 0)].reset_index(drop=True)
    defaults = rows[CLASS_KEY].merge(classes, on=CLASS_KEY, how="left")
    filled = {name: rows[name].fillna(defaults[name]) for name in ["width_m", *CAPACITIES]}
    return rows.assign(**filled, label=rows["altitude_class"] + rows["stream_order"].astype(str))


def river_reaches(rows: pd.DataFrame) -> Reaches:
    """One river's reaches, from its rows of `with_class_values`."""
    if rows.empty:
        raise UnusableRiverError("has no accessible reaches in the habitat table")
    labels, length = rows["label"].to_numpy(), rows["length_m"].to_numpy()
    capacity = np.array([rows[name].to_numpy() for name in CAPACITIES])
    area = length * rows["width_m"].to_numpy()
    counted = ~np.isnan(capacity).all(axis=0)
    if (partial := counted & np.isnan(area + capacity.sum(axis=0))).any():
        raise UnusableRiverError(
            f"has reaches in a class with no default capacity ({listed(np.unique(labels[partial]))}"
            "), which need width_m, fry_per_100m2 and parr_per_100m2 together"
        )
    area = np.where(counted, area, 0)
    if not np.nansum(area * capacity) > 0:
        raise UnusableRiverError(
            f"has no reach with any capacity for fry or parr (its classes are "
            f"{listed(np.unique(labels))}); give local densities in the habitat table"
        )
    used = area > 0
    return Reaches(
        area_m2=float(area.sum()),
        area_shares=area[used] / area.sum(),
        egg_ratios=_egg_ratios(rows, area)[used],
        capacities=dict(zip(STAGES, capacity[:, used], strict=True)),
        length_in_model=float(length[counted].sum() / length.sum()),
        left_out=tuple(np.unique(labels[~counted])),
    )


def _egg_ratios(rows: pd.DataFrame, area: Array) -> Array:
    """Each sub-catchment's share of the spawners over its share of the area, by reach."""
    given = rows["spawner_share"].to_numpy()
    ratios = np.ones(len(rows))
    if np.isnan(given).all():
        return ratios
    parts, total = rows["subcatchment"].to_numpy(), 0.0
    for part in np.unique(parts):
        inside = parts == part
        shares, part_area = np.unique(given[inside & ~np.isnan(given)]), area[inside].sum()
        if part_area == 0 and not shares.any():
            continue
        if len(shares) != 1:
            raise UnusableRiverError(
                f"has {'more than one' if len(shares) else 'no'} spawner_share for sub-catchment "
                f"{part!r}; give each sub-catchment one share, or leave them all empty"
            )
        if part_area == 0:
            raise UnusableRiverError(
                f"has spawners in sub-catchment {part!r}, but no reach there with any capacity"
            )
        ratios[inside] = shares[0] * area.sum() / part_area
        total += shares[0]
    if abs(total - 1) > SHARE_ROUNDING:
        raise UnusableRiverError(
            f"has spawner shares that add up to {significant(total)} over its accessible "
            "sub-catchments; give fractions that add up to 1"
        )
    return ratios / total
