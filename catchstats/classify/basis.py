"""What a clustering needs to know about the way that its rivers are described."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.linalg import orth
from scipy.spatial.distance import cdist, pdist

from catchstats.foundation.results import Skipped

Floats = NDArray[np.float64]
Labels = NDArray[np.intp]
Mask = NDArray[np.bool_]


def one_cloud(points: Floats, random: np.random.Generator) -> Floats:
    """As many points, with exactly the same spread along each principal axis, and no groups.

    They are uniform along the axes, which is the cloud most easily mistaken for clusters
    (Tibshirani, Walther and Hastie 2001).
    """
    middle = points.mean(axis=0)
    _, spreads, axes = np.linalg.svd(points - middle, full_matrices=False)
    cloud = random.uniform(size=(len(points), len(spreads)))
    return middle + np.linalg.qr(cloud - cloud.mean(axis=0)).Q * spreads @ axes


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
    #: How far the logarithm of a river's noise is expected to differ from the members'.
    noise_spread: ClassVar[float] = 0.2
    #: Whether profiles are known so well that a cluster's place depends more on which rivers
    #: happen to be its members than on the years that were seen.
    precise: ClassVar[bool] = False

    @abstractmethod
    def describe(self, table: pd.DataFrame) -> tuple[pd.DataFrame, list[Skipped]]:
        """New rivers' profiles, from what is stored, and the rivers that cannot have one."""

    @abstractmethod
    def in_words(self, inside: Mask) -> str:
        """What sets a group of members apart."""

    @property
    def last_year(self) -> int:
        """The latest year that was learned from, or 0 where there are no years."""
        return 0

    def resampled(self, random: np.random.Generator) -> Floats:
        """The members' points, on years or attributes drawn with replacement."""
        points = self.points(self.profiles)
        return points[:, random.integers(points.shape[1], size=points.shape[1])]

    def points(self, profiles: pd.DataFrame) -> Floats:
        return profiles.to_numpy(dtype=float)

    def flattened(self, points: Floats) -> Floats:
        """Points without gaps, whose straight-line distances rank as `distances` do."""
        return points

    def pairwise(self, points: Floats) -> Floats:
        """Distances between every pair, in scipy's condensed order."""
        return pdist(points)

    def distances(self, points: Floats, others: Floats) -> Floats:
        return cdist(points, others)

    def evened(self, distances: Floats) -> Floats:
        """Distances on a scale where tight and loose clusters spread alike."""
        return np.log(np.maximum(distances, 1e-9))

    def unstructured(self, random: np.random.Generator) -> Floats:
        """Points like the members', with no groups in them."""
        return one_cloud(self.points(self.profiles), random)

    def strangers(self, features: int) -> Floats:
        """Rivers of pure noise, where there is such a thing: a river can have any attributes."""
        return np.empty((0, features))

    def whitener(self, centres: Floats, labels: Labels, known: Mask) -> Floats:
        """A matrix that turns departures from a cluster's centre into standard ones.

        Only the directions in which centres differ can tell clusters apart. The unit is the
        members' scatter along the line to the nearest other centre.
        """
        points = self.points(self.profiles)
        distances = cdist(points, centres)
        distances[np.arange(len(labels)), labels] = np.inf
        lines = centres[distances.argmin(axis=1)] - centres[labels]
        lines /= np.maximum(np.linalg.norm(lines, axis=1, keepdims=True), 1e-12)
        along = np.sum((points - centres[labels]) * lines, axis=1)
        return orth((centres - centres[0]).T) / np.sqrt(self._noise_variance(along, len(centres)))

    def _noise_variance(self, departures: Floats, clusters: int) -> float:
        """Never nothing, even where every member of a cluster is the same."""
        within = np.nanmean(departures**2) * len(departures) / max(len(departures) - clusters, 1)
        overall = np.nanmean(np.nanvar(self.points(self.profiles), axis=0))
        return float(max(within, 1e-3 * overall))
