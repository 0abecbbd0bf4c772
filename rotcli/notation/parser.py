"""A recursive-descent parser for formulas. docs/notation.md has the grammar."""

from dataclasses import replace
from decimal import Decimal

from rotcli import limits
from rotcli.errors import InputError, LimitError
from rotcli.notation.parameters import read_parameters
from rotcli.notation.scanner import DOTS, LOWERED, RAISED, Scanner, Text
from rotcli.notation.syntax import ZERO, Complement, Entries, Formula, Pattern, SetNode, Term, WrittenBlocks

_JOIN = r"[+∪U]"
_NAME = r"[A-Za-zα-ω][1-9]?"
_NUMBER = r"[0-9]*+\.[0-9]+|[1-9][0-9]*|0"
_CENTRE = r"(?i)\(\s*n_?0\s*\)|n_?0\b(?!\s*[*(\[])"
_REPEAT_NAME = r"(?!cyc)[A-Za-z][A-Za-z0-9_]{0,19}(?=\s*[*\[])"
# `2*a(...)`, and the forms of print: `2.a(...)`, `2a(...)`, `2[a-(...)]`.
_REPEAT_COUNT = r"[0-9]++(?=\s*(?:[*×\[]|\.?\s*[A-Za-z]))"
_FRACTIONS = {"½": 2, "¼": 4, "⅛": 8}
_SETS = "a set looks like a(v=7,k=3), a{124,235}, (b 0..0) or cyc(a b 0)"
_SIGNS = "signs look like x2^3, x2^(8-2) or x(1/4)2^8"


def parse_formula(text: str | Text) -> Formula:
    scanner = Scanner(Text.of(text, "formula"))
    terms: list[Term] = []
    while True:
        if not scanner.take(_CENTRE):
            terms.append(_term(scanner))
        if len(terms) > limits.TERMS:
            raise LimitError(f"the formula is past the limit of {limits.TERMS:,} sets", terms[-1].span)
        if scanner.done:
            break
        scanner.expect(_JOIN, "'+' and another set", "join sets with +, as in (a..a)x2^3 + (b 0..0)x2^1")
    if not terms:
        raise InputError("the formula has only centre runs", scanner.since(0), _SETS)
    return Formula(tuple(terms), span=scanner.since(0))


def _term(scanner: Scanner) -> Term:
    start = scanner.position
    repeats = _repeats(scanner)
    if scanner.take(_CENTRE):
        raise InputError("centre runs are not counted in the formula", scanner.since(start), "write 'n0: 6'")
    node = _set(scanner)
    signs = _signs(scanner)
    return Term(node, repeats, signs, span=scanner.since(start))


def _repeats(scanner: Scanner) -> int | str:
    start = scanner.position
    if name := scanner.take(_REPEAT_NAME):
        scanner.take(r"\*")
        return name[0]
    if scanner.take(r"[0-9]*+\.[0-9]++(?=\s*\*)"):
        raise InputError("repeats must be a whole number", scanner.since(start), "multiply every set up")
    if not (digits := scanner.take(_REPEAT_COUNT)):
        return 1
    count = int(scanner.short(digits[0], start))
    if count == 0:
        raise InputError("repeats must be 1 or more", scanner.since(start), "leave the set out")
    # `2x(b 0..0)` repeats a pattern, whereas in `2x(v=7,k=3)` x is a level.
    scanner.take(r"[*×.]|x(?=\s+[A-Za-z]|\s*\([^=() .…]*+[ .…][^=()]*+\))")
    return count


def _set(scanner: Scanner) -> SetNode:
    start = scanner.position
    node: SetNode
    if scanner.take(r"\["):
        with scanner.nested():
            node = _set(scanner)
        scanner.expect(r"\]", "']'", "square brackets go round a set, before its signs")
    elif scanner.take(r"(?i)cyc(?:lic)?\s*\("):
        node = Pattern(_parts(scanner), cyclic=True)
    elif scanner.take(r"\("):
        node = Pattern(_parts(scanner))
    else:
        node = _block_design(scanner)
    return replace(node, span=scanner.since(start))


def _level(scanner: Scanner, wanted: str, hint: str) -> str:
    start = scanner.position
    if name := scanner.take(_NAME):
        return name[0]
    number = scanner.short(scanner.expect(_NUMBER, wanted, hint)[0], start)
    return f"{Decimal(number):f}".rstrip("0").rstrip(".") if "." in number else number


def _block_design(scanner: Scanner) -> SetNode:
    levels = [_level(scanner, "a set", _SETS)]
    while scanner.take(r"\|"):
        levels.append(_level(scanner, "a level for the next group", "write a1|a2{124,134}"))
    scanner.take("-")
    if scanner.take(r"\{"):
        return WrittenBlocks(tuple(levels), _written_blocks(scanner))
    scanner.expect(r"\(", f"'(' or '{{' after the level {levels[-1]}", _SETS)
    node: SetNode
    if scanner.take(r"(?i)complement(?:ary)?(?:\s+BIBD)?"):
        node = Complement(tuple(levels))
    elif scanner.sees(rf"(?:{_NAME})[\s,]*+(?:[0.…]|(?:{_NAME})[\s,0.…)])"):
        raise scanner.unexpected("parameters such as v=7,k=3", "to repeat a pattern, write 2*(b 0..0)")
    else:
        node = read_parameters(scanner, tuple(levels))
    scanner.expect(r"\)", "')'")
    return node


def _written_blocks(scanner: Scanner) -> tuple[tuple[str, ...], ...]:
    blocks = []
    while True:
        start = scanner.position
        block = scanner.expect(r"[0-9][0-9\s]*", "a block of factor numbers", "write a{124,235}")[0].split()
        blocks.append(tuple(scanner.short(number, start) for number in block))
        if scanner.take(r",?\s*\}"):
            return tuple(blocks)
        scanner.expect("[,;]", "',' or '}'")


def _parts(scanner: Scanner) -> tuple[Entries, ...]:
    parts = [_entries(scanner)]
    while scanner.take(r"\|"):
        parts.append(_entries(scanner))
    scanner.expect(r"\)", "')'")
    return tuple(parts)


def _entries(scanner: Scanner) -> Entries:
    start = scanner.position
    levels: list[str] = []
    dots = None
    while not levels or not scanner.sees(r"[|)]"):
        at = scanner.position
        if scanner.take(DOTS):
            if dots is not None:
                raise InputError("dots can stand only once in a pattern", scanner.since(at))
            dots = len(levels)
        else:
            hint = "a level is a letter with an optional digit 1 to 9, or a number; the signs come after ')'"
            if scanner.sees("="):
                hint = "a block design needs its level in front, as in a(v=7,k=3)"
            levels.append(_level(scanner, "a level or ')'" if levels else "a level", hint))
            if len(levels) > 2 * max(limits.FACTORS.values()):
                limits.check_factors(len(levels), 2, scanner.since(start))
        scanner.take(",")
    if dots is None:
        return Entries(tuple(levels))
    if 0 < dots < len(levels) and levels[dots - 1] != levels[dots]:
        raise InputError(
            f"the dots stand between {levels[dots - 1]} and {levels[dots]}, so either could be stretched",
            scanner.since(start),
            f"put the same entry on both sides, as in (b {ZERO}..{ZERO})",
        )
    first = last = max(dots - 1, 0)
    while first > 0 and levels[first - 1] == levels[last]:
        first -= 1
    while last + 1 < len(levels) and levels[last + 1] == levels[first]:
        last += 1
    return Entries((*levels[:first], *levels[last:]), stretch=first)


def _signs(scanner: Scanner) -> int | None:
    start = scanner.position
    if not scanner.take(r"[xX×*]") and not scanner.sees(r"2|\(?\s*(?:1\s*/|[½¼⅛])"):
        return None
    unclosed = bool(scanner.take(r"\("))
    halvings = _fraction(scanner)
    unclosed = unclosed and not scanner.take(r"\)")
    scanner.take(r"(?i)(?:rep(?:l(?:icate)?)?\.?\s*(?:of)?|of|[x×*])")
    scanner.expect(r"2(?![0-9])", "signs such as 2^3", _SIGNS)
    exponent = _exponent(scanner)
    if unclosed:
        scanner.expect(r"\)", "')'")
    if exponent is None:
        if halvings:
            raise InputError("a fraction needs a number as its exponent", scanner.since(start), _SIGNS)
        return None
    exponent -= halvings
    if exponent < 0:
        raise InputError("this fraction leaves less than one row of signs", scanner.since(start))
    limits.check_runs(2.0 ** min(exponent, 100), scanner.since(start))
    return exponent


def _fraction(scanner: Scanner) -> int:
    """How many times `1/4` or `¼` halves the factorial."""
    start = scanner.position
    if sign := scanner.take("[½¼⅛]"):
        divisor = _FRACTIONS[sign[0]]
    else:
        divisor = scanner.whole_number("the fraction's divisor") if scanner.take(r"1\s*/") else 1
    if divisor.bit_count() != 1:
        raise InputError("a fraction of the signs must be 1/2, 1/4, 1/8 and so on", scanner.since(start))
    return divisor.bit_length() - 1


def _exponent(scanner: Scanner) -> int | None:
    start = scanner.position
    if raised := scanner.take(f"{RAISED}(?:⁻{RAISED})?"):
        whole, _, less = scanner.short(raised[0], start).translate(LOWERED).partition("-")
        return int(whole) - int(less or 0)
    if not scanner.take(r"\^|\*\*"):
        return None if scanner.take("ᵗ") else 1
    bracket = scanner.take(r"[({]")
    exponent = None
    if not scanner.take(r"t(?:\s*\(\s*\w+\s*\))?"):
        exponent = scanner.whole_number("the exponent")
        if bracket and scanner.take("-"):
            exponent -= scanner.whole_number("what is taken from the exponent")
    if bracket:
        scanner.expect(r"\)" if bracket[0] == "(" else r"\}", "a closing bracket", _SIGNS)
    if scanner.sees(r"[-^]"):
        raise scanner.unexpected("'+' and another set", _SIGNS)
    return exponent
