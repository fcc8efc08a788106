"""The example module in a real trytond with the sale module, on SQLite."""

import json
import os
import sys

from support import EXAMPLES, ROOT
from support.installing import PIP_INSTALL, run

INVALID = [[None, "Bolt M6x25"], [None, "Linear guide SBG15FL-2-K3-820-N, X axis"]]
SALES = [
    ["seller", [["SBI25SL-K1", "SBI25SL block"], ["comment", "Replaces SBG15FL-K3"]]],
    ["seller", INVALID],
    ["seller", [["SGB20FL-K1", None]]],
    ["seller", [["SBG25FL-2-K1-820-N", "X axis\nSBG25FL-2-K1-820-N-R-B-II"]]],
    ["seller", [[None, "Grease for SBI25"]]],
    ["manager", INVALID],
]


def test_errors_stop_a_seller_and_a_manager_may_accept_them(tmp_path):
    run(*PIP_INSTALL, "--target", tmp_path, EXAMPLES / "tryton")
    settings = {
        "PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT)]),
        "TRYTOND_DATABASE__URI": "sqlite://",
        "DB_NAME": ":memory:",
    }
    scenario = ROOT / "tests" / "project" / "tryton_scenario.py"
    output = run(
        sys.executable, scenario, json.dumps(SALES), env=os.environ | settings, cwd=tmp_path
    )
    states, messages, notes = zip(*json.loads(output), strict=True)
    assert states == ("quotation", "draft", "draft", "draft", "quotation", "quotation")
    error = "Line 2: SBG15FL-2-K3-820-N: heavy preload K3 is not made in size 15"
    assert messages[0] is None
    assert error in messages[1]
    assert "did you mean SBG20FL-K1?" in messages[2]
    assert "but the description gives SBG25FL-2-K1-820-N-R-B-II" in messages[3]
    assert "Line 1: SBI25 is only mentioned" in messages[4]
    assert "If you quote it anyway" in messages[5]
    assert not any(notes[:5])
    assert error in notes[5][0]
