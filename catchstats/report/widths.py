"""Share a page's width among a table's columns, for PDF and Word. A width is in digits."""

import re
from collections.abc import Sequence
from statistics import fmean

_FIGURE = re.compile(r"[\d<>+−[]|$")
_PADDING = 2.6
_BOLD = 1.14
#: A longer word may be broken, and a longer cell is prose, which may wrap.
_LONGEST_WORD, _LONGEST_PHRASE = 22, 30
_PROSE_LINE = 40
# Rounded up from the metrics of DejaVu Sans, the wider of the two documents' typefaces.
_GLYPHS = {
    **dict.fromkeys(" ,.:;'ijlIJ", 0.5),
    **dict.fromkeys("()[]-/frt", 0.65),
    **dict.fromkeys("ABCDGHKNOQRUVXZw", 1.25),
    **dict.fromkeys("+−<>=~", 1.35),
    **dict.fromkeys("mMW%@", 1.55),
}


def _width(text: str) -> float:
    return sum(_GLYPHS.get(glyph, 1) for glyph in text)


def _longest_word(texts: Sequence[str]) -> float:
    words = (word for text in texts for word in text.split())
    return min(max(map(_width, words), default=1), _LONGEST_WORD)


def _needs(label: str, cells: Sequence[str]) -> list[float]:
    """A column's widths, from the most needed to the least."""
    lines, heading = [_width(cell) for cell in cells], _width(label) * _BOLD
    lines[-1] *= _BOLD  # It may be a total.
    words = _longest_word([label, *cells]) * _BOLD
    phrases = max(lines) if max(lines) <= _LONGEST_PHRASE else min(fmean(lines), _PROSE_LINE)
    figures = phrases if all(_FIGURE.match(cell) for cell in cells) else words
    short = min(phrases, _LONGEST_WORD)
    return [
        words,
        figures,
        short,
        phrases,
        heading * 0.6,
        fmean(lines),
        max(*lines, min(heading, 24)),
    ]


def column_widths(header: Sequence[str], rows: Sequence[Sequence[str]], page: int) -> list[float]:
    """Each column's width on a page that is `page` wide.

    Room goes first to whole words, then to keeping figures and then short phrases on one line,
    then to headings of two lines, and last to prose. The sum exceeds `page` only where the words
    alone do, and the type must then shrink.
    """
    needs = [_needs(label, cells) for label, *cells in zip(header, *rows, strict=True)]
    least, *wishes = ([width + _PADDING for width in step] for step in zip(*needs, strict=True))
    widths = least
    for wish in wishes:
        lacks = [max(0, wanted - width) for wanted, width in zip(wish, widths, strict=True)]
        granted = min(1, max(0, page - sum(widths)) / sum(lacks)) if any(lacks) else 0
        widths = [width + granted * lack for width, lack in zip(widths, lacks, strict=True)]
    return widths
