"""River classes, and each river's catch against its class."""

from dataclasses import dataclass
from functools import partial

import pandas as pd

from catchstats import plots
from catchstats.classify import annual_catches
from catchstats.classify.placing import Placing, UnclassifiableError, place_rivers
from catchstats.classify.standing import against_class
from catchstats.classify.tree_scheme import TreeScheme
from catchstats.foundation.errors import InputError
from catchstats.foundation.wording import counted, label, listed, percent, probability
from catchstats.report import references
from catchstats.report.blocks import Block, Caution, Column, Figure, Paragraph, Table
from catchstats.report.section import Content, Fact, NotAssessedError, Scope, Section, Workings
from catchstats.report.sections.river_classes.annex import class_annex

_METHODS = {
    "pattern": "Rivers are compared on what is left of their log catch once each river's size and "
    "each year's common rise or fall are taken out. Rivers whose good and bad years coincide are "
    "joined into a tree, which is cut into classes (W27 sections 10.4 and 10.5).",
    "timing": "Rivers are compared on each month's share of their catch, by Hellinger distance. "
    "Rivers with like seasons are joined into a tree, which is cut into classes.",
    "attributes": "Rivers are compared on the principal components of their standardised "
    "attributes (W27 section 10.6). Like rivers are joined into a tree, which is cut into classes.",
    "elliott": "Each river falls in one of Elliott's nine fixed bands of mean catch and its "
    "coefficient of variation (W27 section 10.3).",
}
_TRENDS = {
    "pattern": "The rise and fall of catch in each class",
    "timing": "Each month's share of the catch in each class",
    "attributes": "How each class differs from the average river",
}
_STANDING = (
    "A river's change in catch is set against the median change of the other rivers in its class, "
    "across all regions. It is below or above its class where the gap is outside the 95% range of "
    "its own earlier gaps, so about one river in twenty is marked by chance."
)


@dataclass(frozen=True, eq=False)
class _Classes:
    placing: Placing
    rivers: pd.DataFrame
    species: str
    annex: list[Block]


def _compute(workings: Workings) -> _Classes:
    data = workings.data
    try:
        placing = place_rivers(data)
    except UnclassifiableError as error:
        raise NotAssessedError(str(error)) from error
    recipe = placing.scheme.recipe
    species = recipe.species or data.setting("class_species")
    try:
        catches = annual_catches(data, species=species, method=recipe.method or None)
    except InputError:  # Attributes classify rivers that have no catches.
        catches = placing.rivers[["river"]].assign(year=workings.year, catch=float("nan"))
    classes = placing.rivers[placing.rivers["fits"]].set_index("river")["cluster"]
    standing = against_class(catches, classes, workings.year, data.setting("comparison_years"))
    rivers = placing.rivers.merge(standing, on="river", how="left").fillna({"standing": ""})
    return _Classes(placing, rivers, label(species), class_annex(placing.scheme, data, catches))


def _show(classes: _Classes, scope: Scope) -> Content:
    placing, rivers = classes.placing, scope.rows(classes.rivers)
    scheme = placing.scheme
    if rivers.empty:
        return Content(skipped=placing.skipped)
    figures = [_trends(scheme, rivers)] if isinstance(scheme, TreeScheme) else []
    cited = ["classes", *(figure.name for figure in figures)]
    overview = Paragraph(_overview(placing, rivers, scope), see=cited)
    body: list[Block] = [overview, _class_table(placing, rivers, scope), *figures]
    if isinstance(scheme, TreeScheme) and scheme.structure == "none":
        body.insert(1, Caution(_NO_STRUCTURE))
    table = _river_table(rivers, classes.species, scope)
    if sentences := _against_class(rivers, scope):
        body.append(Paragraph(sentences, see=[] if scope.national else [table.name]))
    elif not scope.national:
        body.append(Paragraph("Each river is listed with its class.", see=[table.name]))
    judged = (rivers["standing"] != "").any()
    return Content(
        body=body if scope.national else [*body, table],
        annex=classes.annex if scope.national else [],
        method=[_METHODS[scheme.recipe.by], *[_STANDING] * int(judged)],
        facts=[Fact(row.river, "River class", _fact(row)) for row in rivers.itertuples()],
        skipped=placing.skipped,
    )


_NO_STRUCTURE = (
    "There is no structure: these rivers fall into groups no better than random figures do. The "
    "classes divide a continuous range for convenience, and no decision should rest on which side "
    "of a division a river lies."
)


def _overview(placing: Placing, rivers: pd.DataFrame, scope: Scope) -> str:
    scheme = placing.scheme
    sentences = [
        f"The classes {'are fixed by a saved scheme, which sorts' if placing.pinned else 'sort'} "
        f"{counted(len(scheme.members), 'river')} by {scheme._basis_in_words}."
    ]
    if scheme.recipe.by == "pattern" and not scheme.recipe.remove_flow:
        sentences.append("So rivers may share a class because they share their weather.")
    if placing.pin_too_late:
        sentences.append(f"The saved scheme is not used, as it rests on years after {scope.year}.")
    if not scope.national:
        present = sorted(set(rivers["cluster"]))
        subject = "river is" if len(rivers) == 1 else f"{len(rivers):,} rivers are"
        noun = "class" if len(present) == 1 else "classes"
        sentences.append(f"This region's {subject} in {noun} {listed(present)}.")
    if isinstance(scheme, TreeScheme) and scheme.structure != "none":
        sentences.append(
            "The classes are clearly distinct."
            if scheme.structure == "clear"
            else "The classes are more than chance, but they overlap."
        )
    assigned = rivers[rivers["assigned"]]
    for rows, one, several in [
        (assigned[assigned["fits"]], "is assigned to a class", "are assigned to classes"),
        (assigned[~assigned["fits"]], "is unlike every class", "are unlike every class"),
    ]:
        if len(rows):
            ending = one if len(rows) == 1 else several
            sentences.append(f"{_names(rows, scope)}, not in the scheme, {ending}.")
    return " ".join(sentences)


def _names(rivers: pd.DataFrame, scope: Scope) -> str:
    return listed(rivers["river"].map(scope.names), most=6)


def _class_table(placing: Placing, rivers: pd.DataFrame, scope: Scope) -> Table:
    clusters, names = placing.scheme.clusters, scope.data.names
    rows = (
        clusters if scope.national else clusters[clusters["cluster"].isin(rivers["cluster"])]
    ).copy()
    for column in ("index_river", "counted_river"):
        rows[column] = [
            names.get(str(key), str(key)) if pd.notna(key) else "None" for key in rows[column]
        ]
    counters = [Column("counted_river", "Most typical with a counter")]
    return Table(
        "classes",
        "The river classes" if scope.national else "The classes of this region's rivers",
        rows,
        [
            Column("cluster", "Class", "count"),
            Column("description", "Description"),
            Column("rivers", "Rivers" if scope.national else "Rivers, all regions", "count"),
            Column("stability", "Stability", "percent"),
            Column("index_river", "Index river"),
            *counters * int(clusters["counted_river"].notna().any()),
        ],
    )


def _trends(scheme: TreeScheme, rivers: pd.DataFrame) -> Figure:
    shown = scheme.clusters[scheme.clusters["cluster"].isin(rivers["cluster"])].head(12)
    return Figure(
        "class-trends",
        f"{_TRENDS[scheme.recipe.by]}, with 95% intervals",
        " ".join(f"Class {row.cluster}: {row.description}" for row in shown.itertuples()),
        partial(plots.cluster_trends, scheme, clusters=list(shown["cluster"])),
    )


def _against_class(rivers: pd.DataFrame, scope: Scope) -> str:
    findings = [
        f"was unusually {extreme} for its class on {_names(rows, scope)}"
        for standing, extreme in [("below", "low"), ("above", "high")]
        if len(rows := rivers[rivers["standing"] == standing])
    ]
    if in_line := int((rivers["standing"] == "in line").sum()):
        others = counted(in_line, "other river" if findings else "river")
        findings.append(f"moved in line with its class on {others}")
    return f"In {scope.year}, catch {'. It '.join(findings)}." if findings else ""


def _river_table(rivers: pd.DataFrame, species: str, scope: Scope) -> Table:
    how = rivers["fits"].map({True: " (assigned)", False: " (nearest; does not fit)"})
    rows = rivers.assign(
        river_class=rivers["cluster"].astype(str) + how.where(rivers["assigned"], ""),
        standing=rivers["standing"].str.capitalize(),
    )
    years = counted(scope.data.setting("comparison_years"), "year")
    notes = ["For an assigned river, stability is the confidence in its class."]
    notes *= int(rivers["assigned"].any())
    columns = [
        Column("river", "River", "river"),
        Column("river_class", "Class"),
        Column("firmness", "Stability", "percent"),
    ]
    if rivers["catch"].notna().any():
        columns.append(Column("catch", f"Catch of {species}, {scope.year}", "count"))
    if rivers["change"].notna().any():
        columns += [
            Column("change", "Change", "change"),
            Column("class_change", "Class's change", "change"),
        ]
        columns += [Column("standing", "Against its class")] * int((rows["standing"] != "").any())
        notes.append(f"Change is against the mean of the {years} before.")
    elif rivers["catch"].notna().any():
        columns.append(Column("class_catch", "Usual catch in its class", "count"))
    if len(columns) > 3:
        notes.append("A class's figure is the median of its other rivers, in all regions.")
    return Table("river-classes", "Each river against its class", rows, columns, notes)


def _fact(river: pd.Series) -> str:
    if not river.fits:
        return f"Unlike every class (nearest is {river.cluster})"
    if river.assigned:
        return f"{river.cluster} (assigned, confidence {probability(river.firmness)})"
    return f"{river.cluster} (stability {percent(river.firmness)})"


SECTION = Section(
    title="River classes",
    needs=["rivers"],
    compute=_compute,
    show=_show,
    settings=[
        *("class_by", "class_scheme", "class_count", "class_species", "class_remove_flow"),
        *("class_minimum_years", "class_most_zeros", "class_linkage", "comparison_years", "seed"),
    ],
    references=[references.W27],
    glossary={
        "Index river": "The member of a class that is most like the others.",
        "Stability": "How often a river stays with its class when the years, or the attributes, "
        "are resampled and the classes are worked out again.",
    },
)
