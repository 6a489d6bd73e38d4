"""Build a classification."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.spatial.distance import squareform

from catchstats.classify import datasets
from catchstats.classify.attributes import Attributes, read_attributes
from catchstats.classify.basis import Basis
from catchstats.classify.elliott import BandScheme
from catchstats.classify.evidence import resample_clusters, subsample_clusters, weigh
from catchstats.classify.options import choose_recipe, require_whole
from catchstats.classify.pattern import Pattern
from catchstats.classify.recipe import Recipe
from catchstats.classify.records import Records, usable_records, zero_shares
from catchstats.classify.scheme import Scheme, cluster_table
from catchstats.classify.tables import refuse_too_few
from catchstats.classify.timing import Timing
from catchstats.classify.tree_scheme import TreeScheme
from catchstats.classify.trees import cut, grow, membership, silhouettes
from catchstats.foundation.errors import InputError, warn
from catchstats.foundation.results import Skipped, warn_skipped
from catchstats.foundation.wording import listed, percent
from catchstats.inputs.assumptions import default
from catchstats.inputs.dataset import Dataset

FEWEST_RIVERS = 4
_KEPT_RESAMPLES = 30
_MOST_UNMATCHED = 0.1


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
        The table may instead have a column of catches for each year.
        ``"timing"`` (``river, year, month, catch``): each month's share of the catch.
        ``"attributes"`` (``river`` and columns of numbers): what the river is like.
        ``"elliott"`` (``river, year, catch``): fixed bands of mean catch and its variability.
    clusters
        How many. By default, the number from 2 to 12 with the highest silhouette, or more where
        one of those clusters itself falls clearly in two.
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
        For each river's stability; 200 by default. With 0 a tree is grown and cut, but neither
        resampled nor set against noise, which is much quicker.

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
    recipe = choose_recipe(rivers, given)
    named = {counted} if isinstance(counted, str) else set(map(str, counted))
    counted_rivers = set(named)
    if isinstance(rivers, Dataset):
        table = datasets.table_for(rivers, recipe)
        counted_rivers |= set(rivers.counts["river"])
        if recipe.by == "pattern" and "per_licence" not in given:
            recipe = replace(recipe, per_licence=datasets.has_licences(table))
        if recipe.by != "elliott" and clusters is None:
            clusters = rivers.setting("class_count")
    else:
        table = rivers
    scheme: Scheme
    if recipe.by != "elliott":
        scheme = _tree_scheme(table, recipe, clusters, counted_rivers)
    elif clusters is None:
        scheme = BandScheme._build(table, recipe, counted_rivers)
    else:
        raise InputError("Elliott's bands are fixed, so clusters cannot be chosen. Leave it out.")
    if unknown := sorted(named - set(map(str, table["river"]))):
        note = f"The table lacks {listed(unknown, most=8)}, named as having a counter."
        return replace(scheme, notes=(*scheme.notes, note))
    return scheme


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
        if (unmatched := basis.unmatched_share()) > _MOST_UNMATCHED:
            notes.append(
                f"{percent(unmatched)} of pairs of rivers have under {recipe.minimum_years} years "
                "in common, and count as unrelated. So the clusters partly follow the years in "
                "which each river was fished."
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
        require_whole("clusters", clusters, 2, len(basis.profiles) - 1)
    pairwise = basis.pairwise(basis.points(basis.profiles))
    tree, distances = grow(pairwise, recipe.linkage), squareform(pairwise)
    evidence, p_value = weigh(basis, tree, distances, recipe)
    labels = cut(tree, int(clusters or evidence["clusters"][evidence["favoured"]].item()))
    resampled = resample_clusters(basis, labels, recipe)
    alternatives = resampled[:_KEPT_RESAMPLES]
    if basis.precise:
        alternatives = subsample_clusters(distances, labels, recipe, len(alternatives))
    members = pd.DataFrame(
        {
            "river": basis.profiles.index,
            "cluster": labels + 1,
            "stability": np.mean(resampled == labels, axis=0) if recipe.resamples else np.nan,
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
        replace(recipe, last_year=basis.last_year),
        tree,
        evidence,
        p_value,
        basis,
        alternatives,
    )
