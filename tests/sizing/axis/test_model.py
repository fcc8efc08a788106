import json
import pickle
import re
import tomllib

import pytest
from support.axes import HORIZONTAL

from railcode import life
from railcode.diagnostics import SettingsError


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("stroke_mm", "strok_mm", "motion.strok_mm: unknown key; did you mean stroke_mm?"),
        ("kg = 500", "kg = -5", "mass[2].kg: should be greater than or equal to 0, not -5"),
        ("kg = 500", "kg = nan", "mass[2].kg: should be a finite number"),
        ("kg = 500", "kg = true", "mass[2].kg"),
        ("[0, 0, 200]", "[0, 200]", "mass[2].at_mm"),
        ("rail_spacing_mm = 400", "", "rail_spacing_mm: a spacing"),
        ("rails = 2", "", "rails: is required"),
        ("rails = 2", "rails = 1", "guide.roll_moment_nm: is required"),
        ("rails = 2", "rails = 13", "rails: should be less than or equal to 12"),
        ('"horizontal"', '"flat"', "mounting: should be 'horizontal'"),
        ("rails = 2", 'rails = 2\nduty = "x"', "duty: should be moving"),
        ("rails = 2", "rails = 2\nload = 5", "not both"),
        ("rails = 2", "rails = ", "not valid TOML"),
    ],
)
def test_a_bad_axis_names_its_key(cli, write, old, new, message):
    run = cli("life", "--axis", write("axis.toml", HORIZONTAL.read_text().replace(old, new)))
    assert (run.status, run.out) == (2, "")
    assert message in run.err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_from_notepad_or_as_json_reads_the_same(write, encoding):
    text = "# Größe\n" + HORIZONTAL.read_text()
    notepad = write("axis.toml", text.replace("\n", "\r\n").encode(encoding))
    as_json = write("axis.json", json.dumps(tomllib.loads(text)).encode(encoding))
    assert life(axis=notepad) == life(axis=as_json) == life(axis=HORIZONTAL)


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"motion": {"stroke_mm": -1}}, "motion.stroke_mm"),
        ({"required_life_h": 9}, "motion.cycles_per_min"),
        ({"moving_rail": True}, "motion.stroke_mm"),
        ({"required_static_safety": 2}, "guide.static_load_n"),
        ({"duty": "x"}, "duty"),
        ({"mass": [{"kg": 1, "at_mm": [0, 0, 0]}]}, ""),
    ],
)
def test_an_error_carries_its_key_as_data(keys, key):
    with pytest.raises(SettingsError) as raised:
        life(guide={"dynamic_load_n": 900}, load=5, **keys)
    assert [wrong.key for wrong in pickle.loads(pickle.dumps(raised.value)).problems] == [key]


@pytest.mark.parametrize(
    ("flags", "error"),
    [
        (["--life-h", 4], "--cycles-per-min: is required for a life in hours"),
        (["--speed", 1], "--stroke: is required"),
        (["--torque", 1], "--dynamic-torque: is required for this calculation"),
        (["--duty", "torque_nm:"], "--duty: should be .*, not 'torque_nm:'"),
    ],
)
def test_with_no_file_an_error_names_the_flag(cli, flags, error):
    run = cli("life", "SBG25FL", "--load", 5, *flags)
    assert run.status == 2
    assert re.fullmatch(f"railcode: {error}\n", run.err)
