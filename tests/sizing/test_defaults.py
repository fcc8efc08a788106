import shutil

import pytest
from support import DATA, ROOT
from support.axes import HORIZONTAL, TABLE

from railcode import InputError, InvalidCode, life, load_catalog, select


@pytest.mark.parametrize(("speed", "factor"), [(0.25, 1.2), (1, 1.5), (2, 2), (2.1, 3.5)])
def test_the_default_load_factor_is_the_top_of_its_band(speed, factor):
    result = life(axis=TABLE, motion={"speed_m_s": speed})
    assert result.factors.load == factor
    assert "load_factor" in [assumption.key for assumption in result.assumptions]


def test_blocks_in_close_contact():
    assert life(axis=TABLE, block_spacing_mm=87).factors.contact == 0.81
    assert life(axis=TABLE).factors.contact == 1


def test_the_code_and_the_axis_must_agree():
    with pytest.raises(InputError, match="rails: the axis has 2, but SBG35FL-2-K1-2200-N has 1"):
        life("SBG35FL-2-K1-2200-N", axis=HORIZONTAL)
    with pytest.raises(InputError, match="has no block"):
        life("SBG35-2200L", load=1)
    with pytest.raises(InvalidCode):
        life("SBG15FL-K3", load=1)
    assert life("SBG35FL", axis=HORIZONTAL).guide.dynamic_load_n == 38800


def test_rollco_names_sbc_as_the_source_of_inherited_defaults():
    def from_sbc(result):
        return {each.key for each in result.assumptions if "SBC" in each.text}

    axis = TABLE | {"code": "SBG25FL-2-K2-1480-N-II", "motion": {"stroke_mm": 900, "speed_m_s": 1}}
    inherited = {"load_factor", "preload"}
    assert from_sbc(life(axis=axis, catalog="rollco")) == inherited | {"friction_coefficient"}
    assert from_sbc(select(axis, life_km=1000, catalog="rollco")) == inherited
    assert from_sbc(life(axis=axis)) == set()


def test_a_stored_whole_catalog_gets_the_later_constants(tmp_path):
    shutil.copytree(ROOT / "catalogs" / "sbc", tmp_path / "copy")
    shutil.copytree(DATA / "format-1" / "whole-catalog", tmp_path / "copy", dirs_exist_ok=True)
    assert load_catalog(tmp_path / "copy").method == load_catalog().method
