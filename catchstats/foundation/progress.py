"""Progress of long work, on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUIET_SECONDS = 2.0
_SECONDS_BETWEEN_LOG_LINES = 5.0


@contextmanager
def progress(
    description: str, total: int, *, at_once: bool = False
) -> Iterator[Callable[[], None]]:
    """Yield a function to call after each of `total` steps.

    Work that ends within two seconds shows nothing, unless `at_once`. A terminal gets a bar, and
    a log gets an occasional line. A notebook gets nothing, since it would stay in the document.
    """
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress, TextColumn

    console = Console(stderr=True)
    _, *columns = Progress.get_default_columns()
    bar = Progress(
        TextColumn("{task.description}", markup=False),
        *columns,
        MofNCompleteColumn(),
        console=console,
        transient=True,
        redirect_stdout=False,
    )
    task = bar.add_task(description, total=total)
    due = time.monotonic() + (0 if at_once else _QUIET_SECONDS)
    done = 0

    def show() -> None:
        nonlocal due
        if time.monotonic() < due or done >= total or console.is_jupyter:
            return
        if console.is_terminal:
            bar.start()
        else:
            sys.stderr.write(f"{description}: {done:,} of {total:,}\n")
            due = time.monotonic() + _SECONDS_BETWEEN_LOG_LINES

    def advance() -> None:
        nonlocal done
        done += 1
        bar.advance(task)
        show()

    try:
        show()
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()
