import numpy as np
import pytest

from rotcli.assess import assess
from rotcli.errors import InputError
from rotcli.plots import curves
from rotcli.plots.figure import KINDS, draw, render
from rotcli.plots.style import Choices
from rotcli.plots.subjects import Subject
from tests.matrices import composite, polygon, variance

FACES = composite(2, star=1)
STAR = Subject("star", assess(composite(3), 2, blocks=[1] * 8 + [2] * 6 + [1, 2, 2], names="NPK"))


def test_the_band_holds_the_least_and_greatest_of_each_circle():
    radii, least, greatest = curves.dispersion(assess(FACES, 2))
    for index in (0, 17, -1):
        values = variance(FACES, 2, polygon(16, radii[index] * 2**0.5))
        assert (least[index], greatest[index]) == pytest.approx((values.min(), values.max()))


def test_the_fraction_of_space_is_by_volume():
    """Where the variance only grows outwards, a share f of the ball lies within radius f^(1/v)."""
    points = composite(3, 30)
    shares, values = curves.fraction_of_space(assess(points, 2))
    at = 3**0.5 * shares[40::40, None] ** (1 / 3) * [1, 0, 0]
    assert values[40::40] == pytest.approx(variance(points, 2, at), rel=2e-3)


def test_contours_are_of_the_plane_asked_for():
    points = np.random.default_rng(0).normal(size=(20, 3))
    across, up, values = (grid.ravel()[::97] for grid in curves.over_plane(assess(points, 2), (2, 0)))
    assert values == pytest.approx(variance(points, 2, np.column_stack([up, 0 * up, across])))


def test_every_chart_has_its_axes_labelled():
    figure = draw([STAR], KINDS, Choices(("k", "1"), unscaled=True), None)
    charts = [axes for axes in figure.axes if axes.get_title()]
    assert len(charts) == 4 and all(axes.get_xlabel() and axes.get_ylabel() for axes in charts)
    assert (charts[3].get_xlabel(), charts[3].get_ylabel()) == ("K (coded)", "N (coded)")
    assert [text.get_text() for text in charts[3].get_legend().get_texts()] == ["Block 1", "Block 2"]
    assert charts[0].lines[0].get_ydata()[0] == pytest.approx(
        variance(composite(3), 2, np.zeros((1, 3)))[0] / 17
    )


@pytest.mark.parametrize(("form", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_the_same_design_gives_the_same_bytes(form, start):
    first, second = (render([STAR], ["runs"], Choices(), None, form)[0] for _ in range(2))
    assert first == second and first.startswith(start)


def test_users_text_stays_text():
    name = r"_$\nosuch{$ 温度"
    judged = assess(composite(2), 2, blocks=[f"${n}^$" for n in range(11)], names=[name, "$x^$"])
    picture, warnings = render([Subject(name, judged)], ["variance", "runs"], Choices(), name, "svg")
    assert f"{name} (11 runs)" in picture.decode() and "font lacks" in warnings[0]


@pytest.mark.parametrize(("plane", "message"), [(("N", "Q"), "no factor 'Q'"), (("N", "1"), "N twice")])
def test_a_wrong_plane(plane, message):
    with pytest.raises(InputError, match=message):
        draw([STAR], ["runs"], Choices(plane), None)
