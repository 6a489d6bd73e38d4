"""Text files with commas, semicolons or tabs, in any of the usual encodings."""

import codecs
import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from catchstats.inputs.reading.cells import Column, columns_of, tidy
from catchstats.inputs.reading.numbers import figure
from catchstats.inputs.reading.sizes import MOST, file_bytes, refusal, require_within
from catchstats.inputs.wordings import heading_kind

_DELIMITERS = "\t;,|"
_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19]")
_NOT_A_TABLE = re.compile(
    rb"\s*(<!doctype|<html|<\?xml|<table|%pdf|\{\s*\"|\[\s*\{)", re.IGNORECASE
)
_PLAIN_NUMBER = re.compile(r"(-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|NA|NaN)?")
_SAMPLE_ROWS = 1_000
_SAMPLE_BYTES = 2**16
_BLOCK_BYTES = 2**17
SMALL_FILE_BYTES = 100_000


def as_utf8(path: Path, raw: bytes, encoding: str | None) -> tuple[bytes, str]:
    """The file in UTF-8, and the encoding that was assumed if nothing showed it."""
    marked = next((name for mark, name in _MARKED_ENCODINGS if raw.startswith(mark)), None)
    start = raw[:2_000]
    if not marked and 4 * start.count(0) > len(start):
        marked = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        if chosen := marked or encoding:
            return raw.decode(chosen).encode(), ""
        with suppress(UnicodeDecodeError):
            return raw if raw.isascii() else raw.decode().encode(), ""
        return raw.removeprefix(codecs.BOM_UTF8).decode("cp1252").encode(), "Windows-1252"
    except (UnicodeError, LookupError) as error:
        cure = "Save it as CSV in UTF-8, or name its encoding with --encoding (encoding=)."
        raise refusal(path, "This is not a workbook, nor text in a known encoding", cure) from error


class Delimited:
    """A text file whose encoding and delimiter are known, and whose size is within limits."""

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        self.path = path
        data, self.assumed_encoding = as_utf8(path, file_bytes(path), encoding)
        data = data.removeprefix(codecs.BOM_UTF8)
        start = data[:_SAMPLE_BYTES]
        if _NOT_A_TABLE.match(start) or len(_CONTROLS.findall(start)) > 2 + len(start) / 20:
            cure = "Open it in a spreadsheet and save it as CSV, .xlsx, .xls or .ods."
            raise refusal(path, "This is not a table of text, nor a workbook", cure)
        if b"\r" in data:
            data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        self.data = data.replace(b"\0", b"")
        self._lines = self._count("\n")
        require_within(path, "rows", self._lines - 1)
        self._require_short_lines()
        self.delimiter = self._find_delimiter()

    def _blocks(self, overlap: int = 0) -> Iterator[NDArray[np.uint8]]:
        """The bytes, in blocks that fit the processor's cache."""
        codes = np.frombuffer(self.data, np.uint8)
        for start in range(0, len(codes), _BLOCK_BYTES):
            yield codes[start : start + _BLOCK_BYTES + overlap]

    def _count(self, character: str) -> int:
        return sum(int(np.count_nonzero(block == ord(character))) for block in self._blocks())

    def _require_short_lines(self) -> None:
        step = MOST["characters in a line"]
        for start in range(0, len(self.data) - step, step // 2):
            if self.data.find(b"\n", start, start + step) < 0:
                require_within(self.path, "characters in a line", step + 1)

    def _find_delimiter(self) -> str:
        """The delimiter that splits the most rows into the same number of cells."""
        text = self.data[:_SAMPLE_BYTES].decode(errors="ignore")
        if stated := re.match(r'"?sep=([\t -~])"?\n', text):
            self.data = self.data[stated.end() - 1 :]
            return stated[1]

        def agreement(delimiter: str) -> float:
            rows = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
            split = [row for row in islice(rows, 200) if len(row) > 1]
            if not split:
                return 0
            [(width, count)] = Counter(map(len, split)).most_common(1)
            first = next(row for row in split if len(row) == width)
            # The right delimiter splits the header as well, into cells that hold no other.
            heads = not any(mark in cell for cell in first for mark in _DELIMITERS)
            # Commas also turn up in decimals and in names, so they lose a close contest.
            return count * (0.8 if delimiter == "," else 1) * (1.5 if heads else 1)

        best = max(_DELIMITERS, key=agreement)
        first, *others = text.split("\n", 50)[:50]
        if not agreement(best) and _is_spaced(first, others):
            return " "
        if "," not in first and all(re.fullmatch(r"(-?[\d.]+(,\d+)?)?", o) for o in others):
            return ";" if best == "," else best if agreement(best) else ","  # One column.
        return best if agreement(best) else ","

    def rows(self) -> Iterator[list[str]]:
        """Every row, including the empty ones."""
        text = io.TextIOWrapper(io.BytesIO(self.data), encoding="utf-8", newline="")
        reader = csv.reader(text, delimiter=self.delimiter, skipinitialspace=True, strict=True)
        number = widest = 0
        try:
            for number, row in enumerate(reader, 1):  # noqa: B007
                if len(row) > widest:
                    widest = len(row)
                    require_within(self.path, "columns", widest)
                    require_within(self.path, "cells", widest * self._lines)
                yield row
        except csv.Error as error:
            problem = "A quotation mark is not closed, or a cell is far too long"
            cure = 'Close the quotes, and write a mark inside a quoted cell twice ("").'
            raise refusal(self.path, problem, cure, number + 1) from error

    def columns(
        self, start: int, headings: tuple[str, ...]
    ) -> tuple[list[Column], NDArray[np.int32]]:
        """The columns from row `start` on, and the number of cells in each row."""
        if len(self.data) > SMALL_FILE_BYTES and (found := self._regular(start, headings)):
            return found, np.full(len(found[0].codes), len(found), np.int32)
        return columns_of(islice(self.rows(), start, None))

    def _regular(self, start: int, headings: tuple[str, ...]) -> list[Column] | None:
        """The columns by way of pandas' parser, if every row has the header's number of cells."""
        top = list(islice(self.rows(), start + _SAMPLE_ROWS))
        above, sample = top[:start], top[start:]
        if {len(row) for row in sample if row} != {len(headings)}:
            return None
        kinds = [
            self._parser_type(heading, cells)
            for heading, cells in zip(
                headings, zip(*filter(None, sample), strict=True), strict=True
            )
        ]
        table = self._parse(start, kinds)
        parsed = [place for place, kind in enumerate(kinds) if not kind]
        if table is not None and not all(_is_plain(table[p], headings[p]) for p in parsed):
            table = self._parse(start, [kind or "object" for kind in kinds])
        if table is None:
            return None
        columns = [_column(table[place]) for place in table]
        # pandas pads a short row in silence, so every delimiter has to be accounted for.
        expected = sum(max(len(r) - 1, 0) + "".join(r).count(self.delimiter) for r in above)
        empty = ~np.any([column.filled() for column in columns], axis=0)
        expected += (len(headings) - 1) * int((~empty).sum())
        if b'"' in self.data:
            for column in (c for c in columns if not c.is_parsed):
                if self.delimiter in "".join(column.values):
                    expected += column.each(lambda cell: cell.count(self.delimiter), int).sum()
        return columns if expected == self._count(self.delimiter) else None

    def _parser_type(self, heading: str, cells: tuple[str, ...]) -> str | None:
        """How pandas should hold a column. None lets it parse numbers that leave no doubt."""
        kind, distinct = heading_kind(heading), set(cells)
        if kind in ("date", "note") or not all(map(_PLAIN_NUMBER.fullmatch, distinct)):
            return "object"
        decimals = {len(cell.partition(".")[2]) for cell in distinct} - {0}
        if not decimals:
            plain = self.delimiter != ";" and any(map(str.isdecimal, distinct))
            return None if plain and not self._has_leading_zeros else "object"
        return None if _is_varied(cells) and decimals != {3} and kind != "key" else "object"

    @cached_property
    def _has_leading_zeros(self) -> bool:
        """Whether any cell starts as 007 does, and so might be a key."""
        for codes in self._blocks(overlap=2):
            starts = (codes[:-2] == ord(self.delimiter)) | (codes[:-2] <= ord('"'))
            if (starts & (codes[1:-1] == ord("0")) & (codes[2:] - ord("0") < 10)).any():
                return True
        return False

    def _parse(self, start: int, kinds: list[str | None]) -> pd.DataFrame | None:
        with warnings.catch_warnings(), suppress(ValueError, pd.errors.ParserWarning):
            warnings.simplefilter("ignore", pd.errors.DtypeWarning)
            warnings.simplefilter("error", pd.errors.ParserWarning)
            return pd.read_csv(
                io.BytesIO(self.data),
                sep=self.delimiter,
                names=range(len(kinds)),
                index_col=False,
                skiprows=start,
                dtype={place: kind for place, kind in enumerate(kinds) if kind},
                keep_default_na=False,
                na_values={p: ["", "NA", "NaN"] for p, kind in enumerate(kinds) if not kind},
                skip_blank_lines=False,
                skipinitialspace=True,
            )
        return None


def _is_spaced(first: str, others: list[str]) -> bool:
    """Whether lines are columns set apart by spaces, and not one column of names or figures."""
    lines = [line.strip() for line in others if line.strip()]
    header, *rows = csv.reader([first.strip(), *lines], delimiter=" ", skipinitialspace=True)
    if len(header) < 2 or heading_kind(first) == "key" or any(map(figure, lines)):
        return False
    regular = all(len(row) == len(header) for row in rows)
    return regular and any(figure(cell) for row in rows for cell in row)


def _is_varied(sample: Collection[object]) -> bool:
    """Whether a column has too many different cells to be worth holding each one once."""
    return 4 * len(set(sample)) >= len(sample)


def _is_plain(values: pd.Series, heading: str) -> bool:
    """Whether pandas' numbers say all that the text did. A key such as NA or 1.10 would not."""
    if heading_kind(heading) == "key":
        return values.dtype.kind == "i" and bool(values.between(0, 1e15 - 1).all())
    return values.dtype.kind in "if" and not np.isinf(values).any()


def _column(values: pd.Series) -> Column:
    if values.dtype.kind in "if":
        numbers = values.to_numpy()
        spread = numbers[:: len(numbers) // _SAMPLE_ROWS + 1]
        if _is_varied(np.nan_to_num(spread).tolist()):
            return Column(np.arange(len(values), dtype=np.int32), numbers)
        codes, found = pd.factorize(numbers, use_na_sentinel=False)
        cells = ["" if n != n else str(n).removesuffix(".0") for n in found.tolist()]
        return Column(codes.astype(np.int32), np.array(cells, object))
    codes, distinct = pd.factorize(values.to_numpy())
    joined = "|".join(distinct) + "|"
    if not (joined.isascii() and joined.isprintable()) or " |" in joined or "'" in joined:
        distinct = np.array([tidy(cell) for cell in distinct], object)
    return Column(codes.astype(np.int32), distinct)
