"""What a reader finds in the outline of a report."""

from catchstats.report.blocks import Bullets, Caution, Paragraph
from catchstats.report.cells import written_rows


def prose(outline):
    blocks = [block for part in outline.parts for block in part.content.body]
    texts = [block.text for block in blocks if isinstance(block, Paragraph | Caution)]
    return " ".join(texts + [item for b in blocks if isinstance(b, Bullets) for item in b.items])


def cells(outline, name):
    table = next(table for table in outline.results if table.name == name)
    return written_rows(table, outline.scope.names)


def figures_drawn(outline):
    """The names of the section figures that draw with something in them."""
    figures = [figure for figure in outline.figures if not figure.name.startswith("profile")]
    return [figure.name for figure in figures if figure.draw().axes[0].has_data()]
