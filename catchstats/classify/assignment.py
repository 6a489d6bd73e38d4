"""Place rivers in clusters that already exist."""

import numpy as np
import pandas as pd
from scipy.special import logsumexp, softmax, stdtrit

from catchstats.classify.basis import Basis, Floats, Labels, Mask
from catchstats.classify.trees import membership

COLUMNS = ("river", "cluster", "confidence", "fits", "runner_up", "runner_up_confidence", "nearest")
_NEAREST = 3
#: The share of a cluster's own kind that should be found to fit it.
_FIT_LEVEL = 0.99
#: However loose the clusters, no more than this share of rivers of pure noise may fit one.
_MOST_STRANGERS = 0.25
#: A resample of years has the sample's noise and its own as well, so resamples alone give too
#: little confidence, and the one clustering too much. benchmarks/river_assignment.py checks this.
_RESAMPLED_WEIGHT = 1 / 3
#: The values tried for the logarithm of a new river's noise, as a multiple of the members'.
_LOG_NOISE = np.linspace(-2, 5, 57)


def place(basis: Basis, labels: Labels, resampled: Labels, profiles: pd.DataFrame) -> pd.DataFrame:
    """The table that `Scheme.assign` returns. Each river is judged alone, on its own years."""
    members, points = basis.points(basis.profiles), basis.points(profiles)
    all_centres = _centres(members, np.vstack([labels, resampled]))
    weights = np.ones(len(all_centres))
    if not basis.precise:
        weights[0] = max(len(resampled), 1) * (1 / _RESAMPLED_WEIGHT - 1)
    weights /= weights.sum()
    sizes = np.bincount(labels)
    rows = {}
    windows, window_of = np.unique(~np.isnan(points), axis=0, return_inverse=True)
    for window, known in enumerate(windows):
        whitener = basis.whitener(all_centres[0], labels, known)
        means = all_centres[..., known] @ whitener
        limits = np.minimum(
            _member_limits(basis, members[:, known], labels),
            _chance_limit(basis, members[:, known], labels),
        )
        for row in np.flatnonzero(window_of == window).tolist():
            point = points[row, known]
            distances = basis.distances(point[None], members[:, known])[0]
            mean_distances = distances @ membership(labels) / sizes
            chances = weights @ _chances(basis, point @ whitener, means, sizes)
            first, second = np.lexsort((mean_distances, -chances))[:2]
            fits = bool(basis.evened(mean_distances)[first] <= limits[first])
            rows[row] = (
                *(profiles.index[row], first + 1, min(chances[first], 1.0), fits),
                *(second + 1, chances[second], nearest_members(basis.profiles.index, distances)),
            )
    return pd.DataFrame([rows[row] for row in range(len(points))], columns=list(COLUMNS))


def nearest_members(members: pd.Index, distances: Floats) -> str:
    return "; ".join(map(str, members[np.argsort(distances, kind="stable")[:_NEAREST]]))


def _centres(members: Floats, partitions: Labels) -> Floats:
    """Partitions by clusters by features: the mean of the members that have the feature."""
    inside = membership(partitions).transpose(0, 2, 1)
    return inside @ np.nan_to_num(members) / np.maximum(inside @ ~np.isnan(members), 1)


def _chances(basis: Basis, point: Floats, means: Floats, sizes: Labels) -> Floats:
    """The probability of each cluster, under each clustering.

    In whitened units a river is ``strength * mean + noise``. The strength is normal about 1. The
    noise is normal, with the river's own unknown variance plus that of the cluster's mean. That
    variance has a heavy-tailed prior (Student's t on its logarithm, with 2 degrees of freedom), so
    that the river's own record soon overrules it.
    """
    strength_spread = basis.strength_spread
    log_prior = -1.5 * np.log1p((_LOG_NOISE / basis.noise_spread) ** 2 / 2)
    departure = point - means
    squares, along, length = (
        np.sum(a * b, axis=-1)[..., None]
        for a, b in [(departure, departure), (departure, means), (means, means)]
    )
    across = np.exp(2 * _LOG_NOISE) + 1 / sizes[:, None]
    lengthwise = across + strength_spread**2 * length
    deviance = (
        (squares - strength_spread**2 * along**2 / lengthwise) / across
        + (len(point) - 1) * np.log(across)
        + np.log(lengthwise)
    )
    return softmax(logsumexp(log_prior - deviance / 2, axis=-1), axis=-1)


def _member_limits(basis: Basis, members: Floats, labels: Labels) -> Floats:
    """The furthest that a river can lie from each cluster and fit it, on the evened scale.

    It is a prediction limit from each member's mean distance to the rest of its cluster, on the
    same years. A river alone in its cluster has no such distance, and borrows the others'.
    """
    present: Mask = np.sum(~np.isnan(members), axis=1) > 0
    inside = membership(labels) * present[:, None]
    sizes = inside.sum(axis=0)
    distances = basis.distances(members, members)
    np.fill_diagonal(distances, 0)
    accompanied = present & (sizes[labels] > 1)
    if not accompanied.any():
        return np.full(len(sizes), basis.evened(distances[distances > 0].min(initial=1) / 2))
    labels, inside = labels[accompanied], inside[accompanied]
    totals = np.sum((distances[accompanied][:, accompanied] @ inside) * inside, axis=1)
    own = basis.evened(totals / (sizes[labels] - 1))
    typical = np.where(sizes > 1, own @ inside / np.maximum(sizes, 1), own.mean())
    freedom = len(own) - np.sum(sizes > 1)
    spread = np.sqrt(np.sum((own - typical[labels]) ** 2) / freedom)
    margin = stdtrit(freedom, _FIT_LEVEL) * spread * np.sqrt(1 + 1 / np.maximum(sizes, 1))
    return typical + margin


def _chance_limit(basis: Basis, members: Floats, labels: Labels) -> float:
    """How near a river of pure noise often comes to its nearest cluster, on the evened scale."""
    strangers = basis.strangers(members.shape[1])
    if not len(strangers):
        return np.inf
    distances = basis.distances(strangers, members) @ membership(labels) / np.bincount(labels)
    return float(np.quantile(basis.evened(distances.min(axis=1)), _MOST_STRANGERS))
