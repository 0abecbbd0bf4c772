"""LaTeX: booktabs rules, and longtable where a table may not fit a page."""

import re
from collections.abc import Iterator, Sequence

from rotcli.construct import Design
from rotcli.writers import Options
from rotcli.writers.document import Cell, Document, Element, Facts, Heading, Paragraph, Table, pieces, plain
from rotcli.writers.latex_text import escape, fallbacks
from rotcli.writers.report import reports

_NEEDS = r"% Needs \usepackage{array,booktabs,longtable}."
_PREAMBLE = (
    r"\documentclass[a4paper]{article}",
    r"\usepackage[T1]{fontenc}",
    r"\usepackage{lmodern}",
    r"\usepackage[margin=2cm]{geometry}",
    r"\usepackage{array,booktabs,longtable}",
    r"\setlength{\parindent}{0pt}",
    r"\setlength{\parskip}{1ex}",
)
_LONG = 25  # rows
_LINE = 72  # characters of \small digits, gaps included, in the line of a plain article
_GAP = 2
_WIDEST = 16  # characters in a column's heading, before it wraps
_NUMBER = re.compile(r"-?[0-9.]+")
_LONG_WORD = re.compile(r"\S{10}(?=\S{4})")


def write(designs: Sequence[Design], options: Options) -> bytes:
    return render(reports(designs, options), options.standalone).encode()


def render(document: Document, standalone: bool) -> str:
    return wrap("\n\n".join("\n".join(_lines(element)) for element in document), standalone)


def wrap(body: str, standalone: bool) -> str:
    """A whole document, or a piece to \\input."""
    if not standalone:
        return f"{_NEEDS}\n{body}\n"
    return "\n".join([*_PREAMBLE, *fallbacks(body), r"\begin{document}", body, r"\end{document}", ""])


def cell(content: Cell) -> str:
    if isinstance(content, str) and _NUMBER.fullmatch(content):
        return content.replace("-", "$-$")
    return "".join(_breakable(p) if isinstance(p, str) else f"${p.latex}$" for p in pieces(content))


def _breakable(text: str) -> str:
    """Escaped, and with places to break a word that is longer than a narrow column."""
    marked = re.sub(r"\S{24,}", lambda word: _LONG_WORD.sub("\\g<0>\0", word[0]), text)
    return escape(marked).replace("\0", r"\allowbreak{}")


def wrapping_column(share: float) -> str:
    return rf">{{\raggedright\arraybackslash}}p{{\dimexpr{share:.3f}\linewidth-2\tabcolsep}}"


def _lines(element: Element) -> Iterator[str]:
    match element:
        case Heading(text, level):
            yield rf"{{\raggedright\{'sub' * (level - 1)}section*{{{cell(text)}}}}}"
        case Paragraph(content):
            yield rf"{{\raggedright {cell(content)}\par}}"
        case Facts(rows):
            yield rf"\begin{{longtable}}[l]{{@{{}}{wrapping_column(0.26)}{wrapping_column(0.74)}@{{}}}}"
            yield from (_row(row) for row in rows)
            yield r"\end{longtable}"
        case Table():
            for columns in _panels(element):
                yield from _table(element, columns)


def _row(cells: Sequence[Cell]) -> str:
    return " & ".join(map(cell, cells)) + r" \\"


def _width(table: Table, column: int) -> int:
    body = max((len(plain(row[column])) for row in table.rows), default=0)
    return max(body, min(_WIDEST, len(plain(table.header[column])))) + _GAP


def _panels(table: Table) -> Iterator[dict[int, int]]:
    """The columns, with their widths, in groups that each fit the line."""
    widths = {column: _width(table, column) for column in range(len(table.header))}
    keys = panel = {column: widths[column] for column in range(table.keys)}
    for column in range(table.keys, len(widths)):
        if table.keys and panel != keys and sum(panel.values()) + widths[column] > _LINE:
            yield panel
            panel = keys
        panel = panel | {column: widths[column]}
    yield panel


def _table(table: Table, widths: dict[int, int]) -> Iterator[str]:
    wrapped = sum(width for column, width in widths.items() if table.align[column] == "p")
    room = min(wrapped * 1.1, _LINE - (sum(widths.values()) - wrapped)) / _LINE
    columns = "".join(
        wrapping_column(max(0.1, room * width / wrapped))
        if table.align[column] == "p"
        else table.align[column]
        for column, width in widths.items()
    )
    head = [
        r"\toprule",
        " & ".join(_heading(table.header[c], table.align[c]) for c in widths) + r" \\",
        r"\midrule",
    ]
    body = (_row([row[column] for column in widths]) for row in table.rows)
    yield r"{\small\setlength{\tabcolsep}{4pt}"
    if len(table.rows) > _LONG:
        yield from (rf"\begin{{longtable}}[l]{{{columns}}}", *head, r"\endhead", r"\bottomrule", r"\endfoot")
        yield from (*body, r"\end{longtable}}")
    else:
        yield from (rf"\noindent\begin{{tabular}}{{{columns}}}", *head, *body, r"\bottomrule")
        yield r"\end{tabular}\par\medskip}"


def _heading(content: Cell, align: str) -> str:
    if align == "p" or len(plain(content)) <= _WIDEST:
        return cell(content)
    ragged = "raggedleft" if align == "r" else "raggedright"
    return rf"\parbox[b]{{{_WIDEST / 2}em}}{{\{ragged} {cell(content)}}}"
