"""The whole of one report, in order, before any of it is typeset."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from catchstats.foundation.results import skipped_sentences
from catchstats.report.blocks import Block, Figure, Table
from catchstats.report.profiles import Profile, river_profiles
from catchstats.report.provenance import data_notes, record_blocks
from catchstats.report.section import (
    Content,
    KeyFigure,
    NotAssessedError,
    Scope,
    Section,
    Workings,
    section_named,
)

_MOST_KEY_FIGURES = 4


@dataclass(frozen=True)
class Part:
    """A section, with what it gave this report."""

    name: str
    section: Section
    content: Content


@dataclass(frozen=True, eq=False)
class Outline:
    """What the report template is filled from."""

    scope: Scope
    parts: Sequence[Part]
    not_assessed: Mapping[str, list[str]]
    profiles: Sequence[Profile]
    data_notes: Sequence[str]
    record: Sequence[Block]
    left_out: Mapping[str, list[str]] = field(default_factory=dict)

    def headlines(self, question: str) -> list[str]:
        """The first page's answers to one of its questions."""
        found = (headline for part in self.parts for headline in part.content.headlines)
        return [headline.text for headline in found if headline.question == question]

    @property
    def key_figures(self) -> list[KeyFigure]:
        """As many as fit across the first page."""
        found = [figure for part in self.parts for figure in part.content.key_figures]
        return found[:_MOST_KEY_FIGURES]

    @property
    def glossary(self) -> list[tuple[str, str]]:
        """The terms that the sections use, in alphabetical order."""
        terms = {
            term.casefold(): (term[0].upper() + term[1:], meaning)
            for part in reversed(self.parts)
            for term, meaning in part.section.glossary.items()
        }
        return [terms[key] for key in sorted(terms)]

    @property
    def references(self) -> list[str]:
        """The publications that the sections cite."""
        return sorted({reference for part in self.parts for reference in part.section.references})

    def _blocks(self) -> Iterator[Block]:
        for part in self.parts:
            yield from part.content.body
        yield from (profile.figure for profile in self.profiles if profile.figure)
        for part in self.parts:
            yield from part.content.annex

    @property
    def results(self) -> list[Table]:
        """The sections' tables that have rows, including those on no page."""
        blocks = (b for part in self.parts for b in (*part.content.body, *part.content.annex))
        return [block for block in blocks if isinstance(block, Table) and not block.rows.empty]

    @cached_property
    def tables(self) -> dict[Table, int]:
        """Each table on the page, with its number."""
        shown = {table for table in self.results if not table.workbook_only}
        found = [b for b in self._blocks() if isinstance(b, Table) and b in shown]
        found += [block for block in self.record if isinstance(block, Table)]
        return {table: number for number, table in enumerate(found, start=1)}

    @cached_property
    def figures(self) -> dict[Figure, int]:
        """Each figure, with its number."""
        found = [block for block in self._blocks() if isinstance(block, Figure)]
        return {figure: number for number, figure in enumerate(found, start=1)}

    def cited(self, names: Sequence[str]) -> list[tuple[str, int]]:
        """The kind and number of each table and figure named, where the report has it."""
        numbered = [("Table", t.name, number) for t, number in self.tables.items()]
        numbered += [("Figure", f.name, number) for f, number in self.figures.items()]
        return [(kind, n) for name in names for kind, own, n in numbered if own == name]


def section_figures(workings: Workings, name: str, scopes: Iterable[Scope]) -> Iterator[Figure]:
    """Run one section for these reports, and give its figures."""
    for scope in scopes:
        with suppress(NotAssessedError):
            content = workings.content(section_named(name), scope)
            yield from (b for b in (*content.body, *content.annex) if isinstance(b, Figure))


def outline_report(
    workings: Workings,
    scope: Scope,
    names: Sequence[str],
    checksums: Mapping[str, str],
    *,
    profiles: bool = True,
) -> Outline:
    """Run the named sections for one scope, and gather what they give."""
    parts, not_assessed, left_out = [], {}, {}
    for name in names:
        section = section_named(name)
        try:
            content = workings.content(section, scope)
        except NotAssessedError as reason:
            not_assessed[section.title] = [str(reason)]
            continue
        skipped = tuple(entry for entry in content.skipped if entry.river in scope.names)
        reasons = skipped_sentences(skipped, scope.names, most=12 if scope.national else None)
        if not content.body:
            not_assessed[section.title] = reasons or ["No river here has the data for it."]
        elif reasons:
            left_out[section.title] = reasons
        if content.body or content.headlines or content.facts:
            parts.append(Part(name, section, content))
    contents = [part.content for part in parts]
    settings = [name for part in parts for name in part.section.settings]
    return Outline(
        scope,
        parts,
        not_assessed,
        river_profiles(scope, contents) if profiles and not scope.national else [],
        data_notes(scope),
        record_blocks(scope, settings, checksums),
        left_out,
    )
