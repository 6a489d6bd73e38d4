"""The site's other pages: the analysts' documents and the manual."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import yaml

from catchstats.foundation.errors import InputError, suggestion, warn
from catchstats.report.project import STARTER, Project, checksums, copy_file, files_in, fingerprint
from catchstats.report.typesetting import Job, furnish

_FRONT_MATTER = re.compile(r"\A---\s*\n(.*?)\n---\s*\n", re.DOTALL)
_DATASET_NAMED = re.compile(r"\.\./data/([\w.-]+)(?=[/\"'])")


@dataclass(frozen=True)
class Document:
    """A page that is not a report. `name` is its file's name, without the ending."""

    name: str
    title: str
    description: str
    job: Job


def analyses(project: Project, work: Path, wanted: Sequence[str] = ()) -> list[Document]:
    """The documents in ``analyses/``. One runs again when it, or data that it reads, changes."""
    home = project.root / "analyses"
    sources = {file.stem: file for file in sorted(home.glob("[!_.]*.qmd"))}
    for name in (names := [Path(name).stem for name in wanted]):
        if name not in sources:
            raise InputError(f"There is no analysis {name!r}. {suggestion(name, sources)}")
    beside = {
        name: digest
        for name, digest in checksums(home).items()
        if not re.fullmatch(r"[^_/][^/]*\.(qmd|html|quarto_ipynb)|[^/]*_files/.*", name)
    }
    documents = []
    for name in names or sources:
        source = sources[name]
        text = source.read_text(encoding="utf-8-sig", errors="replace")
        read = _data_read(text, project.root / "data")
        if absent := [path.name for path in read if not path.exists()]:
            warn(
                f"analyses/{source.name} is left out: it reads data/{absent[0]}, which is not here."
            )
            continue
        folder = work / "analyses" / name / fingerprint(text, beside, [checksums(d) for d in read])
        job = Job(f"analyses/{source.name}", folder, runs_in=home)
        if job.pending:
            for file in [source.name, *beside]:
                copy_file(home / file, folder / file)
            furnish(folder, project)
        documents.append(Document(name, *_title_and_description(source, text), job))
    return documents


def _data_read(text: str, data: Path) -> list[Path]:
    """The datasets that a document names, or all of them where it may build a path itself."""
    named = _DATASET_NAMED.findall(text)
    if named and len(named) == text.count("../data") and not any("." in name for name in named):
        return [data / name for name in sorted(set(named))]
    return [data]


def _title_and_description(source: Path, text: str) -> tuple[str, str]:
    found = _FRONT_MATTER.match(text)
    try:
        front = yaml.safe_load(found[1]) if found else {}
    except yaml.YAMLError as error:
        raise InputError(f"{source}: its front matter is not valid YAML. {error}") from error
    front = front if isinstance(front, dict) else {}
    return str(front.get("title", source.stem)), str(front.get("description", ""))


def manual(project: Project, work: Path) -> list[Document]:
    """The manual's pages, in the order in which its first page links to them."""
    home = STARTER / "docs"
    job = Job("The manual", work / "manual" / "pages" / fingerprint(checksums(home)))
    first = (home / "index.md").read_text(encoding="utf-8")
    linked = ["index", *re.findall(r"\]\(([\w-]+)\.md\)", first)]
    present = sorted(file.stem for file in home.glob("*.md"))
    documents = []
    for name in dict.fromkeys([*(name for name in linked if name in present), *present]):
        title, _, body = (home / f"{name}.md").read_text(encoding="utf-8").partition("\n")
        documents.append(Document(name, title.removeprefix("# "), "", job))
        if job.pending:
            job.folder.mkdir(parents=True, exist_ok=True)
            body = re.sub(r"\]\(([\w-]+)\.md(?=[)#])", r"](\1.html", body)
            (job.folder / f"{name}.md").write_text(body, encoding="utf-8")
    if job.pending:
        for picture in files_in(home / "pictures"):
            copy_file(picture, job.folder / picture.relative_to(home))
        furnish(job.folder, project)
    return documents
