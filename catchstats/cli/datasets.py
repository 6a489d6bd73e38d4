"""``catchstats import`` and ``catchstats check``."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from catchstats.cli.output import DatasetArgument, Format, FormatOption, print_table, tell
from catchstats.cli.tables import Reading, reads_files
from catchstats.foundation.errors import InputError
from catchstats.foundation.wording import counted


class Conflict(StrEnum):
    """What to do where a file and the dataset disagree."""

    REPLACE = "replace"
    KEEP = "keep"


def _option(help_text: str, metavar: str, *names: str) -> Any:
    return typer.Option(*names, help=help_text, metavar=metavar)


def _pairs(option: str, texts: list[str] | None) -> dict[str, str]:
    pairs = [text.rpartition("=") for text in texts or ()]
    for old, _, new in pairs:
        if not (old.strip() and new.strip()):
            raise InputError(f"{option} cannot be {old or new!r}. Write it as 'OLD=NEW'.")
    return {old.strip(): new.strip() for old, _, new in pairs}


Text = str | None
Texts = list[str] | None


@reads_files
def import_(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="CSV files or workbooks.")],
    into: Annotated[Path, _option("The dataset's folder. It is made if need be.", "DATASET")],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show, and write nothing.")] = False,
    on_conflict: Annotated[
        Conflict | None, typer.Option(help="What to do with a stored figure that a file changes.")
    ] = None,
    river: Annotated[Text, _option("The river of a file that names none.", "NAME")] = None,
    region: Annotated[Text, _option("The region, likewise.", "NAME")] = None,
    species: Annotated[Text, _option("The species, likewise.", "salmon|sea_trout")] = None,
    method: Annotated[Text, _option("The method, likewise.", "rod|net")] = None,
    year: Annotated[int | None, _option("The year, likewise.", "YYYY")] = None,
    unit: Annotated[Text, _option("The unit of a bare flow or weight.", "m3/s|lb|...")] = None,
    area: Annotated[float | None, _option("The catchment, for flow in mm a day.", "KM2")] = None,
    catch: Annotated[
        Text, _option("What a catch is, beside a column of released fish.", "all|retained")
    ] = None,
    table: Annotated[Text, _option("The table to fill, such as counts.", "NAME")] = None,
    layout: Annotated[Text, _option("A YAML file that describes the columns.", "FILE")] = None,
    rename: Annotated[Texts, _option("Read a heading as another.", "OLD=NEW")] = None,
    ignore: Annotated[Texts, _option("Leave a column out.", "HEADING")] = None,
    alias: Annotated[Texts, _option("Another name for a river. It is saved.", "NAME=RIVER")] = None,
    new_rivers: Annotated[
        bool, typer.Option("--new-rivers", help="Add rivers whose names are close to known ones.")
    ] = False,
    add_up: Annotated[
        bool, typer.Option("--add-up", help="Add rows for the same river and month together.")
    ] = False,
    style: FormatOption = Format.TEXT,
    *,
    reading: Reading,
) -> None:
    """Add files of catches, effort, flows or counts to a dataset.

    Most files need no options. Where one is needed, the message names it. If any file has a
    fault, nothing is written.

    \b
    Example:
      catchstats import returns-2023.xlsx returns-2024.xlsx --into data/my-rivers
      catchstats import 55023_gdf.csv --into data/my-rivers --river Wye
    """
    from catchstats.inputs import import_files

    choices: dict[str, Any] = {"on_conflict": on_conflict, "catch": catch, **reading}
    done = import_files(
        files, into, dry_run=dry_run, layout=layout, table=table, river=river, region=region,
        species=species, method=method, year=year, unit=unit, area=area,
        rename=_pairs("--rename", rename), ignore=ignore or (), aliases=_pairs("--alias", alias),
        new_rivers=new_rivers, add_up=add_up, **choices,
    )  # fmt: skip
    for note in done.notes:
        tell(note)
    print_table(done.rows, style)
    if dry_run:
        tell("This was a dry run. Nothing was written.")
    else:
        tell(f"Saved in {into}." if done.saved else "Nothing was changed.")


def check(dataset: DatasetArgument, style: FormatOption = Format.TEXT) -> None:
    """List every fault in a dataset, and warn of figures that are legal but unlikely.

    Each is given with its file, row, column and cure. Faults exit 2, and warnings alone exit 0.

    \b
    Example:
      catchstats check data/demo
    """
    from catchstats.inputs.checking import check_dataset

    found = check_dataset(dataset)
    if style is not Format.TEXT:
        print_table(found.table, style)
    else:
        for line in found.lines():
            tell(line)
    faults = counted(len(found.faults), "fault") if found.faults else "no faults"
    verdict = f"{dataset}: {faults}, {counted(len(found.warnings), 'warning')}."
    typer.echo(verdict, err=style is not Format.TEXT)
    if found.faults:
        sys.exit(2)


def register(app: typer.Typer) -> None:
    """Add the commands."""
    app.command("import")(import_)
    app.command()(check)
