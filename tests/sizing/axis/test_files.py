import tomllib

import pytest
from support import DATA
from support.axes import AXES, TABLE

from railcode.sizing.axis import load_axis
from railcode.sizing.axis.files import dump_axis_toml

ODD_NAME = TABLE | {"name": 'a "b" \\ \n\x7f é 😀', "temperature_c": 1e-7, "moving_rail": True}


@pytest.mark.parametrize("source", [*AXES, DATA / "format-1" / "axis.toml", ODD_NAME])
def test_a_written_axis_reads_back_the_same(source):
    axis = load_axis(source)
    assert load_axis(tomllib.loads(dump_axis_toml(axis))) == axis


def test_no_default_is_written():
    assert tomllib.loads(dump_axis_toml(load_axis(TABLE))) == {"format": 1, **TABLE}
