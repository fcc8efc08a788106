import json
import tomllib

import pytest
from playwright.sync_api import expect
from support import DATA, EXAMPLES, pdf_text, serving
from support.page import MARKUP, saved

CASES = DATA / "quote"
MAIL = (CASES / "mail.txt").read_text()
PROPOSED = ["review", "review", "ready", "review", "review"]
# By prices.csv: 2 × 162.35 + 2 × 231.04 + 8 × 44.90 + 3 × 130.02, and 2 × 120.00 that is typed.
MAIL_TOTAL = "€1,776.04"
STATES = "[...document.querySelectorAll('.line')].map((row) => row.dataset.state)"


@pytest.fixture(scope="module")
def address():
    with serving("--prices", CASES / "prices.csv") as (served, _):
        yield served


def paste(page, address, text=MAIL):
    page.goto(f"{address}?tab=list")
    page.get_by_label("Paste").fill(text)
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.locator("#enquiry-summary")).not_to_be_empty()


def line(page, number):
    return page.locator(".line").nth(number - 1)


def press(row, name):
    row.get_by_role("button", name=name, exact=True).click()


def enter(row, label, value):
    row.get_by_label(label).fill(value)
    row.get_by_label(label).press("Enter")


def expect_states(page, states):
    expect(page.locator(".line")).to_have_count(len(states))
    expect(page.locator("#quotation")).not_to_have_attribute("aria-busy", "true")
    assert page.evaluate(STATES) == states


def test_the_example_mail_becomes_a_final_pdf_in_ten_clicks_or_fewer(page, address):
    page.goto(address)
    page.evaluate("window.clicks = 0; addEventListener('pointerdown', () => window.clicks++)")
    page.get_by_role("tab", name="Enquiry").click()
    page.get_by_label("Paste").click()
    page.keyboard.insert_text(MAIL)
    press(page, "Check")
    expect_states(page, PROPOSED)
    expect(line(page, 2).locator(".asked")).to_have_text("2x HGW25CC2R1000ZAH")
    expect(line(page, 2)).to_contain_text("2 rails of 1000 mm, each with 2 blocks")
    expect(page.locator("#enquiry .error")).to_have_count(0)
    for number in (1, 2, 4, 5):
        press(line(page, number), "Accept")
    expect(line(page, 5)).to_contain_text("no row for SBI20FL")
    line(page, 5).get_by_label("Unit price").click()
    page.keyboard.type("120")
    file = saved(page, "Download quotation")
    assert page.evaluate("window.clicks") <= 10
    text = pdf_text(file.path().read_bytes())
    assert (file.suggested_filename, "draft" in text.lower()) == ("quotation.pdf", False)
    assert "SBI25FLL-2-K2-1000-H" in text
    expect(page.locator("#enquiry-total")).to_have_text(MAIL_TOTAL)


def test_the_keyboard_alone_will_do(page, address):
    page.goto(f"{address}?tab=list")
    page.get_by_label("Paste").focus()
    page.keyboard.insert_text(MAIL)
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect_states(page, PROPOSED)
    for number in (1, 2, 4, 5):
        expect(line(page, number).get_by_role("button", name="Accept")).to_be_focused()
        page.keyboard.press("Enter")
    expect(line(page, 5).get_by_label("Unit price")).to_be_focused()
    page.keyboard.type("120,00\n")
    expect_states(page, ["ready"] * 5)
    for _ in range(25):
        if not page.evaluate("document.activeElement.id === 'enquiry-pdf'"):
            page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#enquiry-status")).to_have_text("Copied")
    assert "SBI20FL-2-K1-600-N" in page.evaluate("navigator.clipboard.readText()")


def test_a_reload_and_a_saved_file_keep_the_work(page, address):
    paste(page, address)
    press(line(page, 1), "Accept")
    press(line(page, 5), "Leave out")
    page.locator("#enquiry-details").get_by_label("Customer").fill(MARKUP)
    line(page, 3).get_by_label("Quantity").fill("9")  # and the field is not left
    page.reload()
    states = ["ready", "review", "ready", "review", "left-out"]
    expect_states(page, states)
    file = saved(page, "Save the enquiry").path().read_bytes()
    keys = tomllib.loads(file.decode())
    assert (keys["customer"], keys["line"][2]["quantity"]) == (MARKUP, 9)

    press(page, "Start a new enquiry")
    expect_states(page, [])
    page.set_input_files("#list-file", {"name": "e.toml", "mimeType": "", "buffer": file})
    expect_states(page, states)
    expect(page.locator("#enquiry-details").get_by_label("Customer")).to_have_value(MARKUP)
    press(line(page, 5), "Take back")
    expect(line(page, 5)).to_contain_text("describes a guide in words")


def test_choosing_a_code_leaves_a_doubt_about_the_quantity(page, address):
    paste(page, address, f"2x HGW25CC2R1000ZAH\n3 x SBI2OSL-2-K1-820-N-II\n2 x RC20 {MARKUP}")
    press(line(page, 1), "SBI25FL-2-K2-1000-H")
    enter(line(page, 2), "We offer", "sbi20sl 2 k1 820 n ii")
    expect_states(page, ["unpriced", "review", "review"])
    expect(line(page, 2)).to_contain_text("if it counts axes")
    enter(line(page, 2), "Quantity", "6")
    enter(line(page, 1), "We offer", "SBG15FL-K3")
    expect_states(page, ["review", "ready", "review"])
    expect(line(page, 2).get_by_label("We offer")).to_have_value("SBI20SL-2-K1-820-N-II")
    expect(line(page, 1).locator(".remark.error")).to_contain_text("K3")
    assert page.evaluate("window.ran") is None


def test_a_figure_that_cannot_be_read_is_never_green_and_stops_the_file(page, address):
    paste(page, address, "8 pcs SBG25FL-K1")
    enter(line(page, 1), "Unit price", "1.200")
    expect_states(page, ["review"])
    page.click("#enquiry-pdf")
    expect(line(page, 1).get_by_label("Unit price")).to_be_focused()
    enter(line(page, 1), "Unit price", "")
    enter(line(page, 1), "Quantity", "2,5")
    expect_states(page, ["review"])
    expect(line(page, 1)).to_contain_text("whole number")


def test_a_typed_price_is_dropped_with_its_product_and_an_unread_one_outlasts_a_reload(
    page, address
):
    paste(page, address, "8 pcs SBG25FL-K1")
    enter(line(page, 1), "Unit price", "30")
    expect_states(page, ["ready"])
    enter(line(page, 1), "We offer", "SBG25FL-K2")
    expect(line(page, 1).get_by_label("Unit price")).to_have_value("")
    enter(line(page, 1), "Unit price", "1.250,00")
    expect(page.locator("#enquiry-summary")).to_be_hidden()
    page.reload()
    expect_states(page, ["review"])


def test_edits_made_while_an_answer_is_late_are_all_kept(page, address):
    paste(page, address)
    held = []
    page.route("**/desk/enquiry", lambda route: route.continue_() if held else held.append(route))
    press(line(page, 1), "Accept")
    press(line(page, 2), "Accept")
    enter(line(page, 1), "Quantity", "4")
    press(line(page, 5), "Leave out")
    line(page, 3).get_by_label("Quantity").fill("1")
    assert page.evaluate(STATES) == ["pending", "pending", "pending", "review", "left-out"]
    held[0].continue_()
    expect(line(page, 1).locator(".amount b")).to_have_text("649.40")
    page.keyboard.type("0\n")
    expect_states(page, ["ready", "ready", "ready", "review", "left-out"])
    expect(line(page, 3).locator(".amount b")).to_have_text("449.00")


def test_a_line_goes_to_the_configurator_and_back(page, address):
    paste(page, address)
    press(line(page, 5), "Open in the configurator")
    expect(page.locator("#canonical")).to_contain_text("SBI20FL-2-K1-600-N")
    page.fill("#code", "sbi20sl-2-k1-600-n")
    press(page, "Use this code on the line")
    expect(line(page, 5).get_by_label("We offer")).to_have_value("SBI20SL-2-K1-600-N")
    expect(line(page, 5)).to_be_focused()
    line(page, 5).get_by_text("How the price is built").click()
    expect(line(page, 5).locator(".steps .right")).to_have_text(
        ["76.00", "36.60", "4.00", "116.60"]
    )


def test_a_second_order_is_added_or_replaces_the_first_with_a_way_back(page, address):
    paste(page, address)
    page.get_by_label("Paste").fill("1 pc SBG25FL-K1\n100 pcs RC20")
    press(page, "Check")
    press(page, "Add the new lines")
    expect_states(page, [*PROPOSED, "review", "ready"])
    expect(line(page, 6)).to_contain_text("same code")
    press(page, "Check")
    press(page, "Replace the enquiry")
    expect_states(page, ["ready", "ready"])
    page.reload()
    press(page, "Bring back the previous enquiry")
    expect_states(page, [*PROPOSED, "review", "ready"])


def test_lines_come_from_the_sizing_tab_and_by_hand_and_a_draft_says_why(page, address):
    page.goto(f"{address}?tab=axis")
    page.set_input_files("#axis-file", EXAMPLES / "axes" / "gantry.toml")
    expect(page.locator("#axis-file-status")).not_to_be_empty()
    page.click("#axis-form .primary")
    press(page.locator("#panel-axis"), "Add to enquiry")
    expect(page.locator("#notice")).to_contain_text("SBI25FL-2-K1-1600-H-II was added")
    expect(page.locator("#enquiry-count")).to_have_text("1")
    page.click("#tab-list")
    expect(line(page, 1).get_by_label("Quantity")).to_have_value("2")
    press(page, "Add a text, such as freight")
    page.keyboard.type("Freight")
    enter(line(page, 2), "Unit price", "25")
    expect_states(page, ["unpriced", "ready"])
    press(page, "Copy reply")
    expect(page.locator("#enquiry-status")).to_contain_text("not for sending. 1 line has no price.")


def test_a_replacement_from_the_decode_tab_waits_for_its_quantity(page, address):
    page.goto(f"{address}?code=HGW25CC")
    page.locator("[data-add-code='SBI25FLL-K1']").first.click()
    page.click("#tab-list")
    expect_states(page, ["review"])
    enter(line(page, 1), "Quantity", "2")
    expect_states(page, ["ready"])
    expect(line(page, 1)).to_contain_text("It replaces HGW25CC")


def test_storage_that_is_full_is_reported(page, address):
    page.goto(address)
    page.evaluate("""() => {
      for (let size = 2 ** 23; size >= 1; size /= 2) {
        try { localStorage.setItem(size, "x".repeat(size)) } catch {}
      }
    }""")
    paste(page, address)
    expect(page.locator("#storage-problem")).to_be_visible()
    expect_states(page, PROPOSED)


def test_an_edit_among_500_lines_touches_only_its_own_row(page, address):
    lines = [{"code": "RC20", "quantity": 100, "status": "review"}] * 500
    file = {"name": "e.json", "mimeType": "", "buffer": json.dumps({"line": lines}).encode()}
    page.goto(f"{address}?tab=list")
    page.set_input_files("#list-file", file)
    expect(page.locator("#enquiry-total")).to_have_text("€6,000.00")
    page.evaluate("window.other = document.querySelector('.line:last-child .findings > *')")
    for _ in range(3):
        page.keyboard.press("Enter")
    expect_states(page, ["ready"] * 3 + ["review"] * 497)
    assert page.evaluate("window.other.isConnected")
