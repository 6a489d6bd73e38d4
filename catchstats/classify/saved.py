"""A scheme as JSON, and back."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.cluster.hierarchy import is_valid_linkage

from catchstats.classify.attributes import Attributes
from catchstats.classify.basis import Basis
from catchstats.classify.elliott import BandScheme
from catchstats.classify.pattern import Pattern
from catchstats.classify.recipe import Recipe
from catchstats.classify.scheme import Scheme
from catchstats.classify.timing import Timing
from catchstats.classify.tree_scheme import TreeScheme
from catchstats.foundation.errors import InputError
from catchstats.foundation.results import Skipped
from catchstats.foundation.saving import write_saved
from catchstats.loading import load

FORMAT = 1
_EVIDENCE = {"clusters": int, "noise_lower": float, "noise_upper": float, "favoured": bool}


def save(scheme: Scheme, path: str | Path) -> None:
    content = {
        "recipe": asdict(scheme.recipe),
        "members": scheme.members.to_dict("list"),
        "clusters": scheme.clusters.to_dict("list"),
        "skipped": [asdict(entry) for entry in scheme.skipped],
        "notes": scheme.notes,
    }
    if isinstance(scheme, BandScheme):
        content["years"] = scheme.years
    elif isinstance(scheme, TreeScheme):
        content |= {
            "tree": scheme.tree,
            "evidence": scheme.evidence.to_dict("list"),
            "p_value": scheme.p_value,
            "resampled": scheme._resampled,
            "features": list(scheme._basis.profiles.columns),
            "profiles": scheme._basis.profiles.to_numpy(),
            "learned": _learned(scheme._basis),
        }
    write_saved(path, "classification", FORMAT, content)


def load_scheme(path: str | Path) -> Scheme:
    """As ``cs.load``, but refusing anything other than a classification."""
    scheme = load(path)
    if not isinstance(scheme, Scheme):
        raise InputError(f"{path}: is not a classification. Expected a file from scheme.save.")
    return scheme


def _learned(basis: Basis) -> dict[str, Any]:
    if isinstance(basis, Pattern):
        return {"log_catch": basis.log_catch.to_numpy(), "year_effects": list(basis.year_effects)}
    if isinstance(basis, Attributes):
        return {"means": list(basis.means), "deviations": list(basis.deviations)}
    return {}


def restore(content: dict[str, Any], format_version: int) -> Scheme:
    """The scheme that `save` wrote."""
    recipe, members = Recipe(**content["recipe"]), pd.DataFrame(content["members"])
    clusters = pd.DataFrame(content["clusters"]).astype({"stability": float})
    counted = pd.Series(content["clusters"]["counted_river"], dtype=object)
    shared = (
        members.astype({"river": members["river"].dtype, "cluster": int, "stability": float}),
        clusters.assign(counted_river=counted.where(counted.notna(), np.nan)),
        tuple(Skipped(**entry) for entry in content["skipped"]),
        tuple(content["notes"]),
        recipe,
    )
    if set(members["cluster"]) != set(clusters["cluster"]):
        raise ValueError("its members and its clusters disagree")
    if recipe.by == "elliott":
        return BandScheme(*shared, tuple(map(int, content["years"])))
    tree = np.array(content["tree"], float)
    resampled = np.array(content["resampled"], np.intp).reshape(-1, len(members))
    numbers = set(range(len(clusters)))
    if not (
        is_valid_linkage(tree)
        and len(tree) + 1 == len(members)
        and all(set(labels) == numbers for labels in [members["cluster"] - 1, *resampled])
    ):
        raise ValueError("its tree and its members disagree")
    basis = _basis(content, recipe, pd.Index(members["river"]))
    evidence = pd.DataFrame(content["evidence"]).astype(_EVIDENCE)
    p_value = float(np.array(content["p_value"], dtype=float))
    return TreeScheme(*shared, tree, evidence, p_value, basis, resampled)


def _basis(content: dict[str, Any], recipe: Recipe, rivers: pd.Index) -> Basis:
    feature = {"pattern": "year", "timing": "month", "attributes": "attribute"}[recipe.by]
    features, learned = pd.Index(content["features"], name=feature), content["learned"]

    def table(values: list) -> pd.DataFrame:
        return pd.DataFrame(np.array(values, dtype=float), rivers, features)

    def series(name: str) -> pd.Series:
        return pd.Series([float(value) for value in learned[name]], features)

    profiles = table(content["profiles"])
    if recipe.by == "timing":
        return Timing(profiles, monthly=pd.DataFrame())  # Only building resamples the catches.
    if recipe.by == "attributes":
        return Attributes(profiles, series("means"), series("deviations"))
    return Pattern(
        profiles,
        table(learned["log_catch"]),
        series("year_effects").rename("effect"),
        recipe.remove_flow,
        recipe.per_licence,
        recipe.minimum_years,
    )
