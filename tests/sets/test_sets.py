from itertools import permutations

import pytest

from rotcli import InputError, LimitError
from rotcli.recipe import from_mapping
from rotcli.sets import make_plan


def sets(design, **keys):
    return make_plan(from_mapping({"design": design, **keys})).sets


def rows(each):
    return ["".join(row) for row in each.rows]


@pytest.mark.parametrize("pattern", ["abb", "abc0", "aabb0", "aaaa"])
def test_a_pattern_is_every_distinct_permutation(pattern):
    (each,) = sets(f"({' '.join(pattern)})")
    assert sorted(each.rows) == sorted(set(permutations(pattern)))


def test_cyclic_shifts_and_groups():
    assert rows(*sets("cyc(a b 0)")) == ["ab0", "0ab", "b0a"]
    assert rows(*sets("(a 0 | b..b)", groups=[2, 2])) == ["a0bb", "0abb"]
    assert rows(*sets("a|b{13,23}", groups=[2, 1])) == ["a0b", "0ab"]


def test_appendix_one_blocks_and_their_complements():
    fano, complement = sets("2*a(v=7,k=3) + b(complement)")
    assert rows(fano)[:2] == ["aa0a000", "0aa0a00"]
    assert rows(complement)[0] == "00b0bbb"
    assert (fano.runs, complement.runs) == (112, 112)


def test_deleting_a_factor_leaves_two_block_sizes():
    triples, pairs = sets("a(v=7,k=3,drop=1,size=3) + b(v=7,k=3,drop=1,size=2)")
    assert (len(triples.rows), len(pairs.rows), len(pairs.rows[0])) == (4, 3, 6)


def test_digits_run_together_up_to_nine_factors():
    assert rows(sets("a{12,3} + (b 0..0)")[0]) == ["aa0", "00a"]
    assert rows(sets("a{12} + (b 0..0)", factors=12)[0]) == ["0" * 11 + "a"]
    assert rows(sets("a{1 2 10} + (b 0..0)")[0]) == ["aa0000000a"]


@pytest.mark.parametrize(
    ("factors", "order", "runs"), [(5, 2, 16), (8, 2, 64), (15, 2, 128), (7, 3, 64), (15, 3, 1024)]
)
def test_signs_left_out_are_the_fewest_that_are_strong_enough(factors, order, runs):
    assert sets("(a..a)", factors=factors, order=order)[0].runs == runs


@pytest.mark.parametrize(
    ("design", "keys", "words"),
    [
        ("(a..a)", {}, "how many factors"),
        ("(a..a)x2^4", {"factors": 6}, r"2\^5 = 32"),
        ("(a..a)x2^5", {"factors": 7, "order": 3}, "resolution VII"),
        ("a(v=4,k=2) + (b 0 0)", {}, "3 entries, but the design has 4"),
        ("a(v=4,k=2) + b(v=5,k=2)", {}, "5 factors"),
        ("a(v=4,k=2)", {"factors": 5}, "factors gives 5"),
        ("a(v=4,k=2)", {"groups": [2, 3]}, "add up to 5"),
        ("a(v=4,k=2)", {"drop": 3}, "fewer than 2"),
        ("(a 0 | b)", {}, "no groups"),
        ("a(complement)", {"factors": 3}, "no block design before"),
        ("a{112}", {}, "twice"),
        ("a{10,12}", {}, "factor 0"),
        ("a{13}", {}, "no set moves factor 2"),
        ("a(v=7,k=3,drop=1,size=4)", {}, "size 2 or 3"),
        ("a*(a a)", {}, "both a level and a repeat"),
        ("(N 0)", {}, "meaning of its own"),
    ],
)
def test_refusals(design, keys, words):
    with pytest.raises(InputError, match=words):
        sets(design, **keys)


@pytest.mark.parametrize(
    ("design", "keys"),
    [
        ("(a b c d e f g h 0..0)", {"factors": 40}),
        ("999999999999*(a a)", {}),
        ("(a..a)", {"factors": 25, "order": 3}),
        ("a(v=51,k=2)", {}),
        (" + ".join(f"({letter}{digit} 0)" for letter in "abc" for digit in range(1, 10)), {}),
    ],
)
def test_limits(design, keys):
    with pytest.raises(LimitError, match="limit"):
        sets(design, **keys)
