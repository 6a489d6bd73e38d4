"""A reports project on disk: where its parts are, and how a new one starts."""

import hashlib
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from catchstats.foundation.errors import InputError, suggestion

PACKAGE = Path(__file__).parent.parent
#: The checkout's own data, analyses, templates and manual. A wheel carries them in the package.
STARTER = PACKAGE / "starter" if (PACKAGE / "starter").is_dir() else PACKAGE.parent

#: Folders of the site that no dataset may be named after.
SITE_FOLDERS = ("analyses", "assets", "manual")


@dataclass(frozen=True)
class Project:
    """A folder with ``data/``, and perhaps ``reports/`` and ``analyses/``."""

    root: Path

    def datasets(self, wanted: Iterable[str] = ()) -> list[Path]:
        """The folders of the datasets named, or of all of them."""
        found = {
            folder.name: folder
            for folder in sorted((self.root / "data").glob("*"))
            if folder.is_dir() and not folder.name.startswith((".", "_"))
        }
        if not found:
            raise InputError(
                f"{self.root / 'data'}: has no datasets. Run this in a project's folder, or "
                "start one with `catchstats init my-reports`."
            )
        names = list(dict.fromkeys(Path(name).name for name in wanted)) or list(found)
        for name in names:
            if name not in found:
                raise InputError(f"There is no dataset {name!r} in data. {suggestion(name, found)}")
            if name.casefold() in SITE_FOLDERS:
                raise InputError(f"{found[name]}: the site has a folder of this name. Rename it.")
        return [found[name] for name in names]

    @property
    def template_folders(self) -> list[Path]:
        """Where templates are looked for: a file that the project lacks is taken as shipped."""
        return [self.root / "reports", STARTER / "reports"]

    def template(self, name: str) -> Path:
        """The project's copy of a file in ``reports/``, or else the one shipped."""
        own, shipped = (folder / name for folder in self.template_folders)
        return own if own.exists() else shipped


def start_project(folder: Path, *, examples: bool = True) -> None:
    """Make a new project, with the example datasets and analyses unless told otherwise."""
    parts = ["_quarto.yml", "reports", *(["data", "analyses"] if examples else [])]
    if taken := [part for part in parts if (folder / part).exists()]:
        raise InputError(f"{folder}: already has {taken[0]}. Choose a new or empty folder.")
    try:
        (folder / "data").mkdir(parents=True, exist_ok=True)
        for part in parts:
            source = STARTER / part
            for file in files_in(source) if source.is_dir() else [source]:
                copy_file(file, folder / file.relative_to(STARTER))
        if not (folder / ".gitignore").exists():
            (folder / ".gitignore").write_text("/.catchstats/\n/.quarto/\n/_site/\n")
    except OSError as error:
        raise InputError(f"{folder}: could not be made ({error.strerror}).") from error


def files_in(folder: Path) -> list[Path]:
    """Every file under a folder, in order, without hidden files and caches."""
    return sorted(
        file
        for file in folder.rglob("*")
        if file.is_file()
        and not any(
            part.startswith((".", "__pycache__")) for part in file.relative_to(folder).parts
        )
    )


def copy_file(source: Path, target: Path) -> None:
    """Copy a file, making its folder."""
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)


def checksums(folder: Path) -> dict[str, str]:
    """The SHA-256 of every file under a folder, by its path there."""
    return {
        file.relative_to(folder).as_posix(): hashlib.sha256(file.read_bytes()).hexdigest()
        for file in files_in(folder)
    }


def fingerprint(*parts: object) -> str:
    """A short name that changes when any of the parts, or the program itself, changes."""
    return hashlib.sha256(repr((_program(), parts)).encode()).hexdigest()[:16]


@cache
def _program() -> str:
    from importlib.metadata import version

    libraries = [version(name) for name in ("numpy", "pandas", "scipy", "matplotlib")]
    return hashlib.sha256(repr((checksums(PACKAGE), libraries)).encode()).hexdigest()
