"""The saw sheet. SBG20 has a pitch of 60 mm, and a new bar is 4000 mm with its first hole at 20."""

import csv
import io
import re

import pytest
from pypdf import PdfReader
from support import EXAMPLES

import railcode

HOSTILE = '=1+1 <script>alert("x")</script> {{ 7 * 7 }}'


def plan_for(code, quantity, asked="", **options):
    line = {"code": code, "quantity": quantity, "asked": asked}
    return railcode.cut({"line": [line]}, time_limit=0, **options)


def read_rows(plan):
    text = railcode.saw_sheet(plan, format="csv").decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


def read_pages(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


@pytest.mark.parametrize(
    ("length", "first_hole", "kerf", "cuts"),
    [
        (2020, 20, 3, [("0", "", "1000", "1"), ("1020", "2", "2020", "")]),  # both ends of the bar
        (2100, 20, 20, [("0", "", "1000", "1"), ("1020", "", "2020", "2")]),  # a shared cut
        (2100, 20.5, 3, [("0.5", "1", "1000.5", "2"), ("1020.5", "3", "2020.5", "4")]),
    ],
)
def test_only_a_face_that_is_not_there_yet_is_cut(length, first_hole, kerf, cuts):
    stock = [{"rail": "SBG20", "length_mm": length, "first_hole_mm": first_hole, "count": 1}]
    rows = read_rows(plan_for("SBG20-1000L", 2, stock=stock, kerf=kerf))
    assert [(r["start_mm"], r["start_cut"], r["end_mm"], r["end_cut"]) for r in rows] == cuts


def test_the_csv_has_each_piece_of_equal_bars_and_the_lines_that_are_not_cut():
    stock = [{"rail": "SBG20", "length_mm": 4000, "first_hole_mm": 20, "count": 2}]
    *pieces, rest = read_rows(plan_for("SBG20-1000L", 7, stock=stock))
    assert [row["bar"] + row["piece"] for row in pieces] == ["1A", "1B", "1C", "2A", "2B", "2C"]
    # The last cut is from 3040 to 3043, and the next hole is at 3080.
    assert (pieces[2]["remnant_length_mm"], pieces[2]["remnant_first_hole_mm"]) == ("957", "37")
    assert (rest["bar"], rest["quantity"], rest["not_cut"]) == ("", "1", "no-stock")


def test_users_text_stays_text():
    plan = plan_for("SBG20-1000L", 1, HOSTILE)
    assert read_rows(plan)[0]["asked"] == f"'{HOSTILE}"
    html = railcode.saw_sheet(plan, format="html").decode()
    assert "<script" not in html
    assert "{{ 7 * 7 }}" in html


def test_the_drawing_is_to_scale_and_has_every_hole():
    html = railcode.saw_sheet(plan_for("SBG20-1000L", 1), format="html").decode()
    bar, piece, remnant = map(float, re.findall(r'<rect [^>]*? width="([\d.]+)"', html))
    assert [piece / bar, remnant / bar] == pytest.approx([1000 / 4000, 2997 / 4000], abs=1e-4)
    holes = [float(x) / bar * 4000 for x in re.findall(r"M([\d.]+) 11.25", html)]
    assert sorted(set(holes)) == pytest.approx(list(range(20, 4000, 60)), abs=0.05)


def test_inches_keep_the_half_millimetre():
    plan = plan_for("SBG20-455L", 1, units="inch")  # its end distance is 17.5, so it starts at 2.5
    html = railcode.saw_sheet(plan, format="html", units="inch").decode().replace("\xa0", " ")
    assert "18.012 in (457.5)" in html


def test_the_pdf_groups_equal_bars_and_keeps_each_on_one_page(caplog):
    lines = [{"code": f"SBG20-{length}L", "quantity": 3} for length in range(1000, 1240, 20)]
    lines.append({"code": "SBG25-3000L", "quantity": 3})
    plan = railcode.cut({"line": [*lines, {"code": "SBG20-1000L"}]}, time_limit=0)
    pages = read_pages(railcode.saw_sheet(plan, brand=EXAMPLES / "brand" / "brand.toml"))
    assert "does not cover the whole order" in pages[0]
    assert "Bars 13–15: 3 × SBG25, new bar of 4000 mm" in " ".join(pages)
    assert len(pages) > 1
    for page in pages:
        bars = page.count("First end: first hole at 20 mm")
        assert page.count("Cut at the start") == page.count("new bar of") == bars
        assert page.count("× SBG20, new") * 3 == len(re.findall(r"SBG20-1\d+L 1\d+ ", page))
    assert not caplog.records


def test_an_unknown_format_is_refused():
    with pytest.raises(railcode.InputError, match="pdf, html or csv"):
        railcode.saw_sheet(plan_for("SBG20-1000L", 1), format="xlsx")
