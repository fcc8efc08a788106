import json

import pytest
from pytest import approx
from support import rules

from railcode import life


def test_preload_is_given_beside_the_catalogs_life():
    preload = 0.1 * 14200
    result = life("SBG20SL-K3", load=1000)
    felt = (1000 / (2.8 * preload) + 1) ** 1.5 * preload
    assert (result.life_km, result.life_with_preload_km) == approx(
        (50 * 14.2**3, 50 * (14200 / felt) ** 3)
    )
    assert life("SBG20SL-K1", load=1000).life_with_preload_km is None
    assert rules(life("SBG20SL-K3", load=1000, required_life_km=1e5), "warning") == [
        "life-too-short"
    ]


@pytest.mark.parametrize("distance", [50, 100])
def test_rollers(distance):
    guide = {"dynamic_load_n": 9000, "rolling_element": "roller", "rating_distance_km": distance}
    assert life(guide=guide, load=1000).life_km == approx(9 ** (10 / 3) * distance)


def test_a_ball_splines_torque_life(cli):
    run = cli("life", "--dynamic-torque", 60, "--torque", 10, "--load-factor", 1.5, "--json")
    assert json.loads(run.out)["life_km"] == approx((60 / 1.5 / 10) ** 3 * 50)
