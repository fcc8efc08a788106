"""The page's frame and its first tab, in real Chromium."""

import csv
import re

import pytest
from playwright.sync_api import expect
from support import DATA, FULL, ROOT, pdf_text, serving
from support.page import MARKUP, saved


def picker(page, group, value):
    return page.get_by_role("radiogroup", name=group, exact=True).get_by_role(
        "radio", name=value, exact=True
    )


def offered(page, within="#verdict"):
    """Return the code and quantity that the first button would add to the enquiry."""
    button = page.locator(within).get_by_role("button", name="Add to enquiry").first
    return button.get_attribute("data-add-code"), button.get_attribute("data-add-quantity") or ""


with (DATA / "box.tsv").open(encoding="utf-8") as file:
    BOX = list(csv.DictReader(file, delimiter="\t"))


@pytest.mark.parametrize("case", BOX, ids=lambda case: case["typed"])
def test_what_people_type_into_the_box(page, address, case):
    page.goto(address)
    page.get_by_label("Order code").fill(case["typed"])
    for words in case["says"].split(" | "):
        expect(page.locator("#verdict")).to_contain_text(words)
    expect(page.locator("#verdict")).not_to_contain_text("no drop-in")
    if case["adds"]:
        assert offered(page, "#panel-code") == (case["adds"], case["quantity"])
    else:
        expect(page.locator("#panel-code [data-add-code]")).to_have_count(0)


def test_a_quantity_outlasts_a_suggestion_and_a_pick(page, address):
    page.goto(f"{address}?code=3x SBG15FL-2-K3-820-N")
    expect(page.locator("#marks mark.error")).to_have_text("K3")
    expect(page.locator("#marks")).to_have_text("3x SBG15FL-2-K3-820-N")
    page.get_by_role("button", name="3x SBG20FL-2-K3-820-N").click()
    expect(page.locator("#quantity")).to_have_text("3 rails, 6 blocks in all")
    picker(page, "Preload", "K1").click()
    expect(page.locator("#canonical")).to_have_text("SBG20FL-2-K1-820-N")
    assert offered(page) == ("SBG20FL-2-K1-820-N", "3")
    assert offered(page, "#accessories") == ("RC20", "42")  # 14 holes in each rail
    picker(page, "Order", "Block").click()
    expect(page.locator("#canonical")).to_have_text("SBG20FL-K1")
    assert offered(page) == ("SBG20FL-K1", "")


@pytest.mark.parametrize(
    ("typed", "doubt", "quantity"),
    [
        ("2-3 pcs SBG25FL-K1", "quantity is unclear", ""),
        ("2x SBG25FL-2-K1-820-N-II", "if it counts axes, it is 4 rails", "2"),
    ],
)
def test_a_doubtful_quantity_is_remarked_on(page, address, typed, doubt, quantity):
    page.goto(f"{address}?code={typed}")
    expect(page.locator("#quantity-doubt")).to_contain_text(doubt)
    assert offered(page)[1] == quantity


def test_rare_choices_are_folded_unless_the_code_uses_one(page, address):
    page.goto(f"{address}?code=SBG25FL-ZZ-2-K1-820-N")
    expect(picker(page, "Seal", "ZZ")).to_be_visible()
    expect(page.get_by_label("End distances, mm")).to_be_hidden()
    page.get_by_label("Order code").fill("SBG25FL-2-K1-820-N")
    expect(page.locator("#pickers .picker:visible")).to_have_count(8)


def test_one_click_accepts_joints_for_one_code(page, address):
    page.goto(f"{address}?code=SBI20-5200L")
    page.get_by_role("button", name="Offer it as a jointed rail").click()
    expect(page.locator("#verdict [data-add-jointed]")).to_be_visible()
    assert saved(page, "Download datasheet").suggested_filename == "SBI20-5200L.pdf"
    page.get_by_label("Order code").fill("SBI25-5200L")
    expect(page.locator("#verdict .badge")).to_have_text("Invalid")


def test_matches_are_grouped_by_their_replacement(page, address):
    page.goto(f"{address}?code=30 high 63 wide holes 53x40")
    group = page.locator("#matches .group", has=page.get_by_role("heading", name="SBI20FLL"))
    expect(group.get_by_role("button", name="HGW20CC")).to_be_visible()
    expect(page.locator("#matches table")).to_be_hidden()


def test_a_garbled_code_is_fixed_copied_and_printed(page, address):
    page.goto(address)
    expect(page.get_by_label("Order code")).to_be_focused()
    page.keyboard.type("sbg15fl-2-k3-820-n")
    expect(page.locator("#marks mark.error")).to_have_text("k3")
    expect(page.locator("#verdict")).to_contain_text("heavy preload K3 is not made in size 15")
    expect(page.locator(".segments")).to_contain_text("flange block")

    page.get_by_role("button", name="SBG20FL-2-K3-820-N").click()
    expect(page.locator(".figures")).to_contain_text("C 14.2 kN")
    expect(page.locator("#details svg:visible")).to_have_count(3)
    expect(page.locator("#alternatives")).to_contain_text("SBI20FL-2-K3-820-N")
    expect(page).to_have_url(f"{address}?code=SBG20FL-2-K3-820-N")
    page.get_by_role("button", name="Copy code").click()
    assert page.evaluate("navigator.clipboard.readText()") == "SBG20FL-2-K3-820-N"
    page.get_by_role("textbox", name="Customer").fill(MARKUP)
    download = saved(page, "Download datasheet")
    assert download.suggested_filename == "SBG20FL-2-K3-820-N.pdf"
    assert MARKUP in pdf_text(download.path().read_bytes())


def test_cad_files_come_with_what_was_assumed(page, address):
    page.goto(f"{address}?code=SBG25FL-2-K1-820-N-II")
    download = saved(page, "3D model (STEP)")
    assert download.suggested_filename == "SBG25FL-2-K1-820-N-II.step"
    assert download.path().read_bytes().startswith(b"ISO-10303-21;")
    expect(page.locator("#sheet-status")).to_contain_text("One of the 2 rails is shown")
    assert b"AcDbDimension" in saved(page, "Drawing (DXF)").path().read_bytes()

    page.get_by_label("Order code").fill("GA2D")
    page.get_by_role("button", name="Drawing (DXF)").click()
    expect(page.locator("#sheet-status")).to_contain_text("prints no shape for GA2D")


def test_a_datasheet_that_is_not_pdf_a_says_so(page, address):
    page.goto(f"{address}?code=RC30")
    page.get_by_role("textbox", name="Customer").fill("\U0010fffd")
    saved(page, "Download datasheet")
    expect(page.locator("#sheet-status")).to_contain_text("not PDF/A: some text has no font")


def test_pickers_and_box_stay_in_step(page, address):
    page.goto(address)
    for group, value in [
        ("Preload", "K2"),
        ("Size", "15"),
        ("Series", "SBG"),
        ("Block type", "SL"),
    ]:
        picker(page, group, value).click()
        expect(picker(page, group, value)).to_be_checked()
    expect(page.get_by_label("Order code")).to_have_value("SBG15SL-K2")

    picker(page, "Preload", "K3").click(force=True)
    expect(page.get_by_text("Not K3: heavy preload K3 is not made in size 15.")).to_be_visible()
    expect(picker(page, "Preload", "K2")).to_be_checked()
    page.get_by_role("button", name="Choose it and clear").click()
    expect(page.locator("#verdict")).to_contain_text("Still to choose: size")
    expect(page.get_by_label("Order code")).to_have_value("SBG?SL-K3")

    page.get_by_label("Order code").fill("SBG25-820L-10/30")
    expect(picker(page, "Order", "Rail")).to_be_checked()
    picker(page, "Coating", "R").click()
    expect(page.get_by_label("Order code")).to_have_value("SBG25-820L-R-10/30")


def test_a_length_that_will_not_do_keeps_every_choice(page, address):
    page.goto(f"{address}?code=SBG25FL-4-K1-820-N")
    expect(page.get_by_label("Length, mm")).to_have_value("820")
    page.get_by_label("Length, mm").fill("200")
    picker(page, "Accuracy", "H").click(delay=300)
    expect(page.get_by_label("Order code")).to_have_value("SBG25FL-4-K1-200-H")
    expect(page.locator("#verdict")).to_contain_text("but the rail is 200 mm")
    page.get_by_role("button", name="SBG25FL-4-K1-460-H").click()
    expect(page.locator("#canonical")).to_have_text("SBG25FL-4-K1-460-H")
    page.go_back()
    expect(page.get_by_label("Order code")).to_have_value("SBG25FL-4-K1-200-H")


def test_the_keyboard_alone_will_do(page, address):
    page.goto(f"{address}?code=SBG25FL-K1")
    expect(picker(page, "Size", "25")).to_be_checked()
    for _ in ("Add to enquiry", "Start again", "Order", "Series", "What they mean", "Size"):
        page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    expect(page.get_by_label("Order code")).to_have_value("SBG30FL-K1")
    expect(picker(page, "Size", "30")).to_be_focused()
    unlabelled = "all => all.filter(c => !c.labels.length && !c.ariaLabel).length"
    assert page.locator("input, select, textarea").evaluate_all(unlabelled) == 0


def test_a_slow_reply_never_overwrites_a_newer_one(page, address):
    held = []
    page.route(
        "**/desk/code", lambda r: held.append(r) if "SBI" in r.request.post_data else r.continue_()
    )
    page.goto(address)
    with page.expect_request(lambda request: "SBI" in (request.post_data or "")):
        page.get_by_label("Order code").fill("SBI20FL-K1")
    page.get_by_label("Order code").fill("SBM09-K1")
    expect(page.locator("#canonical")).to_have_text("SBM09-K1")
    held[0].fulfill(response=page.request.post(f"{address}desk/code", data={"text": "SBI20FL-K1"}))
    page.wait_for_timeout(300)
    expect(page.locator("#canonical")).to_have_text("SBM09-K1")


def test_users_text_stays_text(page, address):
    response = page.goto(f"{address}?code=SBG20FL-{MARKUP}")
    expect(page.locator("#marks")).to_have_text(f"SBG20FL-{MARKUP}")
    assert page.locator("#marks img, #verdict img").count() == 0
    assert "unsafe" not in response.headers["content-security-policy"]


def test_the_scripts_and_the_page_agree_on_their_texts(page, address):
    page.goto(address)
    listed = page.locator("#texts").evaluate("texts => Object.keys(texts.dataset)")
    scripts = "".join(path.read_text("utf-8") for path in ROOT.glob("templates/web/static/*.js"))
    assert set(re.findall(r'\btext\("(\w+)"', scripts)) == set(listed)


def test_it_fits_a_phone(page, address):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(f"{address}?code={FULL}")
    expect(page.locator("#alternatives")).to_be_visible()
    for tab in page.get_by_role("tab").all():
        tab.click()
        assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_no_answer_scrolls_sideways_on_a_phone(page, address):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(address)
    scrolling = "all => all.filter(each => each.scrollWidth > each.clientWidth + 1).length"
    for typed, shown in [
        (FULL, "figure:has-text('LR = 800'):visible"),
        ("SBG25-820L", "figure:has-text('LR = 820'):visible"),
        ("HGH20CA2R1000ZAH", "#replacements"),
        (f"{FULL} HGW25CC SBI25FL", "#comparison"),
        ("36x70", "#matches"),
    ]:
        page.get_by_label("Order code").fill(typed)
        expect(page.locator(shown)).to_be_visible()
        assert page.locator("html, .card, figure, .scroll").evaluate_all(scrolling) == 0, typed


def test_another_makers_number_gets_its_replacement_and_sheet(page, address):
    page.goto(f"{address}?code=HGH20CA2R1000ZAH")
    expect(page.locator("#verdict > :first-child")).to_contain_text("A weaker guide replaces")
    expect(page.locator(".segments")).to_contain_text("2 blocks on each rail")
    expect(page.locator(".changes li").first).to_contain_text("Weaker: C is 22.2 kN against 27.1")
    page.get_by_role("textbox", name="Customer").fill("Example Ltd")
    sheet = pdf_text(saved(page, "Download replacement sheet").path().read_bytes())
    assert "Example Ltd" in sheet and "SBI20SL-2-K2-1000-H" in sheet
    page.get_by_role("button", name="SBI20SL-2-K2-1000-H").click()
    expect(page.locator("#canonical")).to_have_text("SBI20SL-2-K2-1000-H")


def test_two_codes_are_compared_once_both_are_valid(page, address):
    page.goto(f"{address}?code=SBG25FL-K1 vs SBG25FL-KZ")
    page.get_by_role("button", name="SBG25FL-K1, SBG25FL-K2").click()
    expect(page.get_by_role("row", name="Preload K1: normal preload K2: light")).to_be_visible()


def test_measurements_find_the_block(page, address):
    page.goto(f"{address}?code=57x45, 36 x 70 old")
    expect(page.locator("#read-as")).to_contain_text("height: 36 mm")
    expect(page.locator("#unused")).to_have_text("Not used: old")
    page.get_by_role("button", name="HGW25CC", exact=True).click()
    expect(page.locator(".headline")).to_contain_text("HIWIN HGW25CC is replaced by")
    page.get_by_label("Order code").fill("0 x 70")
    expect(page.locator("#verdict")).to_contain_text("Height: should be a length above 0")


def test_plain_words_set_the_pickers(page, address):
    page.goto(f"{address}?code=25 flange heavy preload 1.2 m blue")
    expect(page.locator("#unused")).to_have_text("Not used: blue")
    expect(picker(page, "Preload", "K3")).to_be_checked()
    expect(page.locator("#preload-advice")).to_contain_text("machining centres")
    expect(page.get_by_label("Order code")).to_have_value("25 flange heavy preload 1.2 m blue")
    picker(page, "Series", "SBG").click()
    expect(page.get_by_label("Order code")).to_have_value("SBG25FL-1-K3-1200-N")
    page.get_by_text("Rail options").click()
    page.get_by_label("End distances, mm").fill("15/45")
    page.keyboard.press("Enter")
    expect(page.locator("#canonical")).to_have_text("SBG25FL-1-K3-1200-N-15/45")


def test_accessories_follow_the_code_and_the_stroke(page, address):
    page.goto(f"{address}?code=SBG25FL-2-K1-820-N")
    expect(page.locator("#accessories").get_by_role("row", name="RC25 14")).to_be_visible()
    page.get_by_label("Stroke for bellows").fill("600")
    expect(page.locator("#accessories")).to_contain_text("the rail is too short")
    page.get_by_role("button", name="SBG25FL-N-2-K1-1000-N", exact=True).click()
    expect(page.locator("#accessories .warning")).to_have_count(0)
    expect(page.locator("#accessories")).to_contain_text("SH25-100/700")
    page.get_by_label("Stroke for bellows").fill("far")
    expect(page.locator("#accessories")).to_contain_text("Stroke: should be above 0")


def test_several_typos_share_their_suggestions(page, address):
    page.goto(f"{address}?code=SBG2OFL-2-KI-820-N")
    expect(page.locator("#verdict .remark.error")).to_have_count(2)
    expect(page.get_by_role("button", name="SBG20FL-2-K1-820-N")).to_have_count(1)


def test_it_asks_for_the_key_and_says_when_the_server_is_away(page):
    with serving(RAILCODE_API_KEY="sesame") as (address, _):
        page.goto(f"{address}?code=RC30")
        for key in ("wrong", "sesame"):
            page.get_by_label("API key").fill(key)
            page.keyboard.press("Enter")
        expect(page.locator("#canonical")).to_have_text("RC30")
    page.get_by_label("Order code").fill("RC45")
    expect(page.get_by_text("The server is not answering")).to_be_visible()
    with serving(port=address.rpartition(":")[2].rstrip("/"), RAILCODE_API_KEY="sesame"):
        expect(page.locator("#canonical")).to_have_text("RC45")
        expect(page.get_by_text("The server is not answering")).to_be_hidden()
