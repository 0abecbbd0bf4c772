"""Users' text and rotd's Unicode mathematics, as LaTeX that pdflatex accepts."""

import re
import unicodedata
from functools import lru_cache

from rotcli.typography import SUBSCRIPTS, SUPERSCRIPTS

_RAISED = dict(zip(SUPERSCRIPTS + "⁻⁺", "0123456789-+", strict=True))
_LOWERED = dict(zip(SUBSCRIPTS + "ᵢⱼₖ", "0123456789ijk", strict=True))
_SYMBOLS = {
    "−": "-", "×": r"\times", "·": r"\cdot", "≈": r"\approx", "≤": r"\le", "≥": r"\ge", "≠": r"\ne",
    "±": r"\pm", "√": r"\surd", "∂": r"\partial", "∞": r"\infty", "′": "'", "∪": r"\cup", "ŷ": r"\hat{y}",
    "†": r"\dagger", "‡": r"\ddagger", "→": r"\to", "µ": r"\mu", "<": "<", ">": ">", "|": "|",
}  # fmt: skip
_SYMBOLS |= {
    letter: "\\" + unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
_SYMBOLS |= {letter: _SYMBOLS[letter.lower()].title() for letter in "ΓΔΘΛΞΠΣΦΨΩ"}
_SPECIAL = (
    {character: "\\" + character for character in "&%$#_{}"}
    | {character: rf"\ensuremath{{{command}}}" for character, command in _SYMBOLS.items()}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "`": r"\textasciigrave{}",
    }
    # After \\ or \item a bracket or a star would be read as part of the command.
    | {"[": "{[}", "]": "{]}", "*": "{*}", '"': "''"}
)
_TOKEN = re.compile(f"([{''.join(_RAISED).replace('-', '')}]+)|([{''.join(_LOWERED)}]+)|(-(?=-))|(.)")
# What LaTeX's own UTF-8 support sets in the T1 encoding.
_KNOWN = re.compile("[ -~¡-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-ž–—‘’“”„…•‰€™]")


@lru_cache(maxsize=4096)
def escape(text: str) -> str:
    return _TOKEN.sub(_escaped, text)


def _escaped(token: re.Match[str]) -> str:
    raised, lowered, hyphen, other = token.groups()
    if raised:
        return rf"\ensuremath{{^{{{''.join(_RAISED[c] for c in raised)}}}}}"
    if lowered:
        return rf"\ensuremath{{_{{{''.join(_LOWERED[c] for c in lowered)}}}}}"
    return "-{}" if hyphen else _SPECIAL.get(other, other)


def fallbacks(latex: str) -> list[str]:
    """Preamble lines that show as its code point each character that pdflatex has no glyph for."""
    codes = sorted({f"{ord(character):04X}" for character in _KNOWN.sub("", latex) if character != "\n"})
    declarations = [rf"\DeclareUnicodeCharacter{{{code}}}{{\allowbreak{{[U+{code}]}}}}" for code in codes]
    return [r"\ifdefined\DeclareUnicodeCharacter", *declarations, r"\fi"] if codes else []
