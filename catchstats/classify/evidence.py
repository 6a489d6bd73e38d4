"""How many clusters there are, whether there are any, and how firm they are."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from scipy.spatial.distance import squareform

from catchstats.classify.basis import Basis, Floats, Labels
from catchstats.classify.trees import cut, grow, renumbered, silhouettes
from catchstats.foundation.draws import generator
from catchstats.foundation.parallel import map_parallel

MOST_CLUSTERS = 8
NOISE_TABLES = 99
#: Rivers have structure only if they beat every table of noise.
SIGNIFICANCE = 1 / (NOISE_TABLES + 1)


@dataclass(frozen=True, eq=False)
class Evidence:
    """The silhouette of each cut beside that of noise, and the chance that noise does as well."""

    curve: pd.DataFrame
    p_value: float

    @property
    def best(self) -> int:
        """The number of clusters with the highest silhouette, among the cuts that divide."""
        curve = self.curve
        candidates = curve[curve["divides"]] if curve["divides"].any() else curve
        return int(curve.at[candidates["silhouette"].idxmax(), "clusters"])


def _scores(basis: Basis, method: str, counts: range, points: Floats) -> Floats:
    """Each cut's mean silhouette, and whether it does more than set a few outliers apart."""
    pairwise = basis.pairwise(points)
    tree, distances = grow(pairwise, method), squareform(pairwise, checks=False)
    cuts = [cut(tree, count) for count in counts]
    fewest = max(2, 0.05 * len(points))
    widths = [silhouettes(distances, labels).mean() for labels in cuts]
    return np.array([widths, [np.sum(labels == 1) >= fewest for labels in cuts]])


def _noise_scores(basis: Basis, method: str, counts: range, seed: int, draw: int) -> Floats:
    return _scores(basis, method, counts, basis.unstructured(generator(seed, "noise", draw)))[0]


def weigh(basis: Basis, method: str, seed: int) -> Evidence:
    """Set the silhouettes against those of tables with no groups in them.

    The statistic is the largest standardised silhouette over all cuts, so that the p-value
    allows for the number of clusters having been chosen.
    """
    counts = range(2, max(2, min(MOST_CLUSTERS, len(basis.profiles) * 2 // 3)) + 1)
    observed, divides = _scores(basis, method, counts, basis.points(basis.profiles))
    work = partial(_noise_scores, basis, method, counts, seed)
    noise = np.array(map_parallel(work, range(NOISE_TABLES), "Comparing with noise"))
    every = np.vstack([observed, noise])
    standard = (every - every.mean(axis=0)) / np.maximum(every.std(axis=0), 1e-9)
    strongest = standard[0, divides > 0].max(initial=-np.inf)
    curve = {
        "clusters": counts,
        "silhouette": observed,
        "noise_lower": np.quantile(noise, 0.025, axis=0),
        "noise_upper": np.quantile(noise, 0.975, axis=0),
        "divides": divides > 0,
    }
    p_value = (1 + np.sum(standard[1:].max(axis=1) >= strongest)) / len(every)
    return Evidence(pd.DataFrame(curve), float(p_value))


def _recluster(basis: Basis, method: str, labels: Labels, seed: int, draw: int) -> Labels:
    points = basis.resampled(generator(seed, "stability", draw))
    return renumbered(cut(grow(basis.pairwise(points), method), labels.max() + 1), labels)


def resample_clusters(
    basis: Basis, method: str, labels: Labels, resamples: int, seed: int
) -> Labels:
    """Resamples by rivers: the cluster that each river falls in when all is done again."""
    work = partial(_recluster, basis, method, labels, seed)
    return np.array(map_parallel(work, range(resamples), "Resampling"))
