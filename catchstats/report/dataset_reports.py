"""Compute one dataset's reports and draft them, unless that has been done already."""

import json
import shutil
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from catchstats.foundation.atomic import write_text
from catchstats.foundation.errors import InputError
from catchstats.foundation.progress import progress
from catchstats.report.house_style import HouseStyle
from catchstats.report.pages import NATIONAL, page_names, read_commentary, slug
from catchstats.report.project import Project, checksums, fingerprint
from catchstats.report.typesetting import Job, furnish

if TYPE_CHECKING:
    from catchstats.inputs.dataset import Dataset


@dataclass(frozen=True)
class Edition:
    """A dataset's reports for one year. `pages` gives each one's title, by its file name."""

    title: str
    subtitle: str
    year: int
    simulated: bool
    pages: dict[str, str]

    def chosen(self, regions: Sequence[str]) -> list[str]:
        """The pages of the regions named, or all of them. 'national' is the summary."""
        if not regions:
            return list(self.pages)
        wanted = {NATIONAL if slug(region) == "national" else slug(region) for region in regions}
        return [page for page, title in self.pages.items() if {page, slug(title)} & wanted]


@dataclass(frozen=True)
class Drafts:
    """Where an edition's drafts are kept, and whether this render had to compute them."""

    name: str
    folder: Path
    edition: Edition
    computed: bool

    def page_folder(self, page: str) -> Path:
        """The folder of one report. It is numbered, since a region's name chooses no path."""
        return self.folder / str(list(self.edition.pages).index(page))

    def jobs(self, regions: Sequence[str], formats: Sequence[str]) -> list[Job]:
        """The typesetting of the chosen regions' reports."""
        return [
            Job(f"{self.name}, {self.edition.pages[page]}", self.page_folder(page), formats)
            for page in self.edition.chosen(regions)
        ]


def draft_dataset(
    source: Path,
    work: Path,
    project: Project,
    style: HouseStyle,
    year: int | None,
    regions: Sequence[str],
) -> Drafts:
    """Drafts of the chosen regions' reports, with the workbook and the record of the edition."""
    inputs = checksums(source)
    templates = [checksums(folder) for folder in project.template_folders]
    logo = style.logo.read_bytes() if style.logo else b""
    folder = work / "reports" / source.name / fingerprint(inputs, templates, style, logo, year)
    if (manifest := folder / "pages.json").exists():
        edition = Edition(**json.loads(manifest.read_text(encoding="utf-8")))
        drafts = Drafts(source.name, folder, edition, computed=False)
        if all(
            (drafts.page_folder(page) / ".drafted").exists() for page in edition.chosen(regions)
        ):
            return drafts
    drafts = _compute(source, folder, inputs, project, style, year, regions)
    write_text(manifest, json.dumps(asdict(drafts.edition)))
    return drafts


def _as_published(source: Path, year: int | None) -> tuple["Dataset", int]:
    """The dataset, with nothing confidential and nothing later than the year reported."""
    from catchstats.inputs import load_dataset
    from catchstats.inputs.publishing import publishable

    data = load_dataset(source)
    if year is not None:
        data = data.until(year)
    data = publishable(data)
    years: set[int] = set()
    for name, table in data.tables.items():
        if name != "rivers" and {"date", "year"} & set(table):
            years.update(table["date"].dt.year if "date" in table else table["year"].dropna())
    if year is not None and year not in years:
        raise InputError(
            f"{source}: has no data for {year}. Choose a year that it has, or name another "
            "dataset with --dataset."
        )
    year = data.year or int(max(years, default=0))
    return data.until(year), year


def _compute(
    source: Path,
    folder: Path,
    inputs: dict[str, str],
    project: Project,
    style: HouseStyle,
    year: int | None,
    regions: Sequence[str],
) -> Drafts:
    from catchstats.report.drafting import draft_report, report_title
    from catchstats.report.editions import write_edition
    from catchstats.report.figures import Studio
    from catchstats.report.outline import outline_report, section_figures
    from catchstats.report.section import Scope, Workings
    from catchstats.report.workbook import write_workbook

    data, year = _as_published(source, year)
    scopes = {page: Scope(data, year, r) for page, r in page_names(data.rivers["region"]).items()}
    titles = {page: report_title(scope, style)[0] for page, scope in scopes.items()}
    subtitle = report_title(scopes[NATIONAL], style)[1]
    edition = Edition(data.title, subtitle, year, data.simulated, titles)
    drafts = Drafts(source.name, folder, edition, computed=True)
    commentary = read_commentary(source, year, scopes)
    if not (chosen := edition.chosen(regions)):
        return drafts

    workings = Workings(data, year)
    with Studio(folder.parent / "figures", simulated=data.simulated) as studio:
        try:
            with progress(f"Computing {source.name}", len(style.sections), at_once=True) as advance:
                for name in style.sections:
                    studio.start(section_figures(workings, name, map(scopes.__getitem__, chosen)))
                    advance()
            outlines = {}
            for page, scope in scopes.items():
                outlines[page] = outline_report(
                    workings, scope, style.sections, inputs, profiles=style.profiles
                )
                studio.start(outlines[page].figures if page in chosen else ())
        except InputError as error:
            raise InputError(f"{source}: {error}") from error
        folder.mkdir(parents=True, exist_ok=True)
        write_workbook(folder / "tables.xlsx", list(outlines.values()), style)
        write_edition(folder, list(outlines.values()), inputs)
        images = studio.finish()
    for page in chosen:
        draft = drafts.page_folder(page)
        shutil.rmtree(draft, ignore_errors=True)
        draft_report(draft, page, outlines[page], images, commentary.get(page, ""), project, style)
        furnish(draft, project, style)
        (draft / ".drafted").touch()
    if not regions:
        studio.discard_others()
    return drafts
