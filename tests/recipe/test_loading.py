from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rotcli import InputError, LimitError, RotdError
from rotcli.notation import formula_text
from rotcli.recipe import BrokenRecipe, load
from rotcli.recipe.keys import READERS
from rotcli.recipe.loading import read_text

PLAIN = """\
title: Température
design: a(v=3,k=2)x2^2 + (b 0..0)x2^1
criterion: slope-rotatable
factors:
  N: {low: -10, high: 120, unit: °C}
  P: {center: 40, step: 20}
  K:
"""


@pytest.fixture
def loaded(tmp_path):
    def from_text(text, encoding="utf-8"):
        (tmp_path / "trial.yaml").write_bytes(text.encode(encoding))
        return load(tmp_path / "trial.yaml")

    return from_text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(loaded, encoding):
    (recipe,) = loaded(PLAIN, encoding)
    assert (recipe.name, recipe.title, recipe.factors[0].unit) == ("trial", "Température", "°C")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n  ", "\n\t"),
        (": ", ":\t"),
        (" ", "\u00a0"),
        ("design:", "Design:"),
        ("slope-rotatable", "Slope–Rotatable"),
        ("slope-rotatable", "“slope rotatable”"),
        ("center", "Centre"),
        ("-10", "−10"),
        ("a(v=3,k=2)x2^2 + (b 0..0)x2^1", "‘[a – (v=3, k=2)]×2² ∪ (b 0 … 0)×2’"),
        ("a(v=3,k=2)x2^2", "[a(v=3,k=2)]2^2"),
        ("a(v=3,k=2)x2^2 + (b 0..0)x2^1", "[a(v=3,k=2)x2^2 + (b 0..0)x2^1]"),
        ("title:", "```yaml\ntitle:"),
    ],
)
def test_as_people_type_and_paste(loaded, old, new):
    assert loaded(PLAIN.replace(old, new)) == loaded(PLAIN)


def test_yaml_does_not_retype_values(loaded):
    (recipe,) = loaded(
        "design: (a a)\nn0: 010\ntitle: 1:2\nfactors:\n  NO: {center: 1e-3, step: 1e-4}\n  on:"
    )
    assert (recipe.n0, recipe.title) == (10, "1:2")
    assert [(f.name, f.center) for f in recipe.factors] == [("NO", Decimal("0.001")), ("on", None)]


def test_a_flow_list_is_not_split_inside_a_formula(loaded):
    (recipe,) = loaded("stages: [a(v=7,k={3,4})x2^3, b{12,34} + (c,0,0), [d-(7,3,3,7,1)]2^3]")
    assert list(map(formula_text, recipe.formulas)) == [
        "a(v=7,k={3,4})x2^3",
        "b{12,34} + (c 0 0)",
        "d(v=7,k=3,r=3,b=7,lambda=1)x2^3",
    ]


def test_defaults_give_way_to_each_design(loaded):
    text = (
        "defaults: {order: 3, design: (a a)}\ndesigns:\n- {name: one}\n- {order: 2, blocks: [(b b), (c 0)]}"
    )
    assert [(r.name, r.order, r.layout) for r in loaded(text)] == [
        ("one", 3, "design"),
        ("trial-2", 2, "blocks"),
    ]


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("design: (a a)\n«critereon: custom", "did you mean 'criterion'"),
        ("design: (a a)\nn0: 1\n«N0: 2", "twice"),
        ("design: (a a)\nn0: «unifrom", "did you mean 'uniform'"),
        ("design: (a a)\nn0: «-1", "whole number"),
        ("design: (a a)\norder: «4", "2 or 3"),
        ("design: (a a)\n«order:3\nn0: 1", "space after the colon"),
        ("design: (a a)\nblocks: «[(a a), (b 0)]", "not both"),
        ("«title: x", "no design"),
        ("title: é\ndesign: '(a a) + (b 0)x«3'", "signs"),
        ("design: >\n  (a a) +\n  (b 0)x«3", "signs"),
        ("title: &t x\ndesign: (a a)\nnote: «*t", "aliases"),
        ("design: «!!python/name:os.system x", "tags"),
        ("design: (a a)\nfactors:\n  A:\n    low: «0,5\n    high: 1\n  B:", "decimal point"),
        ("design: (a a)\nfactors:\n  A: {low: 0,«5, high: 1}\n  B:", "decimal point"),
        ("design: (a a)\nfactors:\n  «A: {low: 0, step: 1}\n  B:", "either low and high"),
        ("design: (a a)\nfactors:\n  A: {low: «2, high: 1}\n  B:", "below high"),
        ("design: (a a)\nfactors: [A, «Block]", "column of the run sheet"),
        ("design: (a a)\nfactors: [A, «A]", "twice"),
        ("points:\n- [1, 1]\n- «[1, 1, 0]", "3 numbers"),
        ("points:\n- [1, «nan]", "must be a number"),
        ("blocks: [(a a), (b 0)]\nn0: «[1]", "each of the 2"),
        ("design: (a a)\ncriterion: slope-rotatable\norder: «3", "order 2"),
        ("design: (a a)\n---\n«design: (b b)", "one document"),
    ],
)
def test_errors_give_line_and_column(loaded, marked, words):
    before = marked[: marked.index("«")].split("\n")
    with pytest.raises(InputError) as caught:
        loaded(marked.replace("«", ""))
    assert f"trial.yaml:{len(before)}:{len(before[-1]) + 1}: " in str(caught.value)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    "text", ["#" * 1_000_001, "note: " + "[" * 100_000, "design: (a a)\nn0: 1e99"], ids=len
)
def test_limits(loaded, text):
    with pytest.raises(LimitError, match="limit"):
        loaded(text)


VALUES = [
    "",
    "2",
    "3",
    "-1",
    "1e400",
    "[]",
    "{}",
    "[1, 2]",
    "[[1, 2], 3]",
    "{size: 4}",
    "{A: {low: 1}}",
    "(a a)",
    "auto",
]
VALUES += [
    "[(a a), (b 0)]",
    "a = b",
    "*x",
    "'",
    "[",
    "? x",
    "\0",
    "\ud7ff",
    "{ratios: {b: 1/0}}",
    "{[1]: 2}",
    "|\n  x",
]
LINES = st.builds(
    "{}: {}".format, st.sampled_from([*READERS, "designs", "defaults", "- x"]), st.sampled_from(VALUES)
)


@settings(max_examples=600)
@given(st.lists(LINES | st.text(max_size=8), max_size=4), st.booleans())
def test_any_text_is_read_or_gives_our_own_error(lines, with_design):
    try:
        entries = read_text("\n".join(["design: (a a)"] * with_design + lines), "fuzz.yaml", "fuzz").entries
    except RotdError as error:
        assert "fuzz.yaml" in str(error)
    else:
        for entry in entries:
            assert (
                "fuzz.yaml" in str(entry.error)
                if isinstance(entry, BrokenRecipe)
                else entry.formulas or entry.points
            )
