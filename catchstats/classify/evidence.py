"""How many clusters there are, whether there are any, and how firm they are."""

from functools import partial

import numpy as np
import pandas as pd
from scipy.spatial.distance import pdist, squareform

from catchstats.classify.basis import Basis, Floats, Labels, one_cloud
from catchstats.classify.recipe import Recipe
from catchstats.classify.trees import cut, grow, renumbered, silhouettes
from catchstats.foundation.draws import generator
from catchstats.foundation.parallel import map_parallel

MOST_CLUSTERS = 12
NOISE_TABLES = 99
#: The mean silhouette above which clusters are called clear.
_CLEAR_SILHOUETTE = 0.5
_FEWEST_IN_A_HALF = 3
#: In a large cluster, halves with a lower silhouette can beat noise and yet be unstable.
_LEAST_SPLIT_SILHOUETTE = 0.2
#: A cluster with a smaller share of the rivers is a few outliers.
_LEAST_SHARE = 0.05


def structure(p_value: float, silhouette: float) -> str:
    """Overlapping clusters must beat every table of noise, and well-separated ones 95%."""
    if np.isnan(p_value):
        return "untested"
    if silhouette > _CLEAR_SILHOUETTE and p_value <= 0.05:
        return "clear"
    return "weak" if p_value <= 1 / (NOISE_TABLES + 1) else "none"


def weigh(
    basis: Basis, tree: Floats, distances: Floats, recipe: Recipe
) -> tuple[pd.DataFrame, float]:
    """The table of `TreeScheme.evidence`, and the chance that noise would cluster as well.

    The statistic is the largest standardised silhouette over all cuts, so that the p-value
    allows for the number of clusters having been chosen.
    """
    counts = range(2, min(MOST_CLUSTERS, len(distances) * 2 // 3) + 1)
    observed, divides = _scores(tree, distances, counts)
    best = counts[np.lexsort((-observed, -divides))[0]]
    lower = upper = p_value = np.nan
    if recipe.resamples:
        work = partial(_noise_scores, basis, recipe, counts)
        noise = np.array(map_parallel(work, range(NOISE_TABLES), "Comparing with noise"))
        lower, upper = np.quantile(noise, [0.025, 0.975], axis=0)
        every = np.vstack([observed, noise])
        standard = (every - every.mean(axis=0)) / np.maximum(every.std(axis=0), 1e-9)
        strongest = standard[0, divides > 0].max(initial=-np.inf)
        p_value = (1 + np.sum(standard[1:].max(axis=1) >= strongest)) / len(every)
    while best + 1 in counts and _splits(basis, tree, best, recipe.seed):
        best += 1
    curve = {
        "clusters": counts,
        "silhouette": observed,
        "noise_lower": lower,
        "noise_upper": upper,
        "divides": divides > 0,
        "favoured": np.array(counts) == best,
    }
    return pd.DataFrame(curve), float(p_value)


def _scores(tree: Floats, distances: Floats, counts: range) -> Floats:
    """Each cut's mean silhouette, and whether it does more than set outliers apart.

    It does if two of its clusters are neither tiny nor much looser than the rest.
    """
    scores = []
    for count in counts:
        labels = cut(tree, count)
        widths, sizes = silhouettes(distances, labels), np.bincount(labels)
        large = sizes >= max(2, _LEAST_SHARE * len(labels))
        coherent = np.bincount(labels, widths) / sizes >= widths.mean() / 2
        scores.append((widths.mean(), np.sum(large & coherent) >= 2))
    return np.array(scores).T


def _noise_scores(basis: Basis, recipe: Recipe, counts: range, draw: int) -> Floats:
    pairwise = basis.pairwise(basis.unstructured(generator(recipe.seed, "noise", draw)))
    return _scores(grow(pairwise, recipe.linkage), squareform(pairwise, checks=False), counts)[0]


def _splits(basis: Basis, tree: Floats, clusters: int, seed: int) -> bool:
    """Whether the next cut divides a cluster more cleanly than any single cloud is divided.

    The mean silhouette alone merges two distinct clusters if a third lies far from both.
    """
    coarse, fine = cut(tree, clusters), cut(tree, clusters + 1)
    parent = next(label for label in range(clusters) if np.ptp(fine[coarse == label]))
    halves = np.unique(fine[coarse == parent], return_inverse=True)[1]
    if np.bincount(halves).min() < _FEWEST_IN_A_HALF:
        return False
    points = basis.flattened(basis.points(basis.profiles))[coarse == parent]
    observed = silhouettes(squareform(pdist(points)), halves).mean()
    random = generator(seed, "split", clusters)
    clouds = (pdist(one_cloud(points, random)) for _ in range(NOISE_TABLES))
    return observed >= _LEAST_SPLIT_SILHOUETTE and all(
        silhouettes(squareform(cloud), cut(grow(cloud, "ward"), 2)).mean() < observed
        for cloud in clouds
    )


def _recluster(basis: Basis, recipe: Recipe, labels: Labels, draw: int) -> Labels:
    points = basis.resampled(generator(recipe.seed, "stability", draw))
    return renumbered(cut(grow(basis.pairwise(points), recipe.linkage), labels.max() + 1), labels)


def subsample_clusters(distances: Floats, labels: Labels, recipe: Recipe, draws: int) -> Labels:
    """Draws by rivers: the clusters that some of the members give, the rest joining their nearest.

    Each draw keeps half of each cluster, since halves vary about as much as fresh samples would.
    """
    random, found = generator(recipe.seed, "subsample"), []
    clusters = [np.flatnonzero(labels == label) for label in range(labels.max() + 1)]
    for _ in range(draws):
        kept = np.concatenate(
            [random.permutation(rows)[: (len(rows) + 1) // 2] for rows in clusters]
        )
        pairwise = squareform(distances[np.ix_(kept, kept)], checks=False)
        again = cut(grow(pairwise, recipe.linkage), len(clusters))
        everyone = again[distances[:, kept].argmin(axis=1)]
        everyone[kept] = again
        found.append(renumbered(everyone, labels))
    return np.array(found, dtype=np.intp).reshape(-1, len(labels))


def resample_clusters(basis: Basis, labels: Labels, recipe: Recipe) -> Labels:
    """Resamples by rivers: the cluster that each river falls in when all is done again."""
    work = partial(_recluster, basis, recipe, labels)
    found = map_parallel(work, range(recipe.resamples), "Resampling")
    return np.array(found, dtype=np.intp).reshape(-1, len(labels))
