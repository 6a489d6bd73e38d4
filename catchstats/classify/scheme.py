"""What every classification offers: its members, its classes, and a place for a new river."""

from abc import abstractmethod
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from catchstats.classify.datasets import table_for
from catchstats.classify.recipe import Recipe
from catchstats.foundation.errors import InputError
from catchstats.foundation.results import Result, Skipped, skipped_sentences, warn_skipped
from catchstats.foundation.wording import counted, label
from catchstats.inputs.dataset import Dataset


@dataclass(frozen=True, repr=False, eq=False)
class Scheme(Result):
    """A classification of rivers, as `classify_rivers` returns it.

    Attributes
    ----------
    members
        ``river``, ``cluster``, and ``stability``: the share of resamples in which the river stays
        with its cluster.
    clusters
        ``cluster``, ``rivers``, mean ``stability``, ``index_river`` (the most typical member),
        ``counted_river`` (the most typical of those with a counter) and ``description``.
    skipped
        The rivers left out, with the reasons.
    notes
        Cautions about the data.
    recipe
        The options that it was built with.
    """

    members: pd.DataFrame
    clusters: pd.DataFrame
    skipped: tuple[Skipped, ...]
    notes: tuple[str, ...]
    recipe: Recipe

    def assign(self, new_rivers: pd.DataFrame | Dataset) -> pd.DataFrame:
        """Place rivers in the scheme's clusters, which are neither refitted nor renumbered.

        Parameters
        ----------
        new_rivers
            A table with the columns that the scheme was built from, or a dataset. Years that the
            scheme lacks are not used. A river that cannot be placed is named in a warning, or in
            an error if none can.

        Returns
        -------
        ``river``, ``cluster``, ``confidence`` (the probability that it is the right cluster, if
        any is), ``fits`` (False where the river is unlike every cluster), ``runner_up``,
        ``runner_up_confidence``, and the ``nearest`` three members.
        """
        placed, skipped = self._try_assign(new_rivers)
        if placed.empty:
            raise InputError(" ".join(["No river can be assigned.", *skipped_sentences(skipped)]))
        warn_skipped("The assignment", skipped)
        return placed

    @abstractmethod
    def _try_assign(
        self, new_rivers: pd.DataFrame | Dataset
    ) -> tuple[pd.DataFrame, tuple[Skipped, ...]]:
        """As `assign`, but return the rivers that cannot be placed, and do not warn of them."""

    def save(self, path: str | Path) -> None:
        """Write the scheme as versioned JSON, for ``cs.load``. It holds the members' figures."""
        from catchstats.classify.saved import save

        save(self, path)

    @property
    @abstractmethod
    def _basis_in_words(self) -> str:
        """What the rivers were classified by, to follow the word 'by'."""

    @property
    @abstractmethod
    def description(self) -> str:
        """How the rivers were classified, and what was found, in a few sentences."""

    def _table(
        self, rivers: pd.DataFrame | Dataset, attributes: tuple[str, ...] = ()
    ) -> pd.DataFrame:
        return table_for(rivers, self.recipe, attributes) if isinstance(rivers, Dataset) else rivers

    def _catch_in_words(self) -> str:
        recipe = self.recipe
        return f"{label(recipe.species)} {recipe.method} catch".strip()

    def _heading(self) -> str:
        return (
            f"{counted(len(self.members), 'river')} in {counted(len(self.clusters), 'cluster')}, "
            f"by {self._basis_in_words}."
        )

    def _summary(self) -> list[str | pd.DataFrame]:
        return [
            *(["Simulated data."] if self.recipe.simulated else []),
            self.description,
            self.clusters.drop(columns="description").dropna(axis=1, how="all"),
            *(f"Cluster {row.cluster}: {row.description}" for row in self.clusters.itertuples()),
            self.members,
            *self.notes,
            *(f"Left out. {sentence}" for sentence in skipped_sentences(self.skipped)),
        ]


def cluster_table(
    members: pd.DataFrame, remoteness: pd.Series, counted_rivers: set[str], words: dict[int, str]
) -> pd.DataFrame:
    """One row for each cluster. An index river is the member least remote from the others."""
    ranked = members.loc[remoteness.round(12).sort_values(kind="stable").index]
    groups = ranked.groupby("cluster")
    with_counter = ranked[ranked["river"].astype(str).isin(counted_rivers)].groupby("cluster")
    columns = {
        "rivers": groups.size(),
        "stability": groups["stability"].mean(),
        "index_river": groups["river"].first(),
        "counted_river": with_counter["river"].first().astype(object),
        "description": pd.Series(words),
    }
    return pd.DataFrame(columns).rename_axis("cluster").reset_index()
