"""Put typeset pages together as a site, with navigation around each."""

import json
import re
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from catchstats.report.dataset_reports import Drafts
from catchstats.report.documents import Document
from catchstats.report.house_style import HouseStyle
from catchstats.report.project import Project, copy_file, files_in
from catchstats.report.search import search_index
from catchstats.report.templates import fill
from catchstats.report.typesetting import FORMATS

#: Lists what a site holds, so that a render of one part can keep the rest.
CONTENTS = "assets/contents.json"

_PIECE = re.compile(r"<!--(contents|body)-->(.*)<!--/\1-->", re.DOTALL)
_ALTERNATIVE_TEXT = re.compile(r'(?<=" )alt="[^"]*"')
_NOT_PUBLISHED = re.compile(r".*\.(qmd|md|lua|typ|py|quarto_ipynb)|_quarto\.yml|reference\.docx")


def _pieces(typeset: Path) -> dict[str, str]:
    """A page's contents and body. Quarto leaves angle brackets bare in alternative text."""
    page = _ALTERNATIVE_TEXT.sub(
        lambda alt: alt[0].replace("<", "&lt;").replace(">", "&gt;"),
        typeset.read_text(encoding="utf-8"),
    )
    return dict(_PIECE.findall(page))


@dataclass
class Site:
    """A site being built in `folder`. It may start as a copy of the last one."""

    folder: Path
    project: Project
    style: HouseStyle

    def __post_init__(self) -> None:
        self.contents: dict[str, Any] = {"datasets": {}, "analyses": {}, "manual": {}}
        if (listing := self.folder / CONTENTS).exists():
            self.contents = json.loads(listing.read_text(encoding="utf-8"))
        self._unwritten: list[tuple[str, Path, dict[str, Any]]] = []

    def add_reports(
        self, drafts: Drafts, pages: Sequence[str], formats: Sequence[str]
    ) -> list[str]:
        """Add a dataset's reports. Returns the files kept from an edition with other inputs."""
        home, edition = self.folder / drafts.name, drafts.edition
        before = self.contents["datasets"].get(drafts.name, {}).get("files", {})
        files = {name: made for name, made in before.items() if Path(name).stem in edition.pages}
        for name in ("tables.xlsx", "edition.json"):
            copy_file(drafts.folder / name, home / name)
        for page in pages:
            draft = drafts.page_folder(page)
            for ending in formats:
                files[f"{page}.{ending}"] = drafts.folder.name
                if ending != "html":
                    copy_file(draft / f"report.{ending}", home / f"{page}.{ending}")
            if "html" in formats:
                shutil.rmtree(home / f"{page}_files", ignore_errors=True)
                shutil.copytree(draft / f"{page}_files", home / f"{page}_files")
                about = {"title": edition.pages[page], "dataset": drafts.name}
                self._unwritten.append((f"{drafts.name}/{page}", draft / "report.html", about))
        self.contents["datasets"][drafts.name] = {
            "title": edition.title,
            "subtitle": edition.subtitle,
            "simulated": edition.simulated,
            "files": files,
            "pages": {
                page: {"title": title, "formats": endings}
                for page, title in edition.pages.items()
                if (endings := [ending for ending in FORMATS if f"{page}.{ending}" in files])
            },
        }
        return [name for name, made in files.items() if made != drafts.folder.name]

    def add_documents(self, group: str, documents: Sequence[Document]) -> None:
        """Add analyses or the manual, with the pictures that they show."""
        for document in documents:
            about = {"title": document.title, "description": document.description}
            self.contents[group][document.name] = about
            typeset = document.job.folder / f"{document.name}.html"
            self._unwritten.append((f"{group}/{document.name}", typeset, about))
            shown = typeset.read_text(encoding="utf-8")
            for file in files_in(document.job.folder):
                path = file.relative_to(document.job.folder).as_posix()
                used = path.startswith(f"{document.name}_files/") or f'="{path}"' in shown
                if used and file.suffix != ".html" and not _NOT_PUBLISHED.fullmatch(path):
                    copy_file(file, self.folder / group / path)

    def finish(self) -> None:
        """Write the pages, now that it is known what they can link to, and the assets."""
        assets, logo = self.folder / "assets", self.style.logo
        for name in ("site.css", "site.js"):
            copy_file(self.project.template(f"theme/{name}"), assets / name)
        if logo:
            copy_file(logo, assets / f"logo{logo.suffix}")
        for address, typeset, about in self._unwritten:
            pieces = _pieces(typeset)
            group, name = address.split("/")
            self._write(address, "page.html", group=group, name=name, about=about, pieces=pieces)
        self._write("index", "home.html", group="")
        (self.folder / CONTENTS).write_text(json.dumps(self.contents), encoding="utf-8")
        (assets / "search-index.js").write_text(search_index(self.folder), encoding="utf-8")

    def _write(self, address: str, template: str, /, **values: Any) -> None:
        root = "../" * address.count("/")
        page = fill(
            self.project, template, site=self.contents, style=self.style, root=root, **values
        )
        file = self.folder / f"{address}.html"
        file.parent.mkdir(exist_ok=True)
        file.write_text(page, encoding="utf-8")
