"""The evidence behind the river classes, for the national summary's annex."""

from contextlib import suppress
from functools import partial

import pandas as pd

from catchstats import plots
from catchstats.classify import (
    Scheme,
    compare_catch_models,
    fishery_correlations,
    regress_on_components,
)
from catchstats.classify.attributes import attribute_in_words
from catchstats.classify.elliott import BandScheme
from catchstats.classify.tree_scheme import TreeScheme
from catchstats.foundation.errors import InputError
from catchstats.foundation.wording import counted, listed, number, percent
from catchstats.inputs.dataset import Dataset
from catchstats.report.blocks import Block, Column, Figure, Paragraph, Table

_COMPONENTS = 3


def class_annex(scheme: Scheme, data: Dataset, catches: pd.DataFrame) -> list[Block]:
    """`catches` are the annual catches of the fishery that the rivers are compared on."""
    blocks: list[Block] = [Paragraph(scheme.description), *map(Paragraph, scheme.notes)]
    blocks.append(_every_river(scheme, data))
    if isinstance(scheme, TreeScheme):
        caption = "How well each number of classes (clusters) divides the rivers, against noise"
        draw = partial(plots.cluster_evidence, scheme)
        blocks.append(Figure("class-evidence", caption, scheme.description, draw))
    # Each of these is an extra, which a short record or a few rivers may not support.
    with suppress(InputError):
        if isinstance(scheme, BandScheme):
            blocks.append(_power_law(scheme))
        elif isinstance(scheme, TreeScheme) and scheme.recipe.by == "attributes":
            blocks += _components(scheme, data)
            blocks.append(_regression(scheme, catches))
        elif scheme.recipe.by == "pattern":
            blocks += _models(catches[catches["river"].isin(scheme.members["river"].astype(str))])
            blocks.append(_fisheries(data))
    return blocks


def _every_river(scheme: Scheme, data: Dataset) -> Figure:
    sizes = listed(f"{row.rivers:,} in class {row.cluster}" for row in scheme.clusters.itertuples())
    finding = f"Of {counted(len(scheme.members), 'river')}, there are {sizes}."
    if isinstance(scheme, BandScheme):
        draw = partial(plots.elliott_bands, scheme, names=data.names)
        return Figure("class-bands", "Rivers in Elliott's bands", finding, draw)
    caption = "The tree of rivers, and what each was classified on"
    draw = partial(plots.river_heat_map, scheme, names=data.names)
    return Figure("class-tree", caption, finding, draw)


def _power_law(scheme: BandScheme) -> Table:
    columns = [
        Column("term", "Constant"),
        Column("estimate", "Estimate (95% interval)", "number", interval=("lower", "upper")),
    ]
    caption = "Variance of annual catch as a times the mean to the power b"
    return Table("class-power-law", caption, scheme.power_law(), columns)


def _components(scheme: TreeScheme, data: Dataset) -> list[Block]:
    loadings = scheme.components.loadings.iloc[:, :_COMPONENTS]
    shares = scheme.components.eigenvalues.set_index("component")["proportion"]
    columns = [
        Column(name, f"Component {place} ({percent(shares[name])} of variance)", "number", 2)
        for place, name in enumerate(loadings, start=1)
    ]
    rows = loadings.rename(index=attribute_in_words).reset_index()
    return [
        Table(
            "class-loadings",
            "Loadings of the attributes",
            rows,
            [Column("attribute", "Attribute"), *columns],
        ),
        Figure(
            "class-biplot",
            "Rivers and attributes on the first two principal components",
            f"These components hold {percent(shares.iloc[:2].sum())} of the variance.",
            partial(plots.component_biplot, scheme, names=data.names),
        ),
    ]


def _regression(scheme: TreeScheme, catches: pd.DataFrame) -> Table:
    model = regress_on_components(scheme, catches, components=_COMPONENTS, quiet=True)
    rows = model.coefficients()
    terms = rows["term"].str.replace("pc", "Component ").replace("(Intercept)", "Constant")
    return Table(
        "class-regression",
        "Mean annual catch regressed on the principal components",
        rows.assign(term=terms),
        [
            Column("term", "Term"),
            Column("estimate", "Fish (95% interval)", "number", interval=("lower", "upper")),
            Column("p_value", "p", "p_value"),
        ],
        notes=[f"It explains {percent(model.r_squared)} of the variance among {model.n} rivers."],
    )


def _models(catches: pd.DataFrame) -> list[Block]:
    models = compare_catch_models(catches)
    years = models.year_effects.set_index("year")["catch"].dropna()
    names = {"A": "A: river plus year", "B": "B: river times year"}
    return [
        Table(
            "class-models",
            "Two models of annual catch; the classes rest on the residuals of Model B",
            models.table.replace({"model": names}),
            [
                Column("model", "Model"),
                Column("r_squared", "Variance explained", "percent"),
                Column("skewness", "Skewness of residuals", "number", 2),
                Column("normality", "Straightness of normal plot (1 is best)", "number", 3),
            ],
        ),
        Figure(
            "class-year-effects",
            "The rise and fall that all rivers share, with 95% intervals",
            f"A typical river's catch was highest in {years.idxmax()}, at {number(years.max())}, "
            f"and lowest in {years.idxmin()}, at {number(years.min())}.",
            partial(plots.year_effects, models),
        ),
    ]


def _fisheries(data: Dataset) -> Table:
    rows = fishery_correlations(data)
    return Table(
        "class-fisheries",
        "How the fisheries' good and bad years correlate",
        rows.assign(pair=[f"{a} and {b}".capitalize() for a, b, *_ in rows.to_numpy()]),
        [
            Column("pair", "Fisheries"),
            Column("years", "Years", "count"),
            Column("correlation", "Correlation", "number", 2),
            Column("p_value", "p", "p_value"),
        ],
        notes=["The p-values take years as independent, so shared trends make them too small."],
    )
