"""A syntax tree as text, which parses back to the same tree, and as LaTeX mathematics."""

from collections.abc import Callable
from typing import NamedTuple

from rotcli.notation.syntax import (
    BlocksByParameters,
    Complement,
    Entries,
    Formula,
    Pattern,
    SetNode,
    Term,
    WrittenBlocks,
    is_named,
)

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho "
    "varsigma sigma tau upsilon phi chi psi omega"
)


def name_latex(name: str) -> str:
    """`b1` as b with a subscript, and `α` as its command."""
    if not is_named(name):
        return name
    head, tail = name[0], name[1:].replace("_", "")
    if not head.isascii():
        head = "{\\" + _GREEK.split()[ord(head) - ord("α")] + "}"
    return f"{head}_{{{tail}}}" if tail else head


class _Style(NamedTuple):
    name: Callable[[str], str]
    word: str
    parameter: str
    comma: str
    space: str
    dots: str
    bar: str
    braces: str
    repeats: str
    signs: str
    greek: str


_TEXT = _Style(str, "{}", "{}={}", ",", " ", "..", "|", "{{{}}}", "{}*", "x2^{}", "{}")
_LATEX = _Style(
    name_latex,
    r"\mathrm{{{}}}",
    "{}{{=}}{}",
    r",\allowbreak ",  # a long list of blocks must be able to wrap
    r"\;\allowbreak ",
    r"\ldots ",
    r"\mid ",
    r"\{{{}\}}",
    r"{}\cdot ",
    r"\times 2^{{{}}}",
    "\\{}",
)


def formula_text(formula: Formula) -> str:
    return " + ".join(map(term_text, formula.terms))


def term_text(term: Term) -> str:
    return _term(term, _TEXT)


def term_latex(term: Term) -> str:
    """The term for mathematics mode, without dollar signs."""
    return _term(term, _LATEX)


def _term(term: Term, style: _Style) -> str:
    repeats = "" if term.repeats == 1 else style.repeats.format(style.name(str(term.repeats)))
    signs = "" if term.signs is None else style.signs.format(term.signs)
    return repeats + _set(term.set, style) + signs


def _set(node: SetNode, style: _Style) -> str:
    if isinstance(node, Pattern):
        inside = f" {style.bar} ".join(_entries(part, style) for part in node.parts)
        return f"{style.word.format('cyc') if node.cyclic else ''}({inside})"
    levels = style.bar.join(map(style.name, node.levels))
    if isinstance(node, Complement):
        return f"{levels}({style.word.format('complement')})"
    if isinstance(node, WrittenBlocks):
        spaced = any(len(block) > 1 for block in node.blocks)
        blocks = (style.comma + " " * spaced).join(style.space.join(block) for block in node.blocks)
        return levels + style.braces.format(blocks)
    return f"{levels}({_parameters(node, style)})"


def _parameters(node: BlocksByParameters, style: _Style) -> str:
    sizes = ",".join(map(str, node.k))
    given = {
        "v": node.v,
        "k": style.braces.format(sizes) if len(node.k) > 1 else sizes or None,
        "r": node.r,
        "b": node.b,
        style.greek.format("lambda"): node.lam,
        style.greek.format("mu"): node.mu,
        style.word.format("drop"): node.drop or None,
        style.word.format("size"): node.size,
    }
    return style.comma.join(style.parameter.format(*pair) for pair in given.items() if pair[1] is not None)


def _entries(entries: Entries, style: _Style) -> str:
    levels = [style.name(level) for level in entries.levels]
    if entries.stretch is not None:
        levels[entries.stretch] += style.dots + levels[entries.stretch]
    return style.space.join(levels)
