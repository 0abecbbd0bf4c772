"""LaTeX: booktabs rules, and longtable where a table may not fit a page. Widths are in em."""

import re
from collections.abc import Iterator, Mapping, Sequence
from math import inf
from typing import NamedTuple

from rotcli.construct import Design
from rotcli.writers import Options
from rotcli.writers.document import Cell, Document, Element, Facts, Heading, Paragraph, Table, pieces, plain
from rotcli.writers.latex_text import escape, fallbacks, widest_word, width
from rotcli.writers.report import reports

_NEEDS = r"% Needs \usepackage{booktabs,longtable}."
_PREAMBLE = (
    r"\documentclass[a4paper]{article}",
    r"\usepackage[T1]{fontenc}",
    r"\usepackage{lmodern}",
    r"\usepackage[margin=2cm]{geometry}",
    r"\usepackage{booktabs,longtable}",
    r"\setlength{\parindent}{0pt}",
    r"\setlength{\parskip}{1ex}",
)
# A longtable lets the page break before it, so a heading must claim some lines below itself.
_KEEP_WITH_NEXT = r"\par\penalty0\vskip7\baselineskip\penalty9999\vskip-7\baselineskip\vskip0pt"
_LONG = 25  # lines
_KEPT_TOGETHER = 15  # rows of a group
# The line of a plain article at 10 to 12 points, in each size of type. A wider page widens what wraps.
_PAPER_LINES = {"small": 34.5, "footnotesize": 38.0}
_STANDALONE_LINES = {"small": 51.5, "footnotesize": 56.0}
_GAP = 0.8
_NARROW = 8.0  # no column is widened past this for one word, or for its heading
_FORMULA_SPACING = 1.2  # what a formula takes beyond its plain text
_PROSE = 20.0
_CAPTION = 12.0
_NUMBER = re.compile(r"-?[0-9.]+")
_MANY_DIGITS = re.compile(r"[0-9]{8}(?=[0-9]{4})")


class _Column(NamedTuple):
    place: int
    align: str
    least: float
    natural: float


def write(designs: Sequence[Design], options: Options) -> bytes:
    return render(reports(designs, options), options.standalone).encode()


def render(document: Document, standalone: bool) -> str:
    """A whole document, or a piece to \\input."""
    line = _STANDALONE_LINES if standalone else _PAPER_LINES
    body = "\n\n".join("\n".join(_lines(element, line)) for element in document)
    if standalone:
        return "\n".join([*_PREAMBLE, *fallbacks(body), r"\begin{document}", body, r"\end{document}", ""])
    return "\n".join([_NEEDS, *fallbacks(body), body, ""])


def _cell(content: Cell, room: float = inf) -> str:
    if room == inf and isinstance(content, str) and _NUMBER.fullmatch(content):
        return content.replace("-", "$-$")
    return "".join(
        escape(p, room)
        if isinstance(p, str)
        else "$" + _MANY_DIGITS.sub(r"\g<0>\\allowbreak ", p.latex) + "$"
        for p in pieces(content)
    )


def _lines(element: Element, line: Mapping[str, float]) -> Iterator[str]:
    match element:
        case Heading(text, level):
            yield _KEEP_WITH_NEXT
            yield rf"\{'sub' * (level - 1)}section*{{\raggedright {_cell(text, _CAPTION)}}}"
        case Paragraph(content):
            yield rf"{{\raggedright {_cell(content, _PROSE)}\par}}"
        case Facts(rows):
            columns = r"p{0.25\linewidth}p{\dimexpr0.749\linewidth-2\tabcolsep}"
            yield rf"\begin{{longtable}}[l]{{@{{}}{columns}@{{}}}}"
            yield from (_row(row, (_NARROW, _PROSE)) for row in rows)
            yield r"\end{longtable}"
        case Table():
            for panel in _panels(element, line["footnotesize"]):
                yield from _table(element, panel, line)


def _row(cells: Sequence[Cell], rooms: Sequence[float]) -> str:
    """A cell with a finite room wraps. \\raggedright takes over \\\\, so such a cell cannot end with it."""
    written = (
        rf"\raggedright {_cell(content, room)}" if content and room < inf else _cell(content)
        for content, room in zip(cells, rooms, strict=True)
    )
    return " & ".join(written) + (r" \tabularnewline" if cells[-1] and rooms[-1] < inf else r" \\")


def _column(table: Table, index: int) -> _Column:
    texts, heading = set(map(plain, {row[index] for row in table.rows})), plain(table.header[index])
    natural = max(min(_NARROW, width(heading)), *map(width, texts), 0)
    align = table.align[index]
    if align != "p":
        return _Column(index, align, natural, natural)
    natural += _FORMULA_SPACING * any(not isinstance(row[index], str) for row in table.rows)
    # The first column names the row, so it is the last to wrap.
    least = max(map(widest_word, {heading, *texts})) if index else natural
    return _Column(index, align, min(_NARROW, least), natural)


def _span(widths: Sequence[float]) -> float:
    return sum(widths) + _GAP * (len(widths) - 1)


def _panels(table: Table, line: float) -> Iterator[list[_Column]]:
    """The columns, in groups that each fit the line."""
    columns = [_column(table, index) for index in range(len(table.header))]
    keys = panel = columns[: table.keys]
    for column in columns[table.keys :]:
        if keys and panel != keys and _span([each.least for each in (*panel, column)]) > line:
            yield panel
            panel = keys
        panel = [*panel, column]
    yield panel


def _fitted(columns: list[_Column], line: float) -> Iterator[tuple[str, float]]:
    """Each column's specification, and the room that it is sure to have. Those that wrap share the line."""
    fixed = _span([0 if each.align == "p" else each.least for each in columns])
    least = sum(each.least for each in columns if each.align == "p")
    squeeze = min(1, max(0.5, (line - fixed) / least)) if least else 1
    taken = fixed + squeeze * least
    spare = max(0, line - taken)
    wanted = max(spare, sum(each.natural - each.least for each in columns), 1)
    for each in columns:
        if each.align != "p":
            yield each.align, inf
            continue
        share, base = int(1000 * (each.natural - each.least) / wanted) / 1000, squeeze * each.least
        stretch = rf"+{share}\dimexpr\linewidth-{taken:.2f}em\relax" if share else ""
        yield rf"p{{\dimexpr{base:.2f}em{stretch}\relax}}", base + share * spare


def _table(table: Table, columns: list[_Column], line: Mapping[str, float]) -> Iterator[str]:
    size = "small" if _span([each.natural for each in columns]) <= line["small"] else "footnotesize"
    specifications, rooms = zip(*_fitted(columns, line[size]), strict=True)
    layout = "{@{}" + "".join(specifications) + "@{}}"
    headings = (_heading(table.header[each.place], each.align) for each in columns)
    head = [r"\toprule", " & ".join(headings) + r" \\", r"\midrule"]
    body = _body(table, columns, rooms)
    yield rf"{{\{size}\setlength{{\tabcolsep}}{{{_GAP / 2}em}}"
    if not table.starts and not table.caption and _is_short(table, columns, rooms):
        yield from (rf"\noindent\begin{{tabular}}{layout}", *head, *body, r"\bottomrule")
        yield r"\end{tabular}\par\medskip}"
        return
    if table.caption:
        yield rf"\setlength{{\LTcapwidth}}{{0.95\linewidth}}\begin{{longtable}}{layout}"
        yield from (rf"\caption{{{_cell(table.caption, _CAPTION)}}} \\", *head, r"\endfirsthead")
    else:
        yield rf"\begin{{longtable}}[l]{layout}"
    yield from (*head, r"\endhead", r"\bottomrule", r"\endfoot", *body, r"\end{longtable}}")


def _is_short(table: Table, columns: list[_Column], rooms: Sequence[float]) -> bool:
    def lines(row: Sequence[Cell], rooms: Sequence[float]) -> float:
        return 1 + max(width(plain(row[c.place])) // room for c, room in zip(columns, rooms, strict=True))

    left = _LONG - lines(table.header, [_NARROW] * len(columns)) + 1
    return len(table.rows) <= left and sum(lines(row, rooms) for row in table.rows) <= left


def _body(table: Table, columns: list[_Column], rooms: Sequence[float]) -> Iterator[str]:
    for number, group in enumerate(table.groups):
        if number:
            yield r"\addlinespace"
        is_kept = table.starts and len(group) <= _KEPT_TOGETHER
        for place, row in enumerate(group, 1):
            no_break = "*" if is_kept and place < len(group) else ""
            yield _row([row[each.place] for each in columns], rooms) + no_break


def _heading(content: Cell, align: str) -> str:
    if align == "p" or width(plain(content)) <= _NARROW:
        return _cell(content)
    ragged = "raggedleft" if align == "r" else "raggedright"
    return rf"\parbox[b]{{{_NARROW}em}}{{\{ragged} {_cell(content, _NARROW)}}}"
