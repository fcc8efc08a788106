"""`railcode check` and `railcode datasheet --from` on order files."""

import csv
import io
import json
import zipfile

import openpyxl
import pytest
from support import EXAMPLES
from support.orders import BLOCK, RAIL, A

ORDER = EXAMPLES / "orders" / "order.csv"
SUMMED = f"Item,Qty\n{BLOCK},2\n{RAIL},1\n{BLOCK.lower()},3\n{RAIL},\n"


def with_an_unread_part(text):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("order.txt", text)
        archive.writestr("more.pdf", b"%PDF-1.7\n")
    return out.getvalue()


def test_the_summary_accounts_for_every_row(cli, write):
    path = write("order.csv", f"Order 17\n\n{ORDER.read_text()}\nTotal,,,84,extra\n")
    run = cli("check", path)
    assert run.status == 1
    assert run.err.startswith("11 rows: 1 valid, 1 with warnings, 2 invalid, 7 not a rail code\n")
    assert f"{path}:6: invalid SBG15FL-2-K3-820-N" in run.out


def test_json_lines_have_a_location_and_a_quantity_and_no_spec(cli):
    first = json.loads(cli("check", ORDER, "--format", "jsonl").out.splitlines()[0])
    place = {"file": str(ORDER), "sheet": None, "row": 2, "column": "C", "part": None}
    assert first["location"] == place
    assert (first["input"], first["quantity"], "spec" in first) == (A, 2, False)


def test_field_width(cli, write):
    path = write("list.txt", "SBG25FL-2-K1-820-N\nSBG25FL-K1\nWagen A SBG25FL-K2\n")
    lines = cli("check", path, "--field-width", 18, "--json").out.splitlines()
    rules = [[each["rule"] for each in json.loads(line)["diagnostics"]] for line in lines]
    assert rules == [["may-be-cut"], [], ["may-be-cut"]]
    runs = [cli("check", path, "--field-width", 18, *flag) for flag in ([], ["--strict"])]
    assert [run.status for run in runs] == [0, 1]
    assert "may-be-cut" in cli("check", BLOCK, "--field-width", 10).out


def test_codes_files_and_standard_input_together(cli):
    words = ["SBG", "25FL", "-", "K1", "SH25A-70/420", "-", "RC30"]
    run = cli("check", *words, "--format", "csv", stdin=b"RC45")
    inputs = [row["input"] for row in csv.DictReader(io.StringIO(run.out))]
    assert (run.status, inputs) == (0, ["SBG 25FL - K1", "SH25A-70/420", "RC45", "RC30"])


def test_a_missing_path_is_not_taken_for_a_code(cli):
    words = ("orders.csv", "data/orders", "SBG25-1.000L")
    assert [cli("check", word).status for word in words] == [2, 2, 1]


@pytest.mark.parametrize(
    ("content", "flags", "message"),
    [
        ("", [], "no rail code found"),
        ("Bolt,2\nMotor,1\n", [], "no rail code found"),
        (f"see {A}.pdf", [], "1 look-alike, link or file name was passed over"),
        (with_an_unread_part("See the PDF."), [], "more.pdf: not read"),
        (SUMMED, ["--column", "Artikel"], "no column 'Artikel'"),
        (SUMMED, ["--sheet", "X"], "no sheet 'X'"),
    ],
    ids=range(6),
)
def test_a_file_with_no_code_exits_2_and_leaves_nothing(cli, write, content, flags, message):
    path = write("order", content)
    run = cli("check", path, *flags, "-o", path.with_name("checked.xlsx"))
    assert (run.status, list(path.parent.iterdir())) == (2, [path])
    assert message in run.err


def test_the_input_is_never_overwritten(cli, write):
    path = write("order.csv", SUMMED)
    assert (cli("check", path, "-o", path).status, path.read_text()) == (2, SUMMED)


@pytest.mark.parametrize("flags", [[], ["--json"], ["--format", "csv"], ["--totals"]])
def test_with_anything_unread_the_status_is_not_0(cli, write, flags):
    path = write("order.zip", with_an_unread_part(f"2 x {BLOCK}"))
    run = cli("check", path, *flags)
    assert (run.status, f"{path}:more.pdf: not read" in run.err) == (1, True)
    assert ("any total may be short" in run.out) == ("--totals" in flags)


def test_what_was_passed_over_is_counted_and_listed_on_request(cli, write):
    path = write("mail.txt", f"{BLOCK}\nas in {A}.pdf\nSPS 24V\n")
    assert "passed over 1 code in a link" in cli("check", path).err
    assert cli("check", path, "--passed-over").err.splitlines()[:2] == [
        f"{path}:2: passed over {A}.pdf: it is in a file's name",
        f"{path}:3: passed over SPS 24V: it may name something other than a rail guide",
    ]


@pytest.mark.parametrize(
    ("look_alikes", "file_names", "notice"),
    [(1_000, 1, "passed over 1 code in a link"), (0, 1_001, "passed over 1001 codes in links")],
)
@pytest.mark.parametrize("command", ["check", "cad --format dxf -o out/ --from"])
def test_the_notice_counts_codes_beyond_the_thousand_that_the_summary_lists(
    cli, write, monkeypatch, command, look_alikes, file_names, notice
):
    lines = [BLOCK, *["SPS 24V"] * look_alikes, *[f"as in {A}.pdf"] * file_names]
    path = write("mail.txt", "\n".join(lines))
    monkeypatch.chdir(path.parent)
    assert notice in cli(*command.split(), path).err


def test_totals_in_each_format(cli, write):
    path = write("order.csv", SUMMED)
    assert cli("check", path, "--totals").out.splitlines()[-3:] == [
        "Totals",
        f"      5  {BLOCK}",
        f"  1 + ?  {RAIL}  1 line has no sure quantity",
    ]
    records = map(json.loads, cli("check", path, "--totals", "--json").out.splitlines())
    assert [(each["quantity"], each["certain"]) for each in records] == [(5, True), (None, False)]
    cli("check", path, "--totals", "-o", path.with_name("totals.csv"))
    rows = csv.DictReader(io.StringIO(path.with_name("totals.csv").read_text()))
    assert [(row["canonical"], row["quantity"], row["doubts"]) for row in rows] == [
        (BLOCK, "5", ""),
        (RAIL, "", "unknown-quantity"),
    ]


def test_a_marked_copy_of_standard_input_with_totals(cli, tmp_path):
    run = cli("check", "-", "--totals", "-o", tmp_path / "out.xlsx", stdin=SUMMED.encode())
    assert (run.status, f"5  {BLOCK}" in run.out) == (0, True)
    assert openpyxl.load_workbook(tmp_path / "out.xlsx").active["C2"].value == "valid"


def test_datasheets_from_an_order_file(cli, tmp_path):
    assert cli("datasheet", "--from", ORDER, "--jobs", 1, "-o", tmp_path / "out").status == 1
    assert {path.stem for path in (tmp_path / "out").iterdir()} == {
        A,
        "SBI20FL-MF-K1",
        "SBI20-800L",
    }


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (f"RC30\n{BLOCK}, ZZ\n", "no file is made"),
        ("RC30\nSBM12 L=495\n", "try SBM12-495L"),
        (with_an_unread_part("RC30"), "more.pdf: not read"),
    ],
    ids=["doubtful", "in words", "unread"],
)
def test_no_datasheet_is_written_or_skipped_silently(cli, write, tmp_path, content, said):
    run = cli("datasheet", "--from", write("order", content), "-o", tmp_path / "a.html")
    assert (run.status, said in run.out + run.err) == (1, True)
    assert "RC30" in (tmp_path / "a.html").read_text("utf-8")


def test_with_no_code_json_still_names_what_was_unread(cli, write):
    run = cli("check", write("order", with_an_unread_part("See the PDF.")), "--json")
    assert (run.status, [each["part"] for each in json.loads(run.out)["unread"]]) == (
        2,
        ["more.pdf"],
    )
