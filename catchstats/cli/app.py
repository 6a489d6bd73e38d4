"""The ``catchstats`` command: its subcommands, and how faults and warnings reach the user."""

import os
import sys
import warnings
from collections.abc import Sequence
from functools import cache
from importlib import import_module
from typing import Annotated

import typer

from catchstats.cli.output import tell
from catchstats.foundation.errors import CatchstatsWarning, InputError
from catchstats.foundation.version import VERSION

# Each module has `register(app)`. This is the order of the help page.
_MODULES = (
    "reports",
    "datasets",
    "nets",
    "models",
    "catch",
    "surveys",
    "classify",
    "limits",
    "assess",
    "risk",
)


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"catchstats {VERSION}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Salmon and sea trout catch statistics, stock assessment and regional reports.

    \b
    Example:
      catchstats init my-reports
      cd my-reports
      catchstats report
    """


def build_app() -> typer.Typer:
    """The command and all of its subcommands."""
    app = typer.Typer(
        callback=_options,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )
    for name in _MODULES:
        import_module(f"catchstats.cli.{name}").register(app)
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command. A fault in the input exits 2 with its message and no traceback."""
    with warnings.catch_warnings():
        warnings.simplefilter("default", CatchstatsWarning)
        tell_once = cache(tell)
        warnings.showwarning = lambda message, *_: tell_once(f"Warning: {message}")
        try:
            build_app()(args=arguments, prog_name="catchstats")
        except InputError as error:
            tell(str(error))
            sys.exit(2)
        except BrokenPipeError:  # The reader, such as `head`, has seen enough.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(1)
