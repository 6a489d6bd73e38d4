"""Check a scheme by leaving each river out and assigning it back."""

from functools import partial

import pandas as pd

from catchstats.classify.assignment import place
from catchstats.classify.basis import Labels
from catchstats.classify.building import learn
from catchstats.classify.recipe import Recipe
from catchstats.classify.scheme import Scheme
from catchstats.classify.tree_scheme import TreeScheme
from catchstats.classify.trees import cut, grow, renumbered
from catchstats.foundation.errors import InputError
from catchstats.foundation.parallel import map_parallel
from catchstats.foundation.wording import listed
from catchstats.inputs.dataset import Dataset


def _rejoin(table: pd.DataFrame, recipe: Recipe, labels: pd.Series, river: object) -> int:
    """Build without the river, and assign it. Returns 0 where that cannot be done."""
    apart = table["river"].astype(str) == str(river)
    try:
        basis = learn(table[~apart], recipe)[0]
    except InputError:
        return 0
    profile = basis.describe(table[apart])[0]
    tree = grow(basis.pairwise(basis.points(basis.profiles)), recipe.linkage)
    again: Labels = cut(tree, min(labels.max() + 1, len(basis.profiles)))
    placed = place(basis, again, again[None], profile)
    if placed.empty:
        return 0
    numbers = renumbered(again, labels[basis.profiles.index].to_numpy())
    return int(numbers[again == placed.at[0, "cluster"] - 1][0]) + 1


def leave_one_out(scheme: Scheme, catches: pd.DataFrame | Dataset) -> pd.DataFrame:
    """Leave each river out, build the scheme again, and see whether it is assigned back.

    Parameters
    ----------
    scheme
        A scheme by pattern, timing or attributes.
    catches
        The table or dataset that it was built from.

    Returns
    -------
    ``river``, ``cluster``, ``assigned`` and ``rejoins``. The rebuilt clusters are as many as the
    scheme's, and are matched to them by their members.
    """
    if not isinstance(scheme, TreeScheme):
        raise InputError("Elliott's bands do not depend on the other rivers, so all would rejoin.")
    members = scheme.members[["river", "cluster"]]
    table = scheme._table(catches, tuple(map(str, scheme.profiles.columns)))
    if len(absent := members["river"][~members["river"].isin(scheme.profiles_of(table).index)]):
        raise InputError(f"{listed(absent, most=8)}: not usable here. Give the scheme's own table.")
    table = table[table["river"].astype(str).isin(members["river"].astype(str))]
    labels = members.set_index("river")["cluster"] - 1
    work = partial(_rejoin, table, scheme.recipe, labels)
    found = map_parallel(work, members["river"], "Leaving each river out")
    assigned = pd.Series(found, dtype="Int64").replace(0, pd.NA)
    return members.assign(assigned=assigned, rejoins=members["cluster"] == found)
