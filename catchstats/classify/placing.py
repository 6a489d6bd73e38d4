"""A dataset's rivers in their classes: those of its pinned scheme, or of one built for it."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from catchstats.classify.attributes import attribute_in_words
from catchstats.classify.building import build_scheme
from catchstats.classify.saved import load_scheme
from catchstats.classify.scheme import Scheme
from catchstats.foundation.errors import InputError
from catchstats.foundation.results import Skipped
from catchstats.inputs.dataset import Dataset


class UnclassifiableError(InputError):
    """The dataset has too little for any classification that its settings allow."""


@dataclass(frozen=True, eq=False)
class Placing:
    """`rivers` has ``river``, ``cluster``, ``assigned``, ``fits`` and ``firmness``.

    Firmness is a member's stability, or an assigned river's confidence. `pin_too_late` says that
    the pinned scheme was passed over, because it rests on years after the dataset's own.
    """

    scheme: Scheme
    pinned: bool
    pin_too_late: bool
    rivers: pd.DataFrame
    skipped: tuple[Skipped, ...]


def place_rivers(data: Dataset) -> Placing:
    """Members keep their clusters. A pinned scheme takes in the rivers that it lacks."""
    pin = data.setting("class_scheme")
    saved = load_scheme((data.folder or Path()) / pin) if pin else None
    too_late = saved is not None and saved.recipe.last_year > (data.year or math.inf)
    scheme = _build(data) if saved is None or too_late else saved
    members = scheme.members.astype({"river": str})
    members = members[members["river"].isin(data.rivers["river"])]
    parts = [members.assign(assigned=False, fits=True, firmness=members["stability"])]
    skipped = scheme.skipped
    new = set(data.rivers["river"]) - set(members["river"])
    if scheme is saved and new:
        try:
            placed, skipped = scheme._try_assign(data)
        except InputError as error:
            raise InputError(f"{pin} cannot be applied to this dataset. {error}") from error
        placed = placed[placed["river"].isin(new)]
        parts += [placed.assign(assigned=True, firmness=placed["confidence"])] * (len(placed) > 0)
    rivers = pd.concat(parts, ignore_index=True)[
        ["river", "cluster", "assigned", "fits", "firmness"]
    ]
    reasons = {
        entry.river: re.sub(r"\w+_\w+", lambda name: attribute_in_words(name[0]), entry.reason)
        for entry in skipped
    }
    unplaced = sorted(new - set(rivers["river"]))
    lacking = "has no catch of the kind that the classes rest on"
    named = tuple(Skipped(river, reasons.get(river, lacking)) for river in unplaced)
    return Placing(scheme, scheme is saved, too_late, rivers, named)


def _build(data: Dataset) -> Scheme:
    chosen = data.setting("class_by")
    problems = []
    for by in ["pattern", "attributes"] if chosen == "best_available" else [chosen]:
        try:
            return build_scheme(data, by=by)
        except InputError as error:
            problems.append(str(error))
    if chosen != "best_available" or data.setting("class_count"):
        raise UnclassifiableError(problems[0])
    raise UnclassifiableError(
        f"Four rivers with {data.setting('class_minimum_years')} years of catches, or with "
        "habitat, biology or other attributes, would bring it in."
    )
