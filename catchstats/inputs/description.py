"""``dataset.yml``: what a dataset is, and the assumptions that it changes."""

from pathlib import Path
from typing import Any

import yaml

from catchstats.foundation.errors import Fault, suggestion
from catchstats.inputs.assumptions import checked, settings
from catchstats.inputs.documents import read_document

FILE = "dataset.yml"
FORMAT = 1

_EXPECTED = {
    "format": f"{FORMAT}",
    "title": "a line of text",
    "source": "text",
    "licence": "text",
    "simulated": "true or false",
    "report_year": "a year, such as 2024",
    "notes": "a list of sentences, each on a line that starts with '- '",
    "assumptions": "indented lines of the form 'name: value'",
}


def _entry(name: str, value: Any) -> Any:
    """An entry in the form that a `Dataset` holds it, or None where it is of the wrong kind."""
    if name in ("title", "source", "licence"):
        return None if isinstance(value, dict | list | bool) else str(value).strip()
    if name == "notes":
        notes = [value] if isinstance(value, str) else value
        plain = isinstance(notes, list) and all(isinstance(note, str) for note in notes)
        return tuple(notes) if plain else None
    if name == "report_year":
        return value if type(value) is int and 1700 <= value <= 2200 else None
    kind = {"format": int, "simulated": bool, "assumptions": dict}[name]
    return value if type(value) is kind else None


def read_description(path: Path, folder: Path) -> tuple[dict[str, Any], list[Fault]]:
    """The valid entries of a ``dataset.yml`` as fields of a `Dataset`, and every fault in it."""
    content, lines = read_document(path)
    fields, faults = {}, []

    def fault(problem: str, cure: str, *place: object) -> None:
        line = lines.get(tuple(map(str, place)))
        faults.append(Fault(problem, cure, str(folder / FILE), row=line))

    for name, value in content.items():
        if name not in _EXPECTED:
            misplaced = "Indent it under a line 'assumptions:'." if name in settings() else ""
            fault(f"{name!r} is not an entry", misplaced or suggestion(name, _EXPECTED), name)
        elif value is not None and (entry := _entry(name, value)) is None:
            fault(f"{name} is {value!r}", f"Expected {_EXPECTED[name]}.", name)
        elif value is not None:
            fields[name] = entry
    for name, example in (("format", FORMAT), ("title", "My rivers")):
        if content.get(name) in (None, ""):
            fault(f"There is no {name}", f"Add a line such as '{name}: {example}'.")
    if (found := fields.pop("format", FORMAT)) != FORMAT:
        cure = "Upgrade catchstats to open it." if found > FORMAT else f"Write 'format: {FORMAT}'."
        fault(f"The format is {found}, and this catchstats reads format {FORMAT}", cure, "format")
    fields["assumptions"], refused = checked(fields.get("assumptions", {}))
    for name, wrong in refused.items():
        fault(wrong.problem, wrong.cure, "assumptions", name)
    for name, value in fields["assumptions"].items():
        if settings()[name].type == "file" and value and not (folder / value).is_file():
            problem = f"{name} is {value!r}, which is not in the dataset's folder"
            fault(problem, "Put the file there, or remove the setting.", "assumptions", name)
    return fields, faults


def description_text(content: dict[str, Any]) -> str:
    """The text of a ``dataset.yml``."""
    ordered = {name: content[name] for name in _EXPECTED if name in content}
    return yaml.safe_dump(ordered, sort_keys=False, allow_unicode=True, width=100)


def credited(path: Path, title: str, sources: list[str], notes: list[str]) -> dict[str, str]:
    """The ``dataset.yml`` to write after an import. One with its owner's own layout is left be."""
    content: dict[str, Any] = {"format": FORMAT, "title": title}
    before = ""
    if path.exists():
        content = read_document(path)[0]
        before = description_text(content)
        if before.encode() != path.read_bytes():
            return {}
        content["title"] = title
    source = str(content.get("source") or "")
    if new := [one for one in dict.fromkeys(sources) if one not in source]:
        content["source"] = " ".join([source, *new]).strip()
    if notes:
        content["notes"] = list(
            dict.fromkeys([*_entry("notes", content.get("notes") or []), *notes])
        )
    after = description_text(content)
    return {} if after == before else {FILE: after}
