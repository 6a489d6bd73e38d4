"""``catchstats classify``: build a scheme of river classes, and assign rivers to one."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from catchstats.cli.output import Format, FormatOption, open_dataset, print_table, tell
from catchstats.cli.tables import Reading, open_table, reads_files
from catchstats.foundation.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from catchstats.inputs.dataset import Dataset


class Way(StrEnum):
    PATTERN = "pattern"
    TIMING = "timing"
    ATTRIBUTES = "attributes"
    ELLIOTT = "elliott"


class Part(StrEnum):
    MEMBERS = "members"
    CLUSTERS = "clusters"
    EVIDENCE = "evidence"


RiversArgument = Annotated[
    Path, typer.Argument(metavar="FILE", help="A CSV file, a spreadsheet or a dataset's folder.")
]
_COLUMNS = {
    "pattern": ("river", "year", "catch", "flow", "licences"),
    "timing": ("river", "year", "month", "catch"),
    "attributes": ("river",),
    "elliott": ("river", "year", "catch"),
}


def _open(path: Path, by: str, reading: Reading) -> "pd.DataFrame | Dataset":
    if path.is_dir():
        return open_dataset(path)
    return open_table(path, reading, _COLUMNS[by], "" if by == "attributes" else "catch")


@reads_files
def build(
    file: RiversArgument,
    reading: Reading,
    by: Annotated[Way, typer.Option(help="What the rivers are classified by.")] = Way.PATTERN,
    clusters: Annotated[int | None, typer.Option(help="How many. Chosen if not given.")] = None,
    save: Annotated[
        Path | None, typer.Option("--save", "--output", "-o", help="Write the scheme to this file.")
    ] = None,
    remove_flow: Annotated[
        bool, typer.Option("--remove-flow", help="First take out the effect of the column flow.")
    ] = False,
    per_licence: Annotated[
        bool, typer.Option("--per-licence", help="Divide catch by the column licences.")
    ] = False,
    species: Annotated[str | None, typer.Option(help="In a dataset: salmon or sea_trout.")] = None,
    method: Annotated[str | None, typer.Option(help="In a dataset: rod or net.")] = None,
    most_zeros: Annotated[
        float | None, typer.Option(help="The largest share of a river's years that can be zero.")
    ] = None,
    minimum_years: Annotated[
        int | None, typer.Option(help="The shortest record that is classified; 5 by default.")
    ] = None,
    linkage: Annotated[str | None, typer.Option(help="average, ward or complete.")] = None,
    table: Annotated[Part | None, typer.Option(help="Print only this table.")] = None,
    style: FormatOption = Format.TEXT,
) -> None:
    """Sort rivers into clusters, and say how firm the clusters are.

    A file has the columns river, year and catch. Timing also needs month. For attributes it has
    river and a column of numbers for each attribute. CSV and JSON give the members.

    \b
    Example:
      catchstats classify build data/demo --by pattern --save scheme.json
    """
    from catchstats.classify.building import build_scheme
    from catchstats.classify.tree_scheme import TreeScheme
    from catchstats.foundation.results import skipped_sentences

    if table is Part.EVIDENCE and by is Way.ELLIOTT:
        raise InputError("Elliott's bands are fixed, so there is no evidence to print.")
    scheme = build_scheme(
        _open(file, by, reading),
        clusters,
        by=by.value,
        remove_flow=remove_flow or None,
        per_licence=per_licence or None,
        species=species,
        method=method,
        most_zeros=most_zeros,
        minimum_years=minimum_years,
        linkage=linkage,
    )
    if save:
        scheme.save(save)
    if table or style is not Format.TEXT:
        tell(scheme.description)
        print_table(getattr(scheme, table or Part.MEMBERS), style)
    else:
        typer.echo(scheme.description + "\n")
        for row in scheme.clusters.itertuples():
            typer.echo(f"Cluster {row.cluster}: {row.description}")
        tables = [scheme.clusters.drop(columns="description").dropna(axis=1, how="all")]
        tables += [scheme.evidence] if isinstance(scheme, TreeScheme) else []
        for part in [*tables, scheme.members]:
            typer.echo()
            print_table(part, style)
    for note in scheme.notes:
        tell(f"Warning: {note}")
    for sentence in skipped_sentences(scheme.skipped):
        tell(f"Left out. {sentence}")
    if save:
        tell(f"Saved the scheme to {save}.")


@reads_files
def assign(
    scheme_file: Annotated[
        Path, typer.Argument(metavar="SCHEME", help="A file from classify build --save.")
    ],
    file: RiversArgument,
    reading: Reading,
    style: FormatOption = Format.TEXT,
) -> None:
    """Place rivers in a saved scheme's clusters, without changing them.

    The file has the columns that the scheme was built from. Where fits is False, the river is
    unlike every cluster, whatever its confidence.

    \b
    Example:
      catchstats classify assign scheme.json new-rivers.csv
    """
    from catchstats.classify.saved import load_scheme

    scheme = load_scheme(scheme_file)
    if scheme.recipe.simulated:
        tell(f"{scheme_file} was built from simulated data.")
    print_table(scheme.assign(_open(file, scheme.recipe.by, reading)), style)


def register(app: typer.Typer) -> None:
    group = typer.Typer(
        help="Classify rivers, and place new rivers in existing classes.\n\n\b\nExample:\n"
        "  catchstats classify build data/demo --save scheme.json",
        no_args_is_help=True,
    )
    group.command()(build)
    group.command()(assign)
    app.add_typer(group, name="classify")
