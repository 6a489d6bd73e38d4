"""What a clustering needs to know about the way that its rivers are described."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.spatial.distance import cdist, pdist

from catchstats.foundation.results import Skipped

Floats = NDArray[np.float64]
Labels = NDArray[np.intp]
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Basis(ABC):
    """Everything learned from the members, and the geometry in which rivers are compared.

    A profile is what a person would plot for a river. A point is the same thing, placed so that
    distances between points mean what they should. The geometry here is Euclidean.
    """

    profiles: pd.DataFrame

    title: ClassVar[str]
    #: The standard deviation of a river's multiple of its cluster's mean, where size is ignored.
    strength_spread: ClassVar[float] = 0.0

    @abstractmethod
    def describe(self, table: pd.DataFrame) -> tuple[pd.DataFrame, list[Skipped]]:
        """New rivers' profiles, from what is stored, and the rivers that cannot have one."""

    @abstractmethod
    def in_words(self, inside: Mask) -> str:
        """What sets a group of members apart."""

    @abstractmethod
    def resampled(self, random: np.random.Generator) -> Floats:
        """The members' points, as another sample of the same kind might have given them."""

    def points(self, profiles: pd.DataFrame) -> Floats:
        return profiles.to_numpy(dtype=float)

    def pairwise(self, points: Floats) -> Floats:
        """Distances between every pair, in scipy's condensed order."""
        return pdist(points)

    def distances(self, points: Floats, others: Floats) -> Floats:
        return cdist(points, others)

    def evened(self, distances: Floats) -> Floats:
        """Distances on a scale where tight and loose clusters spread alike."""
        return np.log(np.maximum(distances, 1e-9))

    def unstructured(self, random: np.random.Generator) -> Floats:
        """Points with the members' spread and no groups.

        They are uniform along the principal axes, as in Tibshirani, Walther and Hastie (2001).
        """
        points = self.points(self.profiles)
        spreads = np.linalg.svd(points - points.mean(axis=0), compute_uv=False)
        return random.uniform(size=(len(points), len(spreads))) * spreads

    def strangers(self, features: int) -> Floats:
        """Rivers of pure noise, where there is such a thing: a river can have any attributes."""
        return np.empty((0, features))

    def whitener(self, departures: Floats, freedom: int, known: Mask) -> Floats:
        """A matrix that turns departures from a cluster's mean into independent standard ones.

        Their covariance is shrunk towards a sphere, as if by one more river for each dimension.
        """
        size = departures.shape[1]
        variance = self._noise_variance(departures, freedom)
        covariance = (departures.T @ departures + size * variance * np.eye(size)) / (freedom + size)
        return np.linalg.inv(np.linalg.cholesky(covariance)).T

    def _noise_variance(self, departures: Floats, freedom: int) -> float:
        """Never nothing, even where every member of a cluster is the same."""
        within = np.nanmean(departures**2) * len(departures) / max(freedom, 1)
        overall = np.nanmean(np.nanvar(self.points(self.profiles), axis=0))
        return float(max(within if freedom else overall, 1e-3 * overall))
