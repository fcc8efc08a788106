"""No line breaks between a figure and its unit."""

import pytest

from railcode.documents.pdf import lay_out_pages
from railcode.documents.typography import keep_figures_whole


@pytest.mark.parametrize(
    "figure",
    [
        *("820 mm", "1 020 674 km", "20,900 N", "0,5 m/s²", "2.08 lb/ft", "8.9 lbf·ft", "95 %"),
        *("−20 °C", "Ø35 mm", "6 Monate", "10⁶ km", "<b>5</b> µm"),
    ],
)
def test_a_figure_stays_whole_in_a_column_with_no_room(figure):
    html = keep_figures_whole(f"<p>up to {figure} (or so)</p>")
    [page] = lay_out_pages(html, "p { width: 1px }").pages
    lines = [box for box in page._page_box.descendants() if type(box).__name__ == "LineBox"]
    assert len(lines) == 5


@pytest.mark.parametrize(
    "html",
    [
        '<p style="margin: 0 auto">K1 suits SBG25 rails</p>',
        "<head><title>820 mm</title></head>",
        "<style>p { margin: 0 auto }</style>",
        "<bdi>12 High Street</bdi>",
    ],
)
def test_markup_codes_and_the_customers_words_are_left_alone(html):
    assert keep_figures_whole(html) == html
