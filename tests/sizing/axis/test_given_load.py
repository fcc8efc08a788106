import pytest
from pytest import approx

from railcode import InputError, life


@pytest.mark.parametrize(
    ("load", "mean"),
    [
        ("3 kN", 3000),
        ("3000@100, 1000@300mm", ((3000**3 * 100 + 1000**3 * 300) / 400) ** (1 / 3)),
        ("600...3000", (600 + 2 * 3000) / 3),
        ("600..3000", (600 + 2 * 3000) / 3),
        ("3,0 kN@0,1 m; 1 kN@30 cm", ((3000**3 * 100 + 1000**3 * 300) / 400) ** (1 / 3)),
        ("3 000 N", 3000),
        ("sine:3000", 1950),
        ("half-sine:3000", 2250),
    ],
)
def test_given_loads(load, mean):
    result = life("SBG20SL", load=load)
    assert (result.blocks[0].mean_load_n, result.static_safety) == approx((mean, 25000 / 3000))


@pytest.mark.parametrize(
    "load", ["-5", "nan", "inf", "5,000", "5 000", "1@0", "1e400", "", "5 m", "1..9 lbf"]
)
def test_a_bad_load(load):
    with pytest.raises(InputError, match="load: "):
        life("SBG20SL", load=load)


def test_a_load_given_as_a_mass_is_its_weight():
    result = life("SBG20SL", load="500 kg")
    assert result.blocks[0].mean_load_n == approx(500 * 9.80665)
    assert "load" in [assumption.key for assumption in result.assumptions]
