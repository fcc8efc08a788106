import re
import tomllib

import pytest
from playwright.sync_api import expect
from support import EXAMPLES, FULL, pdf_text, serving
from support.page import saved
from support.pseudo_language import PSEUDO, escaped_words, pseudo_folder
from support.questions import ORDER

# All that a person can read or hear, but for what is typed, and the names of the languages.
READABLE = """() => {
  const templates = [...document.querySelectorAll("template")].map((each) => each.content);
  const skipped = "style, noscript, option[lang], [data-code], .source, .asked, #marks, code";
  const elements = [document, ...templates]
    .flatMap((root) => [...root.querySelectorAll("*")])
    .filter((each) => !each.closest(skipped));
  const isText = /^(title|placeholder|aria-(label|description)|data-(label|text|busy|stale))$/;
  return elements.flatMap((each) => [
    ...[...each.childNodes].filter((node) => node instanceof Text).map((node) => node.data),
    ...[...each.attributes].filter(({ name }) => isText.test(name)).map(({ value }) => value),
    ...Object.values(each.id === "texts" ? each.dataset : {}),
  ]).join("\\n");
}"""
IS_TOO_WIDE = "() => document.documentElement.scrollWidth > innerWidth"
QUESTIONS = (FULL, "SBG15FL-K3", "HGH20CA2R1000ZAH", "SBG25FL, HGW25CC", "36 x 70, 57x45", "25 K1")


@pytest.fixture(scope="module")
def address():
    with serving(RAILCODE_LOCALES=pseudo_folder()) as (served, _):
        yield served


def tour(page):
    """Stops at each answer of each tab."""
    for question in QUESTIONS:
        page.fill("#code", question)
        expect(page.locator("#panel-code")).not_to_have_attribute("aria-busy", "true")
        yield question
    page.click("#tab-list")
    page.fill("#list-text", ORDER)
    page.click("#list-form .primary")
    page.click("#list-report > summary")
    expect(page.locator("#list-totals")).to_be_visible()
    expect(page.locator("#enquiry-summary")).not_to_be_empty()
    yield "list"
    page.click("#tab-axis")
    axis = re.sub(r"(?m)^name = .*", "", (EXAMPLES / "axes" / "gantry.toml").read_text())
    page.set_input_files("#axis-file", {"name": "1", "mimeType": "", "buffer": axis.encode()})
    expect(page.locator("#axis-file-status")).not_to_be_empty()
    page.click("#axis-form .primary")
    expect(page.locator("#candidates")).to_be_visible()
    yield "axis"


def test_no_text_escapes_translation(page, address):
    page.goto(f"{address}?language={PSEUDO}&units=inch")
    for stop in tour(page):
        # Without what is to be typed: a script's {value}, and the examples for the one box.
        text = re.sub(r"\{\w+\}|1\.42 inch|length 84|`[^`]*`", "", page.evaluate(READABLE))
        assert escaped_words(text, "railcode", "sbc", "rollco", "m/min", "Excel") == [], stop


@pytest.mark.parametrize("language", ["de", "ko"])
def test_a_phone_is_wide_enough(page, address, language):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(f"{address}?language={language}&units=inch")
    assert [stop for stop in tour(page) if page.evaluate(IS_TOO_WIDE)] == []


def test_it_starts_in_the_browsers_language_and_a_switch_loses_nothing(page, address):
    page.set_extra_http_headers({"Accept-Language": "sv-SE,en;q=0.5"})
    page.goto(address)
    expect(page.locator("html")).to_have_attribute("lang", "sv")
    page.fill("#code", "SBG25FL-K1")
    page.fill("#customer", "Müller")
    page.click("#tab-list")
    page.set_input_files("#list-file", {"name": "o.csv", "mimeType": "", "buffer": ORDER.encode()})
    expect(page.locator("#list-result")).to_contain_text("förspänning")
    page.select_option("#language", "de")
    expect(page.locator("html")).to_have_attribute("lang", "de")
    expect(page.locator("#list-result")).to_contain_text("Vorspannung")
    expect(page.locator("#customer")).to_have_value("Müller")
    expect(page.locator("#canonical")).to_have_text("SBG25FL-K1")
    assert "language=de" in page.url


def test_a_documents_language_and_units_are_its_own(page, address):
    page.goto(f"{address}?code=SBG25FL-K1")
    page.select_option("#sheet-form [data-document=language]", "de")
    page.select_option("#sheet-form [data-document=units]", "inch")
    page.reload()
    text = pdf_text(saved(page, "Download datasheet").path().read_bytes())
    assert ("Tragzahl" in text, "lbf" in text) == (True, True)
    expect(page.locator("#details")).to_contain_text("20.9 kN")

    asked = []
    page.on("request", lambda r: "/v1/" in r.url and asked.append(r.post_data_json))
    saved(page, "Drawing (DXF)")
    page.fill("#code", "HGW25CC")
    saved(page, "Download replacement sheet")
    page.click("#tab-axis")
    page.set_input_files("#axis-file", EXAMPLES / "axes" / "gantry.toml")
    expect(page.locator("#axis-file-status")).not_to_be_empty()
    page.click("#axis-form .primary")
    saved(page, "Download life summary")
    assert [(each["language"], each["units"]) for each in asked] == [("de", "inch")] * 3


def test_a_figure_keeps_its_meaning_in_either_unit(page, address):
    def field(key):
        return page.locator(f'[name="{key}"]').first

    def saved_axis():
        return tomllib.loads(saved(page, "Save the axis").path().read_text())

    page.goto(f"{address}?tab=axis")
    page.click("#axis-switch")
    field("required_life_km").fill("20000")
    field("rail_spacing_mm").fill("400")
    page.select_option("#units", "inch")
    expect(field("rail_spacing_mm")).to_have_value("400 mm")
    expect(field("motion.stroke_mm").locator("..")).to_have_text("Stroke in")
    page.get_by_role("button", name="Add a mass").click()
    for key, figure in (("block_spacing_mm", "12"), ("motion.stroke_mm", "40"), ("mass.kg", "100")):
        field(key).fill(figure)
    for item, figure in zip(page.locator('[name="mass.at_mm"]').all(), "012", strict=True):
        item.fill(figure)
    axis = saved_axis()
    assert (axis["rail_spacing_mm"], axis["motion"]["stroke_mm"]) == (400, 1016)
    assert axis["mass"] == [{"kg": 45.359237, "at_mm": [0, 25.4, 50.8]}]
    assert axis["required_life_km"] == 20000
    page.reload()
    expect(field("motion.stroke_mm")).to_have_value("40")
    page.select_option("#units", "mm")
    expect(field("motion.stroke_mm")).to_have_value("40 in")
    assert saved_axis() == axis


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("100..500", "100 lbf..500 lbf"),
        ("sine:2,5", "sine:2,5 lbf"),
        ("500@12,2 kN@30", "500 lbf@12 in,2 kN@30 in"),
    ],
)
def test_each_figure_of_a_load_gets_its_unit(page, address, typed, meant):
    page.goto(f"{address}?tab=axis&units=inch")
    page.click("#axis-switch")
    page.get_by_text("A known load").click()
    with page.expect_request("**/sketch*") as asked:
        page.fill("[name=load]", typed)
    assert asked.value.post_data_json["axis"]["load"] == meant


def test_in_inches_the_stroke_is_in_inches_and_the_box_says_that_it_is_not(page, address):
    page.goto(f"{address}?units=inch&code=SBG25FL-N-2-K1-1000-N")
    page.get_by_label("Stroke for bellows, in").fill("20")
    expect(page.locator("#accessories")).to_contain_text("SH25-85/593")  # 508 mm, at a ratio of 7
    page.fill("#code", "36 x 70")
    expect(page.locator("#read-as-metric")).to_be_visible()
