"""Build a classification, and check it by leaving each river out."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from numbers import Integral

import numpy as np
import pandas as pd
from scipy.spatial.distance import squareform

from catchstats.classify import datasets
from catchstats.classify.assignment import place
from catchstats.classify.attributes import Attributes, read_attributes
from catchstats.classify.basis import Basis, Labels
from catchstats.classify.elliott import BandScheme
from catchstats.classify.evidence import resample_clusters, weigh
from catchstats.classify.pattern import Pattern, Records, usable_records, zero_shares
from catchstats.classify.recipe import LINKAGES, WAYS, Recipe
from catchstats.classify.scheme import Scheme, cluster_table
from catchstats.classify.tables import refuse_too_few
from catchstats.classify.timing import Timing
from catchstats.classify.tree_scheme import TreeScheme
from catchstats.classify.trees import cut, grow, membership, renumbered, silhouettes
from catchstats.foundation.checks import require_share
from catchstats.foundation.errors import InputError, require_choice, warn
from catchstats.foundation.parallel import map_parallel
from catchstats.foundation.results import Skipped, warn_skipped
from catchstats.foundation.wording import listed, percent
from catchstats.inputs.assumptions import default
from catchstats.inputs.dataset import Dataset

FEWEST_RIVERS = 4
#: The rivers in a table were chosen by its user, so only those with little but zeros are refused.
MOST_ZEROS_IN_A_TABLE = 2 / 3
_KEPT_RESAMPLES = 30


def classify_rivers(
    catches: pd.DataFrame | Dataset,
    by: str = "pattern",
    clusters: int | None = None,
    *,
    remove_flow: bool | None = None,
    per_licence: bool | None = None,
    species: str | None = None,
    method: str | None = None,
    counted: Iterable[object] = (),
    linkage: str | None = None,
    minimum_years: int | None = None,
    most_zeros: float | None = None,
    resamples: int = 200,
    seed: int | None = None,
) -> Scheme:
    """Sort rivers into classes.

    Parameters
    ----------
    catches
        A dataset, whose settings then give the defaults, or a table with the columns below.
    by
        ``"pattern"`` (``river, year, catch``): good and bad years against rivers in general.
        ``"timing"`` (``river, year, month, catch``): each month's share of the catch.
        ``"attributes"`` (``river`` and columns of numbers): what the river is like.
        ``"elliott"`` (``river, year, catch``): fixed bands of mean catch and its variability.
    clusters
        How many. By default, the number from 2 to 8 with the highest silhouette.
    remove_flow
        For pattern, first take out each river's response to the column ``flow``.
    per_licence
        For pattern, divide catch by the column ``licences``, as suits nets.
    species, method
        Which of a dataset's catches to use.
    counted
        Rivers with a counter, from which each cluster's ``counted_river`` is chosen.
    linkage
        ``"average"`` (usual for pattern), ``"ward"`` (usual otherwise) or ``"complete"``.
    minimum_years
        The shortest record that is classified or assigned; 5 by default.
    most_zeros
        For pattern, the largest share of a river's years that can be zero: by default a quarter
        in a dataset, and two thirds in a table.
    resamples, seed
        For each river's stability.

    Returns
    -------
    A `TreeScheme` or, for Elliott's bands, a `BandScheme`. A warning names the rivers left out,
    and says so where the rivers have no structure.

    References
    ----------
    Champion, Small, O'Hara and Steel (1998), Environment Agency report W27, chapter 10.

    Examples
    --------
    >>> rivers = pd.DataFrame({
    ...     "river": list("ABCDEF"),
    ...     "length_km": [12, 14, 13, 150, 160, 155],
    ...     "grilse_share": [0.9, 0.91, 0.89, 0.4, 0.42, 0.41],
    ... })
    >>> scheme = classify_rivers(rivers, by="attributes")
    >>> scheme.members["cluster"].tolist()
    [1, 1, 1, 2, 2, 2]
    >>> new = pd.DataFrame({"river": ["G"], "length_km": [157], "grilse_share": [0.41]})
    >>> scheme.assign(new)[["river", "cluster", "fits"]]
      river  cluster  fits
    0     G        2  True
    """
    scheme = build_scheme(
        catches,
        clusters,
        counted,
        by=by,
        remove_flow=remove_flow,
        per_licence=per_licence,
        species=species,
        method=method,
        linkage=linkage,
        minimum_years=minimum_years,
        most_zeros=most_zeros,
        resamples=resamples,
        seed=seed,
    )
    warn_skipped("The classification", scheme.skipped)
    for note in scheme.notes:
        warn(note)
    if isinstance(scheme, TreeScheme) and scheme.structure == "none":
        warn(scheme.description)
    return scheme


def build_scheme(
    rivers: pd.DataFrame | Dataset,
    clusters: int | None = None,
    counted: Iterable[object] = (),
    **options: object,
) -> Scheme:
    """`classify_rivers` without its warnings, for a caller that shows them in its own way."""
    given = {name: value for name, value in options.items() if value is not None}
    recipe = _recipe(rivers, given)
    counted_rivers = {counted} if isinstance(counted, str) else set(map(str, counted))
    table = rivers
    if isinstance(rivers, Dataset):
        table = datasets.table_for(rivers, recipe)
        counted_rivers |= set(rivers.counts["river"])
        if recipe.by == "pattern" and "per_licence" not in given:
            recipe = replace(recipe, per_licence=datasets.has_licences(table))
        if recipe.by != "elliott" and clusters is None:
            clusters = rivers.setting("class_count")
    if recipe.by != "elliott":
        return _tree_scheme(table, recipe, clusters, counted_rivers)
    if clusters is not None:
        raise InputError("Elliott's bands are fixed, so clusters cannot be chosen. Leave it out.")
    return BandScheme._build(table, recipe, counted_rivers)


def _recipe(rivers: pd.DataFrame | Dataset, given: dict) -> Recipe:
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
        most_zeros=setting("class_most_zeros") if from_dataset else MOST_ZEROS_IN_A_TABLE,
        resamples=200,
        seed=setting("seed"),
        simulated=isinstance(rivers, Dataset) and rivers.simulated,
    )
    recipe = replace(recipe, **given)
    require_choice("linkage", recipe.linkage, LINKAGES)
    require_share("most_zeros", recipe.most_zeros)
    _require_whole("minimum_years", recipe.minimum_years, 4)
    _require_whole("resamples", recipe.resamples, 1)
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


def _require_whole(argument: str, value: object, low: int, high: float = np.inf) -> None:
    if not isinstance(value, Integral) or not low <= int(value) <= high:
        upper = "or more" if high == np.inf else f"to {high}"
        raise InputError(f"{argument} is {value!r}. Expected a whole number, {low} {upper}.")


def learn(table: pd.DataFrame, recipe: Recipe) -> tuple[Basis, list[Skipped], list[str]]:
    """How the rivers are described, those left out, and cautions."""
    basis: Basis
    notes: list[str] = []
    if recipe.by == "timing":
        basis, skipped = Timing.learn(table)
    elif recipe.by == "attributes":
        values, skipped, notes = read_attributes(table)
        basis = Attributes.learn(values)
    else:
        read = Records.read(table, remove_flow=recipe.remove_flow, per_licence=recipe.per_licence)
        records, skipped = usable_records(read, recipe.minimum_years, recipe.most_zeros)
        refuse_too_few(len(records.catch), FEWEST_RIVERS, skipped)
        basis, flat = Pattern.learn(
            records, per_licence=recipe.per_licence, minimum_years=recipe.minimum_years
        )
        skipped += flat
        occasional = default("class_most_zeros")
        if len(sparse := records.catch.index[zero_shares(records) > occasional]):
            notes.append(
                f"{listed(sparse, most=8)} caught nothing in more than {percent(occasional)} of "
                "years, which distorts a pattern. Lower most_zeros to leave such rivers out."
            )
    refuse_too_few(len(basis.profiles), FEWEST_RIVERS, skipped)
    if not (basis.profiles.std() > 1e-12).any():
        raise InputError(f"All the rivers have the same {basis.title}, so they cannot be divided.")
    return basis, skipped, notes


def _tree_scheme(
    table: pd.DataFrame, recipe: Recipe, clusters: int | None, counted_rivers: set[str]
) -> TreeScheme:
    basis, skipped, notes = learn(table, recipe)
    if clusters is not None:
        _require_whole("clusters", clusters, 2, len(basis.profiles) - 1)
    evidence = weigh(basis, recipe.linkage, recipe.seed)
    pairwise = basis.pairwise(basis.points(basis.profiles))
    tree, distances = grow(pairwise, recipe.linkage), squareform(pairwise)
    labels = cut(tree, clusters or evidence.best)
    resampled = resample_clusters(basis, recipe.linkage, labels, recipe.resamples, recipe.seed)
    members = pd.DataFrame(
        {
            "river": basis.profiles.index,
            "cluster": labels + 1,
            "stability": np.mean(resampled == labels, axis=0),
            "silhouette": silhouettes(distances, labels),
        }
    )
    remoteness = pd.Series((distances @ membership(labels))[members.index, labels])
    words = {label + 1: basis.in_words(labels == label) for label in range(labels.max() + 1)}
    return TreeScheme(
        members,
        cluster_table(members, remoteness, counted_rivers, words),
        tuple(skipped),
        tuple(notes),
        recipe,
        tree,
        evidence.curve,
        evidence.p_value,
        basis,
        resampled[:_KEPT_RESAMPLES],
    )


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
