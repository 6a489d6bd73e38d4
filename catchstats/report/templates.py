"""Fill the templates in ``reports/``, escaping every value that goes into them."""

import re
from functools import cache
from typing import Any

import jinja2
from markupsafe import Markup

from catchstats.foundation.errors import InputError
from catchstats.report.project import Project

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")


def as_text(value: object) -> str:
    """Markdown that reads as the value itself: no markup, shortcode or citation survives."""
    if hasattr(value, "__html__"):  # A macro's output, or a value marked `safe`.
        return str(value)
    return _PUNCTUATION.sub(r"\\\1", " ".join(str(value).split()))


@cache
def _environment(project: Project, markdown: bool) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(project.template_folders, encoding="utf-8-sig"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        # Pandoc's attributes begin with Jinja's usual opening for a comment.
        comment_start_string="{##",
        comment_end_string="##}",
        autoescape=True,
        finalize=(lambda value: Markup(as_text(value))) if markdown else None,
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment


def fill(project: Project, name: str, /, **values: Any) -> str:
    """The named template, filled with `values`."""
    try:
        return _environment(project, name.endswith(".qmd")).get_template(name).render(values)
    except jinja2.TemplateError as error:
        line = f", line {error.lineno}" if isinstance(error, jinja2.TemplateSyntaxError) else ""
        file = getattr(error, "filename", None) or project.template(name)
        raise InputError(
            f"{file}{line}: {error.message}. Mend it, or delete the file to use the one shipped."
        ) from error
