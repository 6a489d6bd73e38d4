"""The small YAML files that users write: ``dataset.yml`` and layouts."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from catchstats.foundation.errors import InputError
from catchstats.inputs.reading.delimited import as_utf8
from catchstats.inputs.reading.sizes import MEGABYTE, file_bytes, refusal

Lines = dict[tuple[str, ...], int]

_MOST_NODES = 20_000


def _nodes(
    node: yaml.Node | None, at: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], int]]:
    """Each entry's place in the document, and its line."""
    if isinstance(node, yaml.MappingNode):
        for key, value in node.value:
            place = (*at, str(key.value))
            yield place, key.start_mark.line + 1
            yield from _nodes(value, place)
    elif isinstance(node, yaml.SequenceNode):
        for number, value in enumerate(node.value):
            yield (*at, str(number)), value.start_mark.line + 1
            yield from _nodes(value, (*at, str(number)))


def read_document(path: Path) -> tuple[dict[Any, Any], Lines]:
    """A YAML file's entries, and the line that each is on."""
    raw = file_bytes(path, MEGABYTE + 1)
    too_large = refusal(path, "The file is far too large or too deeply nested", "Keep it short.")
    if len(raw) > MEGABYTE:
        raise too_large
    text = as_utf8(path, raw, None)[0].decode().replace("\N{NO-BREAK SPACE}", " ")
    lines: Lines = {}
    try:
        # Walking the nodes first catches repeated names, and anchors that multiply without end.
        for place, line in _nodes(yaml.compose(text, yaml.SafeLoader)):
            if place in lines:
                raise refusal(path, f"{place[-1]!r} is given twice", "Keep one of them.", line)
            if len(lines) > _MOST_NODES:
                raise too_large
            lines[place] = line
        content = yaml.safe_load(text)
    except InputError:
        raise
    except RecursionError as error:
        raise too_large from error
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = f"This is not valid YAML: {getattr(error, 'problem', None) or error}"
        cure = "Indent with spaces, and put quotes round text that has a colon in it."
        raise refusal(path, problem, cure, mark.line + 1 if mark else None) from error
    except ValueError as error:
        raise refusal(path, f"A value cannot be read ({error})", "Put quotes round it.") from error
    if not isinstance(content, dict):
        raise refusal(path, "Expected lines of the form 'name: value'", "See the manual's example.")
    return content, lines
