"""``init``, ``report``, ``compare`` and ``quarto``."""

import os
import time
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from catchstats.cli.output import Format, FormatOption, print_table, tell
from catchstats.foundation.wording import counted, listed


class DocumentFormat(StrEnum):
    """The formats of a report."""

    HTML = "html"
    PDF = "pdf"
    DOCX = "docx"


def _choice(flag: str, metavar: str, meaning: str) -> object:
    return typer.Option(flag, metavar=metavar, help=f"{meaning} May be repeated.")


def init(
    folder: Annotated[Path, typer.Argument(help="A new or empty folder.")],
    examples: Annotated[bool, typer.Option(help="Add the example datasets and analyses.")] = True,
) -> None:
    """Start a reports project.

    \b
    Example:
      catchstats init my-reports
    """
    from catchstats.report.project import start_project

    start_project(folder, examples=examples)
    first = "" if examples else "  catchstats import FILE --into data/NAME\n"
    move = "" if folder.resolve() == Path.cwd() else f"  cd {folder}\n"
    tell(f"Started a project in {folder.resolve()}. Next:\n{move}{first}  catchstats report")


def report(
    project: Annotated[Path, typer.Argument(help="The project's folder.")] = Path(),
    datasets: Annotated[
        list[str] | None, _choice("--dataset", "NAME", "Only this dataset in data/.")
    ] = None,
    year: Annotated[int | None, typer.Option(help="Report this year, with no later data.")] = None,
    regions: Annotated[
        list[str] | None, _choice("--region", "NAME", "Only this region, or 'national'.")
    ] = None,
    formats: Annotated[
        list[DocumentFormat] | None, _choice("--format", "html|pdf|docx", "Only this format.")
    ] = None,
    sections: Annotated[
        list[str] | None, _choice("--section", "NAME", "Only this section.")
    ] = None,
    analyses: Annotated[
        list[str] | None, _choice("--analysis", "NAME", "Only this document in analyses/.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option(help="The site's folder. [default: _site in the project]")
    ] = None,
    fresh: Annotated[
        bool, typer.Option("--fresh", help="Reuse nothing from earlier renders.")
    ] = False,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Send per-river work to a Dask cluster.")
    ] = None,
) -> None:
    """Render the reports, the analyses and the manual.

    Work on unchanged inputs is reused. The site is replaced only once all of it has rendered.

    \b
    Examples:
      catchstats report
      catchstats report --dataset demo --year 2020 --region national --format pdf
    """
    # Every core gets a process, so threads for linear algebra would only wait on each other.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    from catchstats.foundation.parallel import on_cluster
    from catchstats.report.project import Project
    from catchstats.report.render import Selection, render_site

    started, site = time.monotonic(), output or project / "_site"
    chosen = Selection(
        datasets or (), year, regions or (), formats or (), sections or (), analyses or ()
    )
    with on_cluster(scheduler):
        done = render_site(Project(project.resolve()), site.resolve(), chosen, fresh=fresh)
    tell(
        f"Computed {listed(done.computed) or 'nothing again'} and typeset "
        f"{counted(done.typeset, 'document')} in {time.monotonic() - started:.0f} s."
    )
    typer.echo(site / "index.html")


def compare(
    old: Annotated[Path, typer.Argument(help="A copy of the earlier site, or of a dataset in it.")],
    new: Annotated[Path, typer.Argument(help="The later one.")] = Path("_site"),
    style: FormatOption = Format.TEXT,
) -> None:
    """List the figures that changed between two editions.

    \b
    Example:
      catchstats compare published/2024-provisional _site
    """
    from catchstats.report.editions import changed_figures

    changes = changed_figures(old, new)
    tell(f"{counted(len(changes), 'figure')} changed.")
    if style is not Format.TEXT:
        print_table(changes, style)
        return
    for place, rows in changes.groupby(["dataset", "report", "table"], sort=False):
        typer.echo(f"\n{' / '.join(place)}")
        for row in rows.itertuples():
            typer.echo(f"  {row.row}; {row.column}: {row.old or 'absent'} -> {row.new or 'absent'}")


def quarto(context: typer.Context) -> None:
    """Run Quarto, installing it if need be.

    \b
    Example:
      catchstats quarto preview analyses/formula-models.qmd
    """
    from catchstats.report.quarto import find_quarto

    raise typer.Exit(find_quarto().run(context.args))


def register(app: typer.Typer) -> None:
    """Add the commands."""
    app.command()(init)
    app.command()(report)
    app.command()(compare)
    # Everything from Quarto's first argument on is Quarto's, including a later --help.
    handed_on = {
        "allow_extra_args": True,
        "ignore_unknown_options": True,
        "allow_interspersed_args": False,
    }
    app.command(context_settings=handed_on)(quarto)
