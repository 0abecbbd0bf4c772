"""Plain text, with no colour: the same on a terminal, in a pipe and in a file."""

import textwrap
from collections.abc import Iterator, Sequence

from rotcli.construct import Design
from rotcli.writers import Options
from rotcli.writers.document import Document, Element, Facts, Heading, Paragraph, Table, plain
from rotcli.writers.report import reports

_WIDTH = 96
_WRAPPED_COLUMN = 56
_INDENT = "  "


def write(designs: Sequence[Design], options: Options) -> bytes:
    return render(reports(designs, options)).encode()


def render(document: Document) -> str:
    text = ""
    for before, element in zip([None, *document], document, strict=False):
        if before and not (isinstance(before, Heading) and before.level > 1):
            text += "\n"
        text += "".join(line.rstrip() + "\n" for line in _lines(element))
    return text


def _wrapped(text: str, width: int) -> list[str]:
    return textwrap.wrap(text, width, break_long_words=False, break_on_hyphens=False) or [""]


def _lines(element: Element) -> Iterator[str]:
    match element:
        case Heading(text, level):
            yield from (text, "=" * min(len(text), _WIDTH)) if level == 1 else (text,)
        case Paragraph(content):
            yield from _wrapped(plain(content), _WIDTH)
        case Facts(rows):
            width = min(30, max(len(plain(label)) for label, _ in rows))
            for label, content in rows:
                first = plain(label)
                if len(first) > width:
                    yield _INDENT + first
                    first = ""
                for line in _wrapped(plain(content), _WIDTH - width - 4):
                    yield f"{_INDENT}{first:<{width}}  {line}"
                    first = ""
        case Table():
            yield from _table(element)


def _table(table: Table) -> Iterator[str]:
    rows = [list(map(plain, row)) for row in (table.header, *table.rows)]
    if "p" in table.align:
        rows[1:] = [line for row in rows[1:] for line in _wrapped_row(row, table.align)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    layout = _INDENT + "  ".join(
        f"{{:{'>' if a == 'r' else '<'}{w}}}" for a, w in zip(table.align, widths, strict=True)
    )
    rows.insert(1, ["-" * width for width in widths])
    return (layout.format(*row) for row in rows)


def _wrapped_row(row: list[str], align: str) -> list[list[str]]:
    cells = [
        _wrapped(cell, _WRAPPED_COLUMN) if a == "p" else [cell] for cell, a in zip(row, align, strict=True)
    ]
    return [[cell[i] if i < len(cell) else "" for cell in cells] for i in range(max(map(len, cells)))]
