"""Have Quarto typeset finished pages, each job in a folder of its own, one to a core."""

import os
import re
import subprocess
import zipfile
from collections.abc import Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Self

from catchstats.foundation.errors import InputError
from catchstats.foundation.progress import progress
from catchstats.report.house_style import HouseStyle
from catchstats.report.project import Project, copy_file, files_in
from catchstats.report.quarto import Quarto, find_quarto

#: Quarto's name for each format, by the ending of its files.
FORMATS = {"html": "html", "pdf": "typst", "docx": "docx"}

_MACHINERY = Path(__file__).parent / "machinery"
_SHIPPED_WORD_COLOUR = b"14507A"
_LOG_LINES_SHOWN = 40


@dataclass(frozen=True)
class Job:
    """A folder of sources. `runs_in` is where its code runs, if it has any."""

    title: str
    folder: Path
    formats: Sequence[str] = ("html",)
    runs_in: Path | None = None

    @property
    def pending(self) -> list[str]:
        """The formats that have not been typeset yet."""
        return [ending for ending in self.formats if not (self.folder / f".{ending}").exists()]


def furnish(folder: Path, project: Project, style: HouseStyle | None = None) -> None:
    """Make a folder a Quarto project. With a `style` it can give PDF and Word as well."""
    for file in files_in(_MACHINERY):
        copy_file(file, folder / file.name.replace("quarto.yml", "_quarto.yml"))
    copy_file(project.template("theme/report.typ"), folder / "layout.typ")
    with (
        zipfile.ZipFile(project.template("theme/reference.docx")) as reference,
        zipfile.ZipFile(folder / "reference.docx", "w") as coloured,
    ):
        colour = style.colour[1:].encode() if style else _SHIPPED_WORD_COLOUR
        for entry in reference.infolist():
            content = reference.read(entry)
            if entry.filename == "word/styles.xml":
                content = content.replace(_SHIPPED_WORD_COLOUR, colour)
            coloured.writestr(entry, content)


class Press:
    """Typesets jobs as they become ready, while the caller prepares the next."""

    def __init__(self) -> None:
        self._pool: ThreadPoolExecutor | None = None
        self._started: list[Future[None]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def start(self, jobs: Iterable[Job]) -> None:
        """Queue whatever is not done already."""
        if not (waiting := [job for job in jobs if job.pending]):
            return
        from joblib import cpu_count

        quarto = find_quarto()
        self._pool = self._pool or ThreadPoolExecutor(cpu_count())
        self._started += [self._pool.submit(_run, quarto, job) for job in waiting]

    def finish(self) -> int:
        """Wait for the queue, and return how many jobs it had."""
        with progress("Typesetting", len(self._started), at_once=True) as advance:
            for done in as_completed(self._started):
                done.result()
                advance()
        return len(self._started)


def _fonts() -> str:
    """The figures' typeface comes with matplotlib, so the PDF can share it on any machine."""
    spec = find_spec("matplotlib")
    ours = Path(spec.origin if spec and spec.origin else "").parent / "mpl-data" / "fonts" / "ttf"
    return os.pathsep.join(filter(None, [str(ours), os.environ.get("TYPST_FONT_PATHS")]))


def _run(quarto: Quarto, job: Job) -> None:
    pending = job.pending
    # In a project, Quarto takes one format or all of them.
    for target in ["all"] if len(pending) == len(FORMATS) else [FORMATS[each] for each in pending]:
        _render(quarto, job, target)
    for ending in pending:
        (job.folder / f".{ending}").touch()


def _render(quarto: Quarto, job: Job, target: str) -> None:
    arguments = ["render", "--to", target]
    if job.runs_in:
        arguments += ["--execute-dir", str(job.runs_in.resolve()), "--no-execute-daemon"]
    finished = subprocess.run(
        [quarto.program, *arguments],
        cwd=job.folder,
        env={**quarto.environment(), "TYPST_FONT_PATHS": _fonts(), "NO_COLOR": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
    if finished.returncode:
        log = re.sub(r"\x1b\[[0-9;]*m", "", finished.stdout).split("\nStack trace:")[0]
        tail = "\n".join(log.strip().splitlines()[-_LOG_LINES_SHOWN:])
        raise InputError(
            f"{tail}\n\n{job.title}: Quarto failed as above. The site was not changed."
        )
