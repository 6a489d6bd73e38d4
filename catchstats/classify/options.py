"""A user's options, checked, and completed from a dataset's settings or the defaults."""

from dataclasses import replace
from numbers import Integral

import numpy as np
import pandas as pd

from catchstats.classify import datasets
from catchstats.classify.recipe import LINKAGES, WAYS, Recipe
from catchstats.foundation.checks import require_share
from catchstats.foundation.errors import InputError, require_choice
from catchstats.inputs.assumptions import default
from catchstats.inputs.dataset import Dataset

#: The rivers in a table were chosen by its user, so only those with little but zeros are refused.
_MOST_ZEROS_IN_A_TABLE = 2 / 3


def choose_recipe(rivers: pd.DataFrame | Dataset, given: dict) -> Recipe:
    """The options given, checked, with defaults for the rest."""
    by = given.get("by", "pattern")
    require_choice("by", by, WAYS)
    from_dataset = isinstance(rivers, Dataset)
    setting = rivers.setting if isinstance(rivers, Dataset) else default
    usual = "average" if by == "pattern" else "ward"
    recipe = Recipe(
        by=by,
        linkage=usual if setting("class_linkage") == "usual" else setting("class_linkage"),
        remove_flow=by == "pattern" and setting("class_remove_flow"),
        per_licence=False,
        minimum_years=setting("class_minimum_years"),
        most_zeros=setting("class_most_zeros") if from_dataset else _MOST_ZEROS_IN_A_TABLE,
        resamples=200,
        seed=setting("seed"),
        simulated=isinstance(rivers, Dataset) and rivers.simulated,
    )
    recipe = replace(recipe, **given)
    require_choice("linkage", recipe.linkage, LINKAGES)
    require_share("most_zeros", recipe.most_zeros)
    require_whole("minimum_years", recipe.minimum_years, 4)
    require_whole("resamples", recipe.resamples, int(by == "elliott"))
    require_whole("seed", recipe.seed, 0)
    if by != "pattern" and (recipe.remove_flow or recipe.per_licence):
        raise InputError(f"Flow and licences apply only by pattern, not by {by}. Leave them out.")
    if isinstance(rivers, Dataset) and by != "attributes":
        species = recipe.species or rivers.setting("class_species")
        method = recipe.method or datasets.main_method(rivers, species)
        return replace(recipe, species=species, method=method)
    if recipe.species or recipe.method:
        raise InputError(
            "species and method choose among a dataset's catches. Leave them out for attributes, "
            "and give a table only the rows that are wanted."
        )
    return recipe


def require_whole(argument: str, value: object, low: int, high: float = np.inf) -> None:
    """Refuse anything but a whole number from `low` to `high`."""
    if not isinstance(value, Integral) or not low <= int(value) <= high:
        upper = "or more" if high == np.inf else f"to {high}"
        raise InputError(f"{argument} is {value!r}. Expected a whole number, {low} {upper}.")
