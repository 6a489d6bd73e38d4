"""Grow a tree of rivers, cut it, and score the cut."""

import numpy as np
from scipy.cluster.hierarchy import linkage
from scipy.optimize import linear_sum_assignment

from catchstats.classify.basis import Floats, Labels


def grow(pairwise: Floats, method: str) -> Floats:
    """scipy's linkage matrix. Ward's method is R's ``ward.D2``."""
    return linkage(pairwise, method)


def cut(tree: Floats, clusters: int) -> Labels:
    """Exactly `clusters` groups, as R's ``cutree`` gives, numbered from 0 in order of size.

    scipy's ``fcluster`` gives fewer groups where heights tie, and its ``cut_tree`` is too slow to
    call a thousand times.
    """
    rivers = len(tree) + 1
    joins = tree[: rivers - clusters, :2].astype(np.intp)
    top = np.arange(rivers + len(joins))
    top[joins] = rivers + np.arange(len(joins))[:, None]
    for _ in range(rivers.bit_length()):  # Each pass doubles how far up the tree a node looks.
        top = top[top]
    _, first, labels, sizes = np.unique(
        top[:rivers], return_index=True, return_inverse=True, return_counts=True
    )
    return np.argsort(np.lexsort((first, -sizes)))[labels]


def membership(labels: Labels, clusters: int | None = None) -> Floats:
    """Rivers by clusters, with 1 where the river is a member."""
    return np.eye(clusters or labels.max() + 1)[labels]


def silhouettes(distances: Floats, labels: Labels) -> Floats:
    """Each river's silhouette (Rousseeuw 1987); 0 for a river alone in its cluster.

    These are scikit-learn's values, without the checks on its input that would take most of the
    time in the thousand calls that the test for structure makes.
    """
    inside = membership(labels)
    sizes, totals = inside.sum(axis=0), distances @ inside
    own = np.sum(totals * inside, axis=1) / np.maximum(sizes[labels] - 1, 1)
    nearest = np.where(inside, np.inf, totals / sizes).min(axis=1)
    widths = (nearest - own) / np.maximum(np.maximum(own, nearest), 1e-12)
    return np.where(sizes[labels] > 1, widths, 0.0)


def renumbered(labels: Labels, like: Labels) -> Labels:
    """Another cut into as many clusters, numbered to agree with `like` as far as it can."""
    shared = membership(labels).T @ membership(like, max(labels.max(), like.max()) + 1)
    return linear_sum_assignment(shared, maximize=True)[1][labels]
