"""Small orders whose quantities are easy to get wrong, with model-labelled totals."""

import pytest
from support import DATA

from railcode import check_file

FOLDER = DATA / "quantities"
_, *CASES = (
    line.split("\t")
    for line in (FOLDER / "expected.tsv").read_text("utf-8").splitlines()
    if not line.startswith("#")
)


@pytest.mark.parametrize(("name", "kind", "totals", "least"), CASES, ids=[c[0] for c in CASES])
def test_no_wrong_total_is_certain(name, kind, totals, least):
    wanted = {code: int(count) for code, count in (each.split("=") for each in totals.split())}
    checked = check_file(FOLDER / name)
    codes, found = list(checked), checked.totals
    assert [t for t in found if t.certain and t.quantity != wanted.get(t.canonical, 0)] == []
    if least == "read":
        assert {t.canonical: (t.quantity, t.certain) for t in found} == {
            code: (count, True) for code, count in wanted.items()
        }
    if kind == "cancelled-in-standard":
        struck = {c.canonical for c in codes if any(d.rule == "struck-out" for d in c.diagnostics)}
        assert struck == {code for code, count in wanted.items() if count == 0}
