import pytest
from pytest import approx
from support import rules
from support.axes import PLAIN, TABLE, mass

from railcode import InputError, life, select

UNEVEN = PLAIN | {"blocks_per_rail": None, "block_spacing_mm": None}


def test_uneven_blocks_share_about_their_own_centre():
    result = life(axis=UNEVEN, block_positions_mm=[500, 0, 100], mass=[mass(600, 300, 0, 50)])
    # The centre is at 200, so Σx² = 2 × (200² + 100² + 300²) and the weight is 100 off it.
    expected = [980 + 5880 * 100 * x / 280_000 for x in (-200, -100, 300)]
    assert [block.loads[0].radial_n for block in result.blocks] == approx(expected * 2)
    assert [block.x_mm for block in result.blocks[:3]] == [0, 100, 500]


def test_the_origin_of_x_does_not_matter():
    keys = {"motion": {"stroke_mm": 500, "acceleration_m_s2": 4}, "mounting": "wall"}
    even = life(axis=PLAIN | keys, mass=[mass(100, 60, 40, 90)])
    moved = life(axis=UNEVEN | keys, block_positions_mm=[850, 1150], mass=[mass(100, 1060, 40, 90)])
    assert [b.life_km for b in moved.blocks] == approx([b.life_km for b in even.blocks])


@pytest.mark.parametrize(
    ("positions", "factor", "errors"),
    [
        ([-300, -205, 205, 300], 0.81, []),
        ([0, 95, 190, 600], 0.72, []),
        ([-300, -150, 150, 300], 1, []),
        ([-300, 0, 80, 300], 0.81, ["blocks-overlap"]),
    ],
)
def test_contact_and_overlap_depend_on_neighbouring_blocks(positions, factor, errors):
    result = life(axis=UNEVEN, block_positions_mm=positions, mass=[mass(100, 0, 0, 50)])
    assert (result.factors.contact, rules(result, "error")) == (factor, errors)


def test_select_follows_uneven_blocks():
    axis = UNEVEN | {"block_positions_mm": [0, 150, 700], "mass": [mass(900, 600, 50, 80)]}
    axis |= {"motion": {"stroke_mm": 500}}
    first = select(axis, life_km=20000, series="SBG").candidates[0]
    assert first.spare_travel_mm == approx(first.rail_length_mm - 1200 - first.overall_length_mm)
    assert first.life_km == approx(min(b.life_km for b in life(first.code, axis=axis).blocks))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"block_positions_mm": [0, 200], "block_spacing_mm": 200}, "not both"),
        ({"block_positions_mm": [0, 200, 400]}, "block_positions_mm: the axis has 3, but"),
        ({"block_positions_mm": [0, 200], "blocks_per_rail": 3}, "places 2 blocks"),
        ({"block_positions_mm": [200, 200]}, "1 mm or more apart"),
        ({"block_positions_mm": []}, "one block or more"),
    ],
)
def test_wrong_positions(keys, message):
    with pytest.raises(InputError, match=message):
        life(axis=TABLE | {"block_spacing_mm": None} | keys)
