"""A classification cut from a tree: by pattern of catch, run timing or attributes."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd
from scipy.special import stdtrit

from catchstats.classify.assignment import place
from catchstats.classify.attributes import attribute_in_words
from catchstats.classify.basis import Basis, Floats, Labels
from catchstats.classify.components import Components, principal_components
from catchstats.classify.evidence import MOST_CLUSTERS, NOISE_TABLES, structure
from catchstats.classify.pattern import Pattern
from catchstats.classify.scheme import Scheme
from catchstats.foundation.checks import tails
from catchstats.foundation.errors import InputError, warn
from catchstats.foundation.results import Skipped
from catchstats.foundation.wording import listed, number, span
from catchstats.inputs.dataset import Dataset


@dataclass(frozen=True, repr=False, eq=False)
class TreeScheme(Scheme):
    """A `Scheme` from hierarchical clustering. Its members also have a ``silhouette``.

    Attributes
    ----------
    tree
        The linkage matrix, as scipy gives it, of the rivers in the order of `members`.
    evidence
        For each number of ``clusters``: the mean ``silhouette``, its 95% range in tables of noise
        (``noise_lower``, ``noise_upper``), whether the cut ``divides`` the rivers or only sets
        outliers apart, and whether it is the one ``favoured``.
    p_value
        The share of tables of noise, counting the real one, that cluster as well.
    """

    tree: Floats
    evidence: pd.DataFrame
    p_value: float
    _basis: Basis
    _resampled: Labels

    @property
    def structure(self) -> str:
        """'none' if noise clusters as well as the rivers do; otherwise 'weak' or 'clear'.

        It is 'untested' for a scheme built with no resamples.
        """
        return structure(self.p_value, self.members["silhouette"].mean())

    @property
    def profiles(self) -> pd.DataFrame:
        """Rivers by years of residuals, by months of shares, or by standardised attributes."""
        return self._basis.profiles.copy()

    def profiles_of(self, new_rivers: pd.DataFrame | Dataset) -> pd.DataFrame:
        """The `profiles` of other rivers, on the scheme's own year effects or scaling."""
        return self._describe(new_rivers)[0]

    @cached_property
    def components(self) -> Components:
        """The principal components of the attributes, or of the months' shares.

        For pattern, the rivers are the variables and the years are the observations.
        """
        table = self.profiles.T.fillna(0.0) if self.recipe.by == "pattern" else self.profiles
        return principal_components(table.loc[:, table.std() > 0])

    def trends(self, *, level: float = 0.95) -> pd.DataFrame:
        """Each cluster's mean by year, month or attribute, with ``lower`` and ``upper``.

        For pattern it is the mean z-score of log catch (W27 Figure 31). The intervals describe
        and do not test, because the clusters came from the same data. They need three rivers.
        """
        values = self._basis.profiles
        if isinstance(self._basis, Pattern):
            logs = self._basis.log_catch
            values = logs.sub(logs.mean(axis=1), axis=0).div(logs.std(axis=1), axis=0)
        clustered = values.set_axis(pd.Index(self.members["cluster"]))
        table = clustered.stack().groupby(level=[0, 1]).agg(["mean", "sem", "count"])
        freedom = (table["count"] - 1).where(table["count"] > 2)
        margin = stdtrit(freedom, tails(level)[1]) * table["sem"]
        ends = {"lower": table["mean"] - margin, "upper": table["mean"] + margin}
        return table[["mean"]].assign(**ends, rivers=table["count"]).reset_index()

    @property
    def year_effects(self) -> pd.DataFrame:
        """``year`` and ``effect``: what all rivers shared, on the log10 scale."""
        if not isinstance(self._basis, Pattern):
            raise InputError("Only a scheme by pattern has year effects. Use by='pattern'.")
        return self._basis.year_effects.reset_index()

    def assign(self, new_rivers: pd.DataFrame | Dataset) -> pd.DataFrame:
        """As `Scheme.assign`, with a warning if the clusters are no better than noise."""
        if self.structure == "none":
            warn(
                "The scheme has no structure that can be told from noise, so its clusters may "
                "mean nothing, and the confidence is too high."
            )
        return super().assign(new_rivers)

    def _try_assign(
        self, new_rivers: pd.DataFrame | Dataset
    ) -> tuple[pd.DataFrame, tuple[Skipped, ...]]:
        profiles, skipped = self._describe(new_rivers)
        labels = self.members["cluster"].to_numpy() - 1
        placed = place(self._basis, labels, self._resampled, profiles)
        return placed, tuple(skipped)

    def _describe(self, rivers: pd.DataFrame | Dataset) -> tuple[pd.DataFrame, list[Skipped]]:
        attributes = tuple(map(str, self._basis.profiles.columns))
        return self._basis.describe(self._table(rivers, attributes))

    @property
    def _basis_in_words(self) -> str:
        features, recipe = self._basis.profiles.columns, self.recipe
        if recipe.by == "attributes":
            return f"their attributes ({listed(map(attribute_in_words, features), most=8)})"
        if recipe.by == "timing":
            return f"the timing of their {self._catch_in_words()}"
        return (
            f"the pattern of their {self._catch_in_words()}{' per licence' * recipe.per_licence} "
            f"over {span(features.min(), features.max())}, with the effect of flow "
            f"{'removed' if recipe.remove_flow else 'left in'}"
        )

    @property
    def description(self) -> str:
        return f"{self._heading()} {self._verdict()}"

    def _verdict(self) -> str:
        if self.structure == "untested":
            return "The clusters have not been set against noise."
        if self.structure == "none":
            needed = ", where clusters that overlap need 0.01" if self.p_value <= 0.05 else ""
            return (
                "There is no structure that can be told from noise "
                f"(p = {number(self.p_value, 2)}{needed}), so the clusters may be arbitrary."
            )
        finding = "are clear" if self.structure == "clear" else "overlap, but are more than chance"
        as_good = round(self.p_value * (NOISE_TABLES + 1)) - 1
        favoured = self.evidence["clusters"][self.evidence["favoured"]].item()
        other = f" The evidence favours {favoured} clusters." * (favoured != len(self.clusters))
        if favoured == MOST_CLUSTERS:
            other = f" No number stands out: the best is {favoured}, the most that was tried."
        return (
            f"The clusters {finding}: the mean silhouette is "
            f"{number(self.members['silhouette'].mean(), 2)}, and {as_good or 'none'} of "
            f"{NOISE_TABLES} tables of noise clustered as well.{other}"
        )
