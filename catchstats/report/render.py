"""Render a project: compute, typeset, and only then replace the last site."""

import gc
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from filelock import FileLock, Timeout

from catchstats.foundation.errors import InputError, require_choice, suggestion, warn
from catchstats.foundation.parallel import release_workers
from catchstats.foundation.wording import listed
from catchstats.report import documents
from catchstats.report.dataset_reports import Drafts, draft_dataset
from catchstats.report.house_style import HouseStyle, read_house_style, section_names
from catchstats.report.project import Project
from catchstats.report.site import CONTENTS, Site
from catchstats.report.typesetting import FORMATS, Press


@dataclass(frozen=True)
class Selection:
    """The part of a site to render. With nothing chosen, it is the whole site."""

    datasets: Sequence[str] = ()
    year: int | None = None
    regions: Sequence[str] = ()
    formats: Sequence[str] = ()
    sections: Sequence[str] = ()
    analyses: Sequence[str] = ()

    @property
    def narrows_reports(self) -> bool:
        """Whether anything was chosen about the reports."""
        return any(
            [self.datasets, self.year is not None, self.regions, self.formats, self.sections]
        )


@dataclass(frozen=True)
class Rendered:
    """What a render had to do: the datasets computed, and the jobs typeset."""

    computed: list[str]
    typeset: int


def render_site(
    project: Project, output: Path, chosen: Selection, *, fresh: bool = False
) -> Rendered:
    """Render into `output`. A render of one part leaves the rest of the site as it was."""
    style = _style(project, chosen)
    whole = not (chosen.narrows_reports or chosen.analyses)
    sources = project.datasets(chosen.datasets) if whole or chosen.narrows_reports else []
    formats = [ending for ending in FORMATS if ending in chosen.formats or not chosen.formats]
    with _workplace(output, fresh) as work, Press() as press:
        drafts = []
        for source in sources:
            drafts.append(draft_dataset(source, work, project, style, chosen.year, chosen.regions))
            press.start(drafts[-1].jobs(chosen.regions, formats))
        _require_regions(drafts, chosen.regions)
        if any(draft.computed for draft in drafts):  # Typesetting a long report needs the room.
            release_workers()
            gc.collect()
        analyses = (
            documents.analyses(project, work, chosen.analyses) if whole or chosen.analyses else []
        )
        manual = documents.manual(project, work) if whole else []
        press.start(document.job for document in [*manual[:1], *analyses])
        count = press.finish()

        building = work / "building"
        shutil.rmtree(building, ignore_errors=True)
        if not whole and output.exists():
            shutil.copytree(output, building)
        site = Site(building, project, style)
        for draft in drafts:
            pages = draft.edition.chosen(chosen.regions)
            if pages and (older := site.add_reports(draft, pages, formats)):
                warn(
                    f"{draft.name}: {listed(older, most=4)} still show an earlier render's inputs."
                )
        site.add_documents("analyses", analyses)
        site.add_documents("manual", manual)
        site.finish()
        _replace(output, building, work / "previous")
        _forget_others([*(d.folder for d in drafts), *(d.job.folder for d in [*analyses, *manual])])
    return Rendered([draft.name for draft in drafts if draft.computed], count)


def _style(project: Project, chosen: Selection) -> HouseStyle:
    for name in chosen.sections:
        require_choice("--section", name, section_names())
    style = read_house_style(project)
    return replace(style, sections=tuple(chosen.sections or style.sections))


def _require_regions(drafts: Sequence[Drafts], regions: Sequence[str]) -> None:
    for region in regions:
        if not any(draft.edition.chosen([region]) for draft in drafts):
            known = {title: None for draft in drafts for title in draft.edition.pages.values()}
            raise InputError(f"There is no region {region!r}. {suggestion(region, known)}")


@contextmanager
def _workplace(output: Path, fresh: bool) -> Iterator[Path]:
    """The folder for work in progress and finished work. It is beside the site, so that the new
    site can take the old one's place by renaming."""
    work = output.parent / ".catchstats" / output.name
    try:
        if output.exists() and any(output.iterdir()) and not (output / CONTENTS).exists():
            raise InputError(
                f"{output}: holds files that are not a catchstats site, and a render would "
                "replace them. Move them, or choose another --output."
            )
        work.mkdir(parents=True, exist_ok=True)
        with FileLock(work / "lock", timeout=0):
            if (work / "previous").exists() and not output.exists():  # Killed between two renames.
                (work / "previous").rename(output)
            for kind in ("reports", "analyses", "manual") if fresh else ():
                shutil.rmtree(work / kind, ignore_errors=True)
            yield work
    except Timeout as error:
        raise InputError(f"{output}: another render is writing it. Wait for that one.") from error
    except OSError as error:
        raise InputError(
            f"{error.filename or output}: {error.strerror or error}. Check the free space, and "
            "close any report that is open in Word. The site was not changed."
        ) from error


def _replace(output: Path, building: Path, previous: Path) -> None:
    shutil.rmtree(previous, ignore_errors=True)
    if output.exists():
        output.rename(previous)
    try:
        building.rename(output)
    finally:
        if previous.exists() and not output.exists():
            previous.rename(output)
    shutil.rmtree(previous, ignore_errors=True)


def _forget_others(current: Sequence[Path]) -> None:
    """Delete the work on earlier inputs, which lies beside the work on today's."""
    for folder in set(current):
        for other in folder.parent.glob("*"):
            if other != folder and other.name != "figures":
                shutil.rmtree(other, ignore_errors=True)
