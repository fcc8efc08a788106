import base64

import pytest
from support import binary_files as binary
from support.order_lines import cells, lines, marked, unread


@pytest.mark.parametrize(
    ("page", "rows"),
    [
        ("<table><tr><td><table><tr><td>a</table><td>b</table>", [["a"], ["", "b"]]),
        ("<table><tr><td colspan=2>a<td>b", [["a", "", "b"]]),
        ("<table><tr><td rowspan=2>a<td>b<tr><td>c<tr><td>d", [["a", "b"], ["", "c"], ["d"]]),
        ("<p>a</p><table><tr><td>b<td>c<br>d</table>e", [["a"], ["b", "c\nd"], ["e"]]),
        ("<style>.x {}</style><script>y</script><td><b>R</b>C<o:p></o:p>\n 30", [["RC 30"]]),
        ("Order 17<br><table><tr><td><input value=a>", [["Order 17"], ["a"]]),
        ("<!-- x --><TABLE><TR><TD>a&#45;b<TD>&lt;", [["a-b", "<"]]),
        ("<pre>a\nb  c</pre>", [["a"], ["b  c"]]),
    ],
)
def test_all_that_a_page_shows_is_read_in_its_own_column(page, rows):
    assert cells(page) == rows


@pytest.mark.parametrize(
    "start",
    [
        '<!DOCTYPE html><base href="https://example.com/">',
        "<!-- saved --><!doctype html><my-page>",
        '<base href="a">',
        "<meta charset=utf-8>",
        "<link rel=icon>",
        "<blockquote>",
        "<title></title>",
        "<nav>&nbsp;</nav>",
    ],
)
def test_a_page_may_start_with_any_of_its_tags(start):
    assert cells(f"{start}<p>4 pcs RC30") == [["4 pcs RC30"]]


def test_xml_may_start_with_a_name_that_html_has_too():
    assert cells('<header><part no="RC30"/></header>') == [["RC30"]]


def test_a_page_may_be_one_long_line():
    assert len(lines("<table>" + f"<tr><td class='{'x' * 999}'>a</td></tr>" * 1100)) == 1100


def test_a_csv_with_markup_in_a_cell_stays_a_csv():
    assert cells("a,b\nc,d<br>e") == [["a", "b"], ["c", "d<br>e"]]


def test_struck_and_hidden_text():
    page = """<style><!-- .xl65 {text-decoration:line-through} .menu td, #h {display:none}
        @media print { td {display:none} } --></style><table>
        <tr><td>SBG25FL<del>-ZZ</del>-K1<td class=xl65>a<td>plain
        <tr style="display: none"><td>b<tr><td><s>c<td>plain<td id=h>d</table>"""
    assert marked(page) == {
        "SBG25FL-ZZ-K1": "struck -ZZ",
        "a": "struck a",
        "b": "hidden cell",
        "c": "struck c",
        "d": "hidden cell",
    }


@pytest.mark.parametrize(("size", "found"), [((120, 40), []), ((900, 700), [("img", "no-text")])])
def test_a_picture_written_into_the_page(size, found):
    data = base64.b64encode(binary.png(*size)).decode()
    assert unread(f'<p>a<img src="data:image/png;base64,{data}">') == found


def test_a_comment_that_never_ends_is_reported_as_unread():
    assert unread("<p>a</p><!-- b <p>SBG15FL-K3</p>") == [(None, "damaged")]
