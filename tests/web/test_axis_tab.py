import json
import re
import typing

import httpx
import pytest
from playwright.sync_api import expect
from pydantic import BaseModel
from support import DATA, pdf_text
from support.axes import AXES, GANTRY, MILLING, TABLE, mass, move
from support.page import MARKUP, saved

from railcode.sizing.axis import Axis, load_axis


def field(page, label):
    return page.locator("#axis-form").get_by_role("textbox", name=label).first


def fill(page, values):
    for label, value in values.items():
        field(page, label).fill(str(value))


def calculate(page):
    page.get_by_role("button", name="Calculate").click()
    return page.locator("#axis-result")


def open_file(page, path):
    # A status such as "Saved axis.toml" would pass for the answer to opening that file.
    page.locator("#axis-file-status").evaluate("(status) => status.replaceChildren()")
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Open an axis").click()
    chooser.value.set_files(path)
    expect(page.locator("#axis-file-status")).to_contain_text(path.name)


def saved_axis(page):
    return load_axis(saved(page, "Save the axis").path())


def switch(page, form):
    page.get_by_role("button", name=f"{form} form", exact=True).click()


@pytest.fixture
def short(page, address):
    page.goto(f"{address}?tab=axis")
    return page


@pytest.fixture
def tab(short):
    switch(short, "Full")
    return short


def test_will_size_20_hold_150_kg_vertical(short):
    """It takes a picture, a tick and five figures, with no sign and no mouse."""
    short.get_by_role("radio", name="Table").focus()
    short.keyboard.press("ArrowRight")
    typed = ["20", "150", "200", "", "", " ", "300", "250"]  # the space ticks "centred"
    for text in typed:
        short.keyboard.press("Tab")
        short.keyboard.type(text)
    short.keyboard.press("Enter")
    expect(short.locator(".verdict.neutral")).to_contain_text("not judged")
    expect(short.locator("#axis-result h2 code")).to_contain_text("20")
    axis = saved_axis(short)
    assert (axis.mounting, axis.mass[0].kg, axis.mass[0].at_mm) == ("vertical", 150, (0, 0, 200))
    assert (axis.rail_spacing_mm, axis.block_spacing_mm, axis.requires_life) == (300, 250, False)

    fill(short, {"Stroke": 800, "Speed": 0.2, "Years of service": 5, "Cycles": 2})
    expect(calculate(short).locator(".verdict.holds")).to_contain_text("5 years")
    expect(short.get_by_role("button", name="Add to enquiry")).to_be_visible()
    codes = short.locator("#candidates button").all_inner_texts()
    assert all("20" in code[:6] for code in codes)
    lives = short.locator("#candidates .lives").first.locator("span").all_inner_texts()
    assert len(lives) == 3
    for life in lives:
        expect(short.locator(".tiles")).to_contain_text(life)
    front = short.locator("#axis-sketch figure").first
    lower, upper = (front.get_by_text(number, exact=True).bounding_box() for number in "12")
    assert upper["y"] < lower["y"]  # two blocks of one rail, which stands upright

    fill(short, {"Size": "HGH20CA"})
    expect(calculate(short).locator("h2 code")).to_contain_text("HGH20CA")
    expect(short.locator(".verdict.holds")).to_be_visible()

    fill(short, {"Size": 20, "Mass kg": 4000})
    expect(calculate(short).locator(".verdict.fails")).to_be_visible()
    assert "20" not in short.locator("#candidates button").first.inner_text()[:6]


def test_the_short_form_never_invents_a_position(short):
    fill(short, {"Size": 20, "Mass kg": 150, "Rail spacing": 300, "Block spacing": 250})
    expect(calculate(short)).to_contain_text("Overhang or height: is required")
    fill(short, {"Overhang": 200})
    expect(calculate(short)).not_to_contain_text("Overhang")
    expect(short.locator("#axis-result")).to_contain_text("Off centre, along: is required")
    expect(field(short, "Off centre, across")).to_have_attribute("aria-invalid", "true")
    short.get_by_label("The mass is centred").check()
    short.get_by_label("The mass is centred").uncheck()
    switch(short, "Full")
    assert [field(short, f"At {name}").input_value() for name in "xyz"] == ["", "", "200"]


def test_the_short_form_keeps_and_names_what_the_full_one_holds(short):
    open_file(short, MILLING)
    expect(field(short, "At z")).to_be_visible()
    before = saved_axis(short)
    switch(short, "Short")
    expect(short.locator("#axis-more")).to_contain_text("Force F1")
    expect(field(short, "Stroke")).to_be_disabled()  # the file has a cycle of moves
    fill(short, {"Rail spacing": 450})
    short.reload()
    expect(field(short, "Overhang")).to_be_visible()
    assert saved_axis(short) == load_axis(before, {"rail_spacing_mm": 450})


def test_the_short_form_in_inches_on_a_phone(page, address):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(f"{address}?tab=axis&units=inch")
    page.get_by_role("radio", name="Wall").check()
    fill(page, {"Size": 25, "Mass lb": 100, "Overhang": 4, "along": 1, "across": "50 mm"})
    fill(page, {"Rail spacing": 10, "Block spacing": 10})
    expect(calculate(page).locator(".verdict")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    axis = saved_axis(page)
    assert (axis.mounting, axis.mass[0].kg) == ("wall", 45.359237)
    assert axis.mass[0].at_mm == (25.4, 50, 101.6)


def test_a_force_is_given_and_shown_in_words(tab):
    fill(tab, {"Size": "SBI25FL", "Rail spacing": 300, "Block spacing": 300})
    tab.get_by_role("button", name="Remove").click()
    tab.get_by_role("button", name="Add a force").click()
    tab.get_by_label("Direction").select_option(label="lifts the table off the rails")
    fill(tab, {"Force N": "6 kN", "At x": 0, "At y": 0, "At z": 50})
    expect(calculate(tab)).to_contain_text("6000 N lifts the table off the rails")
    expect(tab.locator("#block-loads")).to_contain_text("1500 N")
    path = saved(tab, "Save the axis").path()
    assert load_axis(path).force[0].n == (0, 0, 6000)
    open_file(tab, path)
    expect(field(tab, "Force N")).to_have_value("6000")
    tab.get_by_label("Direction").select_option(label="is given as x, y and z")
    fill(tab, {"Along z": -200})
    expect(calculate(tab)).to_contain_text("200 N presses the table onto the rails")


def test_sizing_an_axis(tab):
    expect(tab.get_by_role("img", name=re.compile("x runs along"))).to_be_visible()
    fill(tab, {"Stroke": "1 m", "Mass kg": "0,4 t", "Block spacing": 300})
    expect(calculate(tab)).to_contain_text("Mass 1, Position: is required")
    expect(field(tab, "At z")).to_have_attribute("aria-invalid", "true")
    fill(tab, {"At x": 0, "At y": 0, "At z": 100})
    expect(calculate(tab)).to_contain_text("give a code to check, or the required life")
    fill(tab, {"Size, model or code": "SBG20FL"})
    expect(calculate(tab)).to_contain_text("Rail spacing: a spacing of 1 mm or more")

    fill(tab, {"Rail spacing": 300})
    tab.keyboard.press("Enter")
    expect(tab.locator(".tiles")).to_contain_text("152 000 km")  # (14200 / 980)³ × 50
    expect(tab.locator("#block-loads")).to_contain_text("980 N")
    expect(tab.locator(".verdict.neutral")).to_be_visible()  # no life is required
    fill(tab, {"Required life": 20000})
    expect(calculate(tab).locator(".verdict.doubtful")).to_be_visible()  # no speed is given
    fill(tab, {"Speed": "12 m/min", "Acceleration": "0,1 g"})
    expect(tab.locator("#axis-status")).to_have_text("Changed: calculate again")
    first = tab.locator("#candidates button").first
    calculate(tab)
    expect(tab.locator(".verdict.holds")).to_be_visible()
    code = first.inner_text()
    first.click()
    expect(tab.locator("#axis-result h2 code")).to_have_text(code)
    text = pdf_text(saved(tab, "Download life summary").path().read_bytes())
    assert code in text and "z = 0 at the block's top" in text


def test_two_tonnes_on_the_drive_line_get_no_guide(tab):
    tab.locator("#axis-full").get_by_label("Mounting").select_option("vertical")
    fill(tab, {"Rail spacing": 300, "Block spacing": 200, "Stroke": 400, "Mass kg": 2000})
    fill(tab, {"At x": 0, "At y": 0, "At z": 0, "Required life": 20000})
    expect(calculate(tab)).to_contain_text("give the real position")
    assert tab.locator("#candidates").count() == 0


def test_the_sketch_and_the_questions_follow_the_typing(tab):
    sketch = tab.locator("#axis-sketch")
    fill(tab, {"Rail spacing": 300, "Block spacing": 200, "At x": 0, "At y": 0, "Stroke": "1,200"})
    expect(tab.locator("#axis-full .problem")).to_contain_text("does 1,200 mean 1200 or 1.2?")
    expect(sketch).to_contain_text("z = 0 at the block's top")
    expect(sketch).not_to_contain_text("M1")
    fill(tab, {"At z": 150})
    mark = sketch.locator("figure").first.get_by_text("M1")
    centred = mark.get_attribute("transform")
    fill(tab, {"At x": 90})
    expect(mark).not_to_have_attribute("transform", centred)


def test_every_key_of_a_file_has_a_field(tab):
    def keys_of(model, prefix=""):
        for key, info in model.model_fields.items():
            kinds = typing.get_args(info.annotation)
            table = next(
                (k for k in kinds if isinstance(k, type) and issubclass(k, BaseModel)), None
            )
            yield from keys_of(table, f"{key}.") if table else [prefix + key]

    panel = tab.locator("#panel-axis").inner_html()
    assert set(keys_of(Axis)) - set(re.findall(r' name="([\w.]+)"', panel)) == {"format"}


def test_files_lose_nothing_on_a_round_trip(tab, write):
    odd = TABLE | {"name": MARKUP, "motion": None, "move": [move("a, b", 5), move(MARKUP, 0)]}
    odd |= {"mass": [mass(1.125, 0, 0, 1e-7, during=["a, b", MARKUP])], "duty": "SMOOTH"}
    stored = DATA / "format-1"
    for path in (
        *AXES,
        stored / "axis.toml",
        stored / "axis.json",
        write("o.json", json.dumps(odd)),
    ):
        open_file(tab, path)
        axis = load_axis(path)
        assert saved_axis(tab) == load_axis(axis, {"heights_from": axis.heights_from or "balls"})
    assert tab.locator("#panel-axis img[src=x]").count() == 0


def test_a_broken_file_leaves_the_form_as_it_is(tab, write):
    fill(tab, {"Stroke": 750})
    open_file(tab, write("bad.toml", "rails = 99"))
    expect(tab.locator("#axis-file-status")).to_contain_text("bad.toml: rails: should be less")
    expect(field(tab, "Stroke")).to_have_value("750")


def test_the_link_holds_the_axis_and_its_answer(tab):
    open_file(tab, MILLING)
    tab.locator('[name="move.name"]').nth(1).fill("rough")
    expect(calculate(tab)).to_contain_text("tool tip")
    link = tab.url
    tab.goto("about:blank")
    tab.goto(link)
    expect(tab.locator("#deflections")).to_contain_text("tool tip")
    tab.reload()
    assert saved_axis(tab).force[0].during == ("rough",)
    tab.get_by_role("button", name="Clear the form").click()
    expect(field(tab, "Rail spacing")).to_have_value("")
    tab.go_back()
    expect(field(tab, "Rail spacing")).to_have_value("400")
    tab.goto(link[:-9])
    expect(tab.locator("#axis-result")).to_contain_text("may have been cut short")


def test_the_code_comes_from_the_decode_tab(page, address):
    page.goto(f"{address}?code=sbg25fl-3-k1-820-n")
    expect(page.locator("#canonical")).to_be_visible()
    page.get_by_role("tab", name="Size an axis").click()
    expect(field(page, "Size, model or code")).to_have_value("SBG25FL-3-K1-820-N")
    expect(page.locator("#axis-more")).to_contain_text("Blocks on a rail: 3")
    open_file(page, GANTRY)
    page.get_by_role("tab", name="Decode").click()
    page.get_by_label("Order code").fill("SBI30FL")
    page.get_by_role("tab", name="Size an axis").click()
    offer = page.get_by_role("button", name="Use SBI30FL from the Decode tab")
    expect(offer).to_be_visible()
    expect(field(page, "Size, model or code")).to_have_value("SBI25FL-2-K1-1600-H-II")
    offer.click()
    expect(field(page, "Size, model or code")).to_have_value("SBI30FL")


def test_the_layout_of_a_code_from_the_decode_tab_goes_with_it(page, address):
    page.goto(f"{address}?code=sbg25fl-3-k1-820-n")
    expect(page.locator("#canonical")).to_be_visible()
    page.get_by_role("tab", name="Size an axis").click()
    expect(page.locator("#axis-more")).to_contain_text("Blocks on a rail: 3")
    field(page, "Size, model or code").fill("20")
    expect(page.locator("#axis-more")).to_be_hidden()


def test_a_whole_axis_fits_a_phone(tab):
    tab.set_viewport_size({"width": 360, "height": 740})
    open_file(tab, MILLING)
    field(tab, "At z").click()
    expect(tab.locator("#axis-sketch figure").first).to_be_in_viewport()
    tab.keyboard.press("Enter")
    expect(tab.locator("#candidates")).to_be_visible()
    assert tab.evaluate("document.documentElement.scrollWidth") == 360


@pytest.mark.parametrize(
    ("keys", "detail"),
    [
        ({"motion": {"stroke_mm": -1}}, "Stroke: should be greater than .*"),
        ({"required_life_h": 9}, "Cycles: is required for a life in hours"),
        ({"mass": [mass(-1, 0, "", 0)]}, "Mass 1, Mass: should be .*\nMass 1, At y: is required"),
        ({"duty": "<b>"}, "Duty: should be .*, not '<b>'"),
        ({"hardness_hrc": -1}, "Hardness: should be .*"),
        ({"drive_at_mm": [0, "2 kg"]}, "Drive at z: should be a length.*"),
        ({"block_positions_mm": [0, "x"]}, "Uneven blocks: the x of each: should be a length.*"),
        ({"motion": None, "move": [move("a", 5)]}, "Move 1, To: the cycle starts at 0 .*"),
        ({"load": 5}, "give the load on one block, or masses and forces, not both"),
    ],
)
def test_a_wrong_key_is_named_as_the_form_labels_it(address, keys, detail):
    answer = httpx.post(f"{address}desk/axis", json={"axis": TABLE | keys}, trust_env=False)
    assert answer.status_code == 422
    assert re.fullmatch(detail, answer.json()["detail"])


def test_the_api_takes_typed_values_and_selects_from_a_load(address):
    axis = {"load": "5 kN", "required_life_km": "20 000 km"}
    answer = httpx.post(f"{address}v1/select", json={"axis": axis}, trust_env=False)
    first = answer.json()["candidates"][0]
    assert (first["code"], first["life_km"]) == ("SBI30HL-K1", pytest.approx(8.56**3 * 50))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_an_uploaded_axis_is_read_as_a_file_is(address, encoding):
    def opened(text):
        return httpx.post(
            f"{address}desk/axis/open", files={"file": ("a.toml", text.encode(encoding))}
        )

    assert opened('name = "Höhe"\r\n').json() == {"name": "Höhe"}
    assert "a.toml is larger than the limit of 1 MiB" in opened("#" * 2**20 + "#").text
