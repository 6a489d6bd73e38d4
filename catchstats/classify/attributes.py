"""Attributes: what a river is like, standardised and compared by Euclidean distance (W27 10.6)."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from catchstats.classify.basis import Basis, Floats, Mask, one_cloud
from catchstats.classify.tables import checked, screen
from catchstats.foundation.checks import require_columns
from catchstats.foundation.errors import InputError
from catchstats.foundation.results import Skipped
from catchstats.foundation.wording import label, listed

_NOTABLE_DEVIATIONS = 0.5
_LABELS = ("region", "name", "gauge", "note")
_SCALE_OR_UNIT = re.compile(r"^log_|_(km2?|m2?|ha|kg|m3s)$")


def attribute_in_words(name: str) -> str:
    """A standardised attribute has no unit: 'log_length_km' gives 'length'."""
    return label(_SCALE_OR_UNIT.sub("", name))


def read_attributes(table: pd.DataFrame) -> tuple[pd.DataFrame, list[Skipped], list[str]]:
    """The rivers with every attribute, those without, and notes on the columns not used."""
    require_columns(table, ["river"])
    table = table.rename(columns=str)
    others = [name for name in table.columns.unique() if name not in ("river", *_LABELS)]
    require_columns(table, others)
    # A column that is mostly numbers is an attribute, and a stray word in it is a fault.
    names = [
        name
        for name in others
        if pd.to_numeric(table[name], errors="coerce").count() > table[name].count() / 2
    ]
    if not names:
        raise InputError(
            "The table has no attributes. Expected one row for each river, with a column of "
            "numbers for each attribute, such as length or fecundity."
        )
    values, skipped = _complete(checked(table, ["river"], sorted(names), minimum=None))
    constant = list(values.columns[values.nunique() == 1]) if len(values) > 1 else []
    unused = {"holds no numbers": sorted({*others} - {*names}), "is constant": constant}
    notes = [
        f"Column {name!r} {reason}, and is not used."
        for reason, columns in unused.items()
        for name in columns
    ]
    return values.drop(columns=constant), skipped, notes


def _complete(values: pd.DataFrame) -> tuple[pd.DataFrame, list[Skipped]]:
    lacking = [listed(values.columns[row]) for row in values.isna().to_numpy()]
    faults = {
        f"is missing {names}": np.array(lacking) == names for names in sorted(set(lacking) - {""})
    }
    rivers, skipped = screen(values.index, faults)
    return values.loc[rivers].rename_axis(columns="attribute"), skipped


@dataclass(frozen=True, eq=False)
class Attributes(Basis):
    """Profiles are attributes in standard deviations from the members' mean.

    Distances between them are the distances between scores on all the principal components.
    """

    means: pd.Series
    deviations: pd.Series

    title = "attributes"

    @classmethod
    def learn(cls, values: pd.DataFrame) -> Self:
        means, deviations = values.mean(), values.std()
        return cls((values - means) / deviations, means, deviations)

    def describe(self, table: pd.DataFrame) -> tuple[pd.DataFrame, list[Skipped]]:
        require_columns(table, ["river"])
        given = checked(table.rename(columns=str), ["river"], list(self.means.index), minimum=None)
        values, skipped = _complete(given)
        return (values - self.means) / self.deviations, skipped

    def in_words(self, inside: Mask) -> str:
        mean = self.profiles[inside].mean()
        notable = mean[mean.abs().nlargest(4).index]
        sides = {
            "high": notable.index[notable > _NOTABLE_DEVIATIONS],
            "low": notable.index[notable < -_NOTABLE_DEVIATIONS],
        }
        words = "; ".join(
            f"{side} {listed(map(attribute_in_words, names))}"
            for side, names in sides.items()
            if len(names)
        )
        return f"{words[0].upper()}{words[1:]}." if words else "Near the mean in every attribute."

    def unstructured(self, random: np.random.Generator) -> Floats:
        """A skewed attribute is drawn as a logarithm, lest its long tail pass for a cluster."""
        values = (self.profiles * self.deviations + self.means).to_numpy()
        skewed = self._skewed
        logs = np.log(values, where=skewed, out=values.copy())
        spreads = logs.std(axis=0)
        cloud = one_cloud(logs / spreads, random) * spreads
        cloud = np.exp(cloud, where=skewed, out=cloud)
        return (cloud - cloud.mean(axis=0)) / cloud.std(axis=0)

    @cached_property
    def _skewed(self) -> Mask:
        values = self.profiles * self.deviations + self.means
        logs = np.log(values.where(values > 1e-9 * self.deviations))
        return (logs.notna().all() & (values.skew() > logs.skew().abs())).to_numpy()
