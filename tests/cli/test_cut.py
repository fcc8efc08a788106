"""The `cut` command. SBG20 has a pitch of 60 mm, and 1000 mm of it has end distances of 20."""

import json

import pytest

HEADER = "rail,length_mm,first_hole_mm,count\n"
STOCK = f"{HEADER}SBG20,1500,47,1\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "order.csv").write_text("Code,Quantity\nSBG20-1000L,1\n")
    (tmp_path / "stock.csv").write_text(STOCK)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_plan_is_reported_and_written(cli, folder):
    files = ("-o", "saw.csv", "-o", "saw.html", "--stock-out", "left.csv")
    status, out, _ = cli("cut", "order.csv", "--stock", "stock.csv", "--kerf", "2,5", *files)
    assert status == 0
    assert "A 27 mm 1027 mm 1 SBG20-1000L" in " ".join(out.split())
    assert "each saw cut is 2.5 mm wide" in out
    assert (folder / "left.csv").read_text() == f"{HEADER}SBG20,470.5,37.5,1\n"
    assert "470.5" in (folder / "saw.csv").read_text("utf-8")
    assert "470.5" in (folder / "saw.html").read_text("utf-8")


def test_a_piece_that_the_stock_cannot_serve_exits_1(cli, folder):
    (folder / "stock.csv").write_text(f"{HEADER}SBG20,900,20,1\n")
    status, out, _ = cli("cut", "order.csv", "--stock", "stock.csv")
    assert status == 1
    assert "1 × SBG20-1000L: the stock has no bar" in out
    answer = json.loads(cli("cut", "order.csv", "--stock", "stock.csv", "--json")[1])
    assert answer["not_cut"][0]["reason"] == "no-stock"


@pytest.mark.parametrize("flag", ["-o", "--stock-out"])
@pytest.mark.parametrize("name", ["stock.csv", "order.csv", "soft.csv", "hard.csv"])
def test_no_input_is_overwritten(cli, folder, flag, name):
    (folder / "soft.csv").symlink_to("stock.csv")
    (folder / "hard.csv").hardlink_to("stock.csv")
    before = (folder / name).read_text()
    status, _, err = cli("cut", "order.csv", "--stock", "stock.csv", flag, name)
    assert (status, (folder / name).read_text()) == (2, before)
    assert f"give {flag} another name" in err


@pytest.mark.parametrize(
    "flags",
    [
        ("--stock-out", "saw.csv"),
        ("--stock-out", "missing/left.csv"),
        ("--stock-out", "left.xlsx"),
        ("-o", "saw.docx"),
        ("--kerf", "nan"),
    ],
)
def test_nothing_is_written_unless_all_can_be(cli, folder, flags):
    assert cli("cut", "order.csv", "-o", "saw.csv", *flags)[0] == 2
    assert sorted(path.name for path in folder.iterdir()) == ["order.csv", "stock.csv"]
