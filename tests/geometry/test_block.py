"""A block's shapes against the catalog's tables, with every option that it is made with."""

import itertools

import pytest

from railcode import check, decode, load_catalog
from railcode.geometry.block import build_block_shape
from railcode.geometry.projection import FROM_THE_END
from railcode.geometry.shapes import X, Y, Z

OPTIONS = [
    *(
        "".join(each)
        for each in itertools.product(["", "N-"], ["", "MF-", "DF-"], ["", "DD-", "KK-"])
    ),
    "HT-",
]


@pytest.mark.parametrize("catalog", ["sbc", "rollco"])
def test_layers_fill_the_ordered_length_and_the_fitting_cuts_nothing(catalog):
    for row, options in itertools.product(load_catalog(catalog).blocks, OPTIONS):
        if (spec := check(f"{row.model}-{options}K1", catalog).spec) is None:
            continue
        shape, half = build_block_shape(spec), spec.block.overall_length_mm / 2
        faces = [-half, *(prism.end for prism in shape.prisms)]
        assert [prism.start for prism in shape.prisms] == pytest.approx(faces[:-1]), spec.code
        assert faces[-1] == pytest.approx(half)
        if shape.fitting:
            low, high = shape.fitting.cylinder.extent
            assert shape.fitting.cylinder.diameter > 4, spec.code
            assert high[Z] <= row.height_mm + 1e-9
            if shape.fitting.axis == X:
                assert low[Z] >= spec.block.rail_height_mm - 1e-9
            else:
                assert -half - 1e-9 <= low[X] < high[X] <= -row.body_length_mm / 2 + 1e-9
                assert low[Y] < -row.width_mm / 2


def test_the_ends_of_a_flange_block_hold_those_of_every_slim_block_of_its_size():
    catalog = load_catalog()
    for flange, slim in itertools.product(catalog.blocks, repeat=2):
        is_pair = (flange.series, flange.size) == (slim.series, slim.size)
        if is_pair and (catalog.style_of(flange), catalog.style_of(slim)) == ("flange", "slim"):
            ends = build_block_shape(decode(flange.model)).ends
            assert min(end.extent.size(Y) for end in ends) >= slim.width_mm


@pytest.mark.parametrize(
    ("code", "catalog", "position", "reach"),
    [
        ("SBG25FL-K1", "sbc", "front", 15),  # GA2N's head, where N1 is 9.8
        ("SBI45FL-DF-K1", "sbc", "front", 17 + (23 - 12) - 8),  # 4F's thread, less the container
        ("SBG25FL-DF-K1", "sbc", "front", 15),  # standard, though no model is listed
        ("SBG25FL-MF-K1", "sbc", None, None),
        ("SBG25FL-MF-ZZ-K1", "rollco", "side", 15),
        ("SBM09-K1", "sbc", None, None),
    ],
)
def test_the_fitting_at_its_longest(code, catalog, position, reach):
    lubrication = decode(code, catalog).lubrication
    assert (lubrication.fitting_position, lubrication.fitting_reach_mm) == (position, reach)


def test_each_shape_says_whether_it_is_printed():
    shape = build_block_shape(decode("SBI25FL-K1"))
    assert {body.name: body.basis for body in shape.list_bodies()} == {
        "body": "printed",
        "end plate": "simplified",
        "seal": "simplified",
        "grease fitting": "simplified",
    }
    assert (shape.body.profile.basis, shape.body.holes[0].basis) == ("simplified", "printed")


@pytest.mark.parametrize("side", [-1, 1])
def test_a_flanges_hole_ends_along_its_underside(side):
    body = build_block_shape(decode("SBG25FL")).body
    hole = next(hole for hole in body.holes if hole.y == -side * 28.5)
    # M8 at 28.5. The flange's edge is 35 out and 26 up, and its root 25.5 out and 16.5 up.
    corners = [(24.5, 36), (24.5, 6.5), (25.5, 6.5), (25.5, 16.5), (32.5, 23.5), (32.5, 36)]
    expected = [(side * across, z) for across, z in corners]

    def edges(points):
        return set(map(frozenset, itertools.pairwise([*points, points[0]])))

    assert edges(FROM_THE_END.project_hole(hole, body.profile)) == edges(expected)
