"""Write the manual's pages of tables and settings from their definitions: ``make reference``."""

import re
import sys
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path

import jinja2

from catchstats.inputs.assumptions import settings
from catchstats.inputs.schema import schemas
from catchstats.report.provenance import setting_text

_TEMPLATES = Path(__file__).parent / "reference_pages"


def reference_pages() -> dict[str, str]:
    """Each page's Markdown, by its file name."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(value=setting_text, prose=_prose, code=_code)
    topics = groupby(settings().values(), key=lambda setting: setting.topic)
    values = {"tables": schemas(), "topics": {topic: list(group) for topic, group in topics}}
    return {
        name: environment.get_template(name).render(values) for name in environment.list_templates()
    }


def _prose(text: str) -> str:
    return re.sub(r"([|*<~^$])", r"\\\1", " ".join(text.split()))


def _code(words: Iterable[str]) -> str:
    return ", ".join(f"`{word}`" for word in words)


if __name__ == "__main__":
    for name, page in reference_pages().items():
        Path(sys.argv[1], name).write_bytes(page.encode())
