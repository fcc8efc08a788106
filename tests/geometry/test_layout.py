"""Where rails, blocks and fittings stand."""

import itertools

import pytest
from hypothesis import given, settings, strategies

from railcode import InputError, decode
from railcode.geometry.layout import lay_out_guide
from railcode.geometry.shapes import X


def list_assumptions(layout):
    return " ".join(map(str, layout.assumptions))


@settings(max_examples=100)
@given(count=strategies.integers(1, 9), spare=strategies.integers(0, 200))
def test_blocks_stay_on_the_rail_and_clear_of_each_other(count, spare):
    length = 92 * count + spare
    layout = lay_out_guide(decode(f"SBI25FL-{count}-K1-{length}-N"))
    spans = sorted(
        (body.extent.low[X] + x, body.extent.high[X] + x)
        for body, x, _ in layout.list_bodies()
        if body.name != "rail"
    )
    assert all(a[1] <= b[0] + 1e-6 for a, b in itertools.pairwise(spans))
    assert 46 - 1e-6 <= layout.block_xs[0] == pytest.approx(length - layout.block_xs[-1])
    if spare >= 13.5 * (count - 1):
        assert all(placement.facing for placement in layout.placements)


@pytest.mark.parametrize("code", ["SBG25FL-2-K1-220-N", "SBG25FL-3-K1-310-N", "SBM09-2-K1-75-N"])
def test_an_assumed_spacing_is_one_that_a_designer_would_drill(code):
    first, second, *_ = lay_out_guide(decode(code)).block_xs
    assert second - first == pytest.approx(round(second - first))


def test_on_a_full_rail_fittings_face_outward_and_the_rest_is_named():
    layout = lay_out_guide(decode("SBI25FL-4-K1-368-N"))
    assert layout.placements == ((46, 0, -1), (138, 0, None), (230, 0, None), (322, 0, 1))
    assert "2 grease fittings are left off" in list_assumptions(layout)


def test_uneven_places_are_centred_on_the_rail():
    places = list(itertools.product((-100, -8, 300), (-200, 200)))
    layout = lay_out_guide(decode("SBI25FL-3-K1-1000-N-II"), places)
    assert (layout.block_xs, layout.rail_ys) == ([300, 392, 700], (0, 400))
    assert [placement.facing for placement in layout.placements] == [-1, 1, 1] * 2
    assert list_assumptions(layout) == ""


def test_side_fittings_face_away_from_the_next_rail():
    layout = lay_out_guide(decode("SBI25FL-N-K1"), [(0, 0), (0, 70), (0, 140)])
    assert layout.placements == ((0, 0, -1), (0, 70, None), (0, 140, 1))


@pytest.mark.parametrize(
    ("places", "message"),
    [
        ([(0, 0), (91, 0)], "blocks 91 mm apart, but each is 92 mm long"),
        ([(0, 0), (0, 69)], "rails 69 mm apart, but each guide is 70 mm wide"),
        ([(0, 0), (249, 0)], "take up 341 mm, but the rail is 340 mm long"),
    ],
)
def test_a_layout_that_does_not_fit_is_an_error(places, message):
    with pytest.raises(InputError, match=message):
        lay_out_guide(decode("SBI25FL-2-K1-340-N"), places)


@pytest.mark.parametrize(
    ("code", "catalog", "words"),
    [
        ("SBG20-800L", "sbc", "Equal ends of 10 mm are assumed"),
        ("SBG20-9040L", "sbc", "The joints are assumed"),
        ("SBG45SL-K1", "sbc", "grease fitting's position"),
        ("SBG25FL-N-K1", "rollco", "no usable place for the grease fitting"),
        ("SBS45SL-K1", "rollco", "no usable place"),  # its T1 reaches into the rail
    ],
)
def test_what_was_assumed_or_is_disputed_is_named(code, catalog, words):
    assert words in list_assumptions(lay_out_guide(decode(code, catalog, allow_joints=True)))
