"""The parameters of a block design: `v=7,k=3,...` by name, or `8,4,7,14,3` by position."""

from dataclasses import replace
from typing import Any

from rotcli.errors import InputError
from rotcli.notation.scanner import DOTS, Scanner, Text
from rotcli.notation.syntax import BlocksByParameters
from rotcli.spelling import did_you_mean

_NAMES = {name: name for name in ("v", "k", "r", "b", "drop", "size", "mu")} | {
    "lambda": "lam",
    "λ": "lam",
    "μ": "mu",
}
_POSITIONS = "write (v,k,r,b,λ) or (v,b,r,k,λ), with μ last if needed, or name them: (v=7,k=3)"


def parse_block_parameters(text: str | Text) -> BlocksByParameters:
    """Parameters alone, as `rotd blocks` takes them. A level and brackets may surround them."""
    scanner = Scanner(Text.of(text, "parameters"))
    bracketed = scanner.take(r"(?:\w{1,2}\s*-?\s*)?\(")
    node = read_parameters(scanner, ("a",))
    if bracketed:
        scanner.expect(r"\)", "')'")
    if not scanner.done:
        raise scanner.unexpected("a parameter such as k=3")
    return replace(node, span=scanner.since(0))


def read_parameters(scanner: Scanner, levels: tuple[str, ...]) -> BlocksByParameters:
    values = _by_position(scanner) if scanner.sees("[0-9]") else _by_name(scanner)
    return BlocksByParameters(levels, **values)


def _by_position(scanner: Scanner) -> dict[str, Any]:
    start = scanner.position
    numbers: list[int] = []
    while scanner.sees("[0-9]") and len(numbers) < 10:
        numbers.append(scanner.whole_number("a parameter"))
        scanner.take("[,;]")
    if len(numbers) not in (5, 6):
        raise InputError(
            f"a block design takes 5 or 6 numbers, not {len(numbers)}", scanner.since(start), _POSITIONS
        )
    names = ("v", "k", "r", "b") if numbers[1] < numbers[0] else ("v", "b", "r", "k")
    values: dict[str, Any] = dict(zip((*names, "lam", "mu"), numbers, strict=False))
    return values | {"k": (values["k"],)}


def _by_name(scanner: Scanner) -> dict[str, Any]:
    values: dict[str, Any] = {}
    while not values or not (scanner.done or scanner.sees(r"\)")):
        if not (values and scanner.take(DOTS)):
            start = scanner.position
            wanted = "a parameter such as k=3" + (", or ')'" if values else "")
            word = scanner.expect(r"(?!x\s*2)[^\W\d_]+", wanted)[0].lower()
            if word not in _NAMES:
                hint = did_you_mean(word, ["v", "k", "r", "b", "lambda", "mu", "drop", "size", "complement"])
                raise InputError(f"unknown parameter {word!r}", scanner.since(start), hint)
            if _NAMES[word] in values:
                raise InputError(f"{word} is given twice", scanner.since(start))
            scanner.expect("=", f"'=' after {word}")
            values[_NAMES[word]] = _sizes(scanner) if word == "k" else scanner.whole_number(word)
        scanner.take("[,;]")
    return values


def _sizes(scanner: Scanner) -> tuple[int, ...]:
    if not scanner.take(r"\{"):
        return (scanner.whole_number("k"),)
    sizes = {scanner.whole_number("a block size")}
    while not scanner.take(r"\}"):
        scanner.take(",")
        sizes.add(scanner.whole_number("a block size"))
    return tuple(sorted(sizes))
