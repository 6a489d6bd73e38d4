"""Elliott's fixed bands of mean catch and its variability (W27 10.3)."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from scipy.spatial.distance import cdist

from catchstats.classify.assignment import COLUMNS, nearest_members
from catchstats.classify.basis import Floats, Labels
from catchstats.classify.recipe import Recipe
from catchstats.classify.scheme import Scheme, cluster_table
from catchstats.classify.tables import annual, refuse_too_few, screen, too_few_years
from catchstats.foundation.draws import generator
from catchstats.foundation.errors import InputError
from catchstats.foundation.results import Skipped
from catchstats.foundation.wording import listed, span
from catchstats.inputs.dataset import Dataset

CATCH_BOUNDS = (105, 1000)
CV_BOUNDS = (0.50, 0.86)
_SIZES = (
    "Small catch (under 105 a year)",
    "Medium catch (105 to 1,000)",
    "Large catch (over 1,000)",
)
_VARIABILITIES = (
    "low variability (CV under 50%)",
    "medium variability (CV 50% to 86%)",
    "high variability (CV over 86%)",
)


def bands(mean_catch: Floats, cv: Floats) -> Labels:
    """1 to 3 for small catches, 4 to 6 and 7 to 9 for larger, each from steady to variable."""

    def third(values: Floats, bounds: tuple[float, float]) -> Labels:
        rounded = np.round(values, 9)
        return (rounded >= bounds[0]).astype(np.intp) + (rounded > bounds[1])

    return 1 + 3 * third(mean_catch, CATCH_BOUNDS) + third(cv, CV_BOUNDS)


def _usable(catch: pd.DataFrame, short: str, minimum: int) -> tuple[pd.DataFrame, list[Skipped]]:
    faults = {
        short: catch.count(axis=1) < minimum,
        "has a constant catch of zero, and so no coefficient of variation": catch.max(axis=1) == 0,
    }
    rivers, skipped = screen(catch.index, faults)
    return catch.loc[rivers], skipped


def _band_table(catch: pd.DataFrame, recipe: Recipe) -> tuple[pd.DataFrame, Floats]:
    """Each river's band, and rivers by bands: the share of resampled years that give each."""
    means = catch.mean(axis=1)
    table = pd.DataFrame(
        {"mean_catch": means, "cv": catch.std(axis=1) / means, "years": catch.count(axis=1)}
    ).reset_index()
    table.insert(1, "cluster", bands(table["mean_catch"].to_numpy(), table["cv"].to_numpy()))
    shares = np.zeros((len(catch), 10))
    for row, (river, series) in enumerate(catch.iterrows()):
        values = series.dropna().to_numpy()
        random = generator(recipe.seed, "elliott", river)
        draws = random.choice(values, (recipe.resamples, len(values)))
        mean = draws.mean(axis=1)
        drawn = bands(mean, draws.std(axis=1, ddof=1) / np.maximum(mean, 1e-12))
        shares[row] = np.bincount(drawn, minlength=10) / recipe.resamples
    return table, shares


def _points(table: pd.DataFrame) -> Floats:
    """Scaled so that the middle band is one unit wide each way."""
    size = np.log(table["mean_catch"]) / np.diff(np.log(CATCH_BOUNDS))[0]
    return np.column_stack([size, table["cv"] / np.diff(CV_BOUNDS)[0]])


@dataclass(frozen=True, repr=False, eq=False)
class BandScheme(Scheme):
    """A `Scheme` of Elliott's nine bands. Members also have ``mean_catch``, ``cv`` and ``years``.

    Every river fits some band, even one with no members.

    Attributes
    ----------
    years
        The years that the members, and any river assigned, are measured over.
    """

    years: tuple[int, ...]

    @classmethod
    def _build(cls, table: pd.DataFrame, recipe: Recipe, counted_rivers: set[str]) -> Self:
        catch = annual(table)["catch"].unstack()
        catch, skipped = _usable(catch, too_few_years(recipe.minimum_years), recipe.minimum_years)
        refuse_too_few(len(catch), 1, skipped)
        catch = catch.dropna(axis=1, how="all")
        members, shares = _band_table(catch, recipe)
        members.insert(2, "stability", shares[members.index, members["cluster"]])
        same = members["cluster"].to_numpy()[:, None] == members["cluster"].to_numpy()
        remoteness = pd.Series(np.sum(cdist(_points(members), _points(members)) * same, axis=1))
        words = {
            band: f"{_SIZES[(band - 1) // 3]} with {_VARIABILITIES[(band - 1) % 3]}."
            for band in sorted(set(members["cluster"]))
        }
        short = members["river"][members["years"] < catch.shape[1]]
        note = (
            f"Some years are missing for {listed(short, most=8)}. A river's band can change with "
            "the years that it is measured over, so compare with care."
        )
        clusters = cluster_table(members, remoteness, counted_rivers, words)
        notes = (note,) if len(short) else ()
        recipe = replace(recipe, last_year=int(catch.columns.max()))
        return cls(members, clusters, tuple(skipped), notes, recipe, tuple(catch.columns))

    def _try_assign(
        self, new_rivers: pd.DataFrame | Dataset
    ) -> tuple[pd.DataFrame, tuple[Skipped, ...]]:
        catch = annual(self._table(new_rivers))["catch"].unstack()
        minimum = self.recipe.minimum_years
        shared = catch.reindex(columns=list(self.years))
        usable, skipped = _usable(shared, too_few_years(minimum, self.years), minimum)
        table, shares = _band_table(usable, self.recipe)
        own = (table.index, table["cluster"])
        table["confidence"] = shares[own]
        shares[own] = 0
        distances = cdist(_points(table), _points(self.members))
        placed = table.assign(
            fits=True,
            runner_up=pd.Series(shares.argmax(axis=1), dtype="Int64").replace(0, pd.NA),
            runner_up_confidence=shares.max(axis=1),
            nearest=[nearest_members(pd.Index(self.members["river"]), row) for row in distances],
        )
        return placed[[*COLUMNS, "mean_catch", "cv"]], tuple(skipped)

    def power_law(self, *, level: float = 0.95) -> pd.DataFrame:
        """Fit ``variance = a × mean^b`` across the members, by least squares on logarithms.

        Returns ``term`` (a and b), ``estimate``, ``lower`` and ``upper``. Where b is under 2,
        larger catches vary relatively less.
        """
        from catchstats.formula import fit

        varying = self.members[self.members["cv"] > 0]
        if len(varying) < 3 or varying["mean_catch"].nunique() < 2:
            raise InputError("The power law needs 3 rivers whose catches vary. Add more rivers.")
        rivers = varying.assign(variance=(varying["cv"] * varying["mean_catch"]) ** 2)
        model = fit("log10(variance) ~ log10(mean_catch)", rivers)
        table = model.coefficients(level=level)[["estimate", "lower", "upper"]]
        table.iloc[0] = 10 ** table.iloc[0]
        return table.set_axis(pd.Index(["a", "b"], name="term")).reset_index()

    @property
    def _basis_in_words(self) -> str:
        years = span(min(self.years), max(self.years))
        return f"Elliott's bands of their {self._catch_in_words()} over {years}"

    @property
    def description(self) -> str:
        return f"{self._heading()} The bands are fixed, and do not show that rivers form groups."
