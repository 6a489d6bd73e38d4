"""What the figures of a classification share: names, cluster styles and the axis of a profile."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from catchstats.classify import Scheme
from catchstats.classify.attributes import attribute_in_words
from catchstats.classify.timing import MONTHS
from catchstats.classify.tree_scheme import TreeScheme
from catchstats.foundation.errors import InputError
from catchstats.plots.theme import MARKERS, PALETTE, shorten, year_axis

Names = Mapping[str, str] | None
#: The most rivers whose names fit down a page.
MOST_NAMES = 100
PROFILE_UNITS = {
    "pattern": "Residual (log10 catch)",
    "timing": "Share of the catch",
    "attributes": "Standard deviations from the mean",
}


def with_tree(scheme: Scheme) -> TreeScheme:
    if not isinstance(scheme, TreeScheme):
        raise InputError(
            "This plot needs a scheme by pattern, timing or attributes. "
            "Draw Elliott's bands with cs.plots.elliott_bands."
        )
    return scheme


def named(rivers: Iterable[object], names: Names) -> list[str]:
    return [shorten((names or {}).get(str(river), str(river)), 24) for river in rivers]


def colour(cluster: int) -> str:
    return PALETTE[(cluster - 1) % len(PALETTE)]


def marker(cluster: int) -> str:
    return MARKERS[(cluster - 1 + (cluster - 1) // len(PALETTE)) % len(MARKERS)]


def places(features: pd.Index) -> np.ndarray:
    """Where years, months or attributes stand along the bottom."""
    return np.arange(len(features)) if features.name == "attribute" else features.to_numpy(float)


def feature_axis(axes: Axes, features: pd.Index, most_years: int = 4) -> None:
    if features.name == "year":
        year_axis(axes, most_years)
    elif features.name == "month":
        axes.set_xticks(places(features), [MONTHS[month - 1][0] for month in features])
    else:
        words = [shorten(attribute_in_words(name), 24) for name in features]
        axes.set_xticks(
            places(features), words, rotation=50, ha="right", rotation_mode="anchor", size=7
        )


def label_points(
    axes: Axes, points: np.ndarray, texts: Sequence[str], **style: object
) -> list[int]:
    """Label points in turn, passing over any whose label would cover an earlier one.

    Returns the places of those that were labelled.
    """
    figure = axes.get_figure(root=True)
    assert figure is not None
    figure.draw_without_rendering()
    taken = [text.get_window_extent() for text in axes.texts]
    frame, labelled = axes.get_window_extent(), []
    for place, (point, text) in enumerate(zip(points, texts, strict=True)):
        outward = -4 if point[0] < 0 else 4
        for across, up in [(outward, 2), (outward, -8), (-outward, 2), (-outward, -8)]:
            note = axes.annotate(
                text,
                tuple(point),
                (across, up),
                textcoords="offset points",
                ha="left" if across > 0 else "right",
                size=7,
                in_layout=False,
            )
            note.set(**style)
            box = note.get_window_extent().padded(figure.dpi / 72)
            if not box.count_overlaps(taken) and frame.x0 <= box.x0 and box.x1 <= frame.x1:
                taken.append(box)
                labelled.append(place)
                break
            note.remove()
    return labelled
