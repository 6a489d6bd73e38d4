"""The names of a dataset's reports, and the commentary that an agency adds to them."""

import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from catchstats.foundation.errors import InputError, suggestion, warn
from catchstats.report.project import files_in

NATIONAL = "index"
_LONGEST_NAME = 60
# Windows cannot make a file of these names, whatever its ending.
_DEVICES = {"con", "prn", "aux", "nul", *(f"{p}{n}" for p in ("com", "lpt") for n in range(10))}


def slug(text: str) -> str:
    """Text in lower case with hyphens, which is safe as a file's name."""
    words = re.sub(r"[\W_]+", "-", unicodedata.normalize("NFC", text).lower())
    return words[:_LONGEST_NAME].strip("-")


def page_names(regions: Iterable[str]) -> dict[str, str | None]:
    """Each report's file name, with its region. The national summary has none."""
    pages: dict[str, str | None] = {NATIONAL: None}
    for region in sorted(set(regions), key=lambda name: (name.casefold(), name)):
        stem = slug(region) or "region"
        name, repeat = stem, 1
        while name in pages or name in _DEVICES:
            repeat += 1
            name = f"{stem}-{repeat}"
        pages[name] = region
    return pages


def read_commentary(dataset: Path, year: int, pages: Iterable[str]) -> dict[str, str]:
    """The Markdown in ``commentary/<year>/<page>.md``, by page."""
    stems = {"national" if page == NATIONAL else page: page for page in pages}
    found = {}
    for file in files_in(dataset / "commentary"):
        if not file.parent.name.isdigit() or file.suffix != ".md":
            warn(f"{file} is in no report. Commentary goes in commentary/{year}/REGION.md.")
        elif file.parent.name == str(year):
            if (page := stems.get(slug(file.stem))) is None:
                raise InputError(f"{file}: is named for no region. {suggestion(file.stem, stems)}")
            found[page] = _decoded(file.read_bytes())
    return found


def _decoded(content: bytes) -> str:
    """Text as Notepad may have saved it."""
    try:
        return content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")
