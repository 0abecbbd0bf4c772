"""Plain text, with no colour: the same on a terminal, in a pipe and in a file."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from unicodedata import combining, east_asian_width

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
            yield from (text, "=" * min(_width(text), _WIDTH)) if level == 1 else (text,)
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
    if table.caption:
        yield from (*_lines(Heading(table.caption, 1)), "")
    header = list(map(plain, table.header))
    groups = [[list(map(plain, row)) for row in group] for group in table.groups]
    if "p" in table.align:
        groups = [[line for row in group for line in _wrapped_row(row, table.align)] for group in groups]
    widths = [max(map(_width, set(column))) for column in zip(header, *chain(*groups), strict=True)]

    def layout(widths: Iterable[int]) -> str:
        fields = (f"{{:{'>' if a == 'r' else '<'}{w}}}" for a, w in zip(table.align, widths, strict=True))
        return _INDENT + "  ".join(fields)

    usual = layout(widths)

    def line(row: list[str]) -> str:
        if (text := usual.format(*row)).isascii():
            return text
        return layout(w + len(cell) - _width(cell) for w, cell in zip(widths, row, strict=True)).format(*row)

    yield from (line(header), line(["-" * width for width in widths]))
    is_spaced = any(len(group) > 1 for group in groups)
    for index, group in enumerate(groups):
        if index and is_spaced:
            yield ""
        yield from map(line, group)


def _width(text: str) -> int:
    """The columns that a terminal gives the text: two for a wide character, none for an accent."""
    return sum(1 + (east_asian_width(c) in "WF") - bool(combining(c)) for c in text)


def _wrapped_row(row: list[str], align: str) -> list[list[str]]:
    cells = [
        _wrapped(cell, _WRAPPED_COLUMN) if a == "p" else [cell] for cell, a in zip(row, align, strict=True)
    ]
    return [[cell[i] if i < len(cell) else "" for cell in cells] for i in range(max(map(len, cells)))]
