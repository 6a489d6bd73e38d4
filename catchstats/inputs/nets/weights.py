"""The weight classes of the net return forms (W27 2.3.2 and Appendix 2)."""

import math
import re
from itertools import pairwise

import pandas as pd

KG_PER_POUND = 0.45359237

#: The lower edge of each class, in pounds. The last class is open.
POUND_CLASSES = {"salmon": tuple(range(2, 21)), "sea_trout": tuple(range(1, 11))}
#: W27 gives large fisheries fewer classes. These edges are ours.
WIDE_CLASSES = {"salmon": (2, 4, 6, 8, 10, 14, 20), "sea_trout": (1, 2, 4, 7, 10)}

_POUNDS = r"(\d+(?:\.\d+)?)\s*(?:lbs?)?"
_CLASS = re.compile(
    rf"{_POUNDS}\s*(?:(?:-|–|to)\s*{_POUNDS}|(\+|or over|and over))?", re.IGNORECASE
)


def class_edges(label: str) -> tuple[float, float] | None:
    """A class's edges in pounds, or None where the label is not a class.

    An exact weight belongs to the heavier class, so 10 lb is in 10 to 11.

    >>> class_edges("7 to 8"), class_edges("20+"), class_edges("10")
    ((7.0, 8.0), (20.0, inf), (10.0, 11.0))
    """
    match = _CLASS.fullmatch(label.strip())
    if not match:
        return None
    lower = float(match[1])
    if match[3]:
        return (lower, math.inf) if lower else None
    if match[2]:
        return (lower, float(match[2])) if lower < float(match[2]) else None
    return lower // 1, lower // 1 + 1


def class_label(lower: float, upper: float) -> str:
    """A class as it is stored: '7-8' or '20+'."""
    return f"{lower:g}+" if upper == math.inf else f"{lower:g}-{upper:g}"


def classes(edges: tuple[int, ...]) -> list[tuple[float, float]]:
    """The classes that start at `edges`."""
    return list(pairwise([*edges, math.inf]))


def class_weights_kg(labels: pd.Series) -> pd.DataFrame:
    """Each class's ``lower``, ``upper`` and ``middle``. An open class's middle is its edge."""
    known = {label: class_edges(label) or (math.nan, math.nan) for label in labels.unique()}
    edges = pd.DataFrame(list(known.values()), list(known), ["lower", "upper"], dtype=float)
    edges["middle"] = edges.mean(axis=1).where(edges["upper"] < math.inf, edges["lower"])
    return KG_PER_POUND * edges.loc[labels].set_axis(labels.index)
