import io
import zipfile

import httpx
import openpyxl
from playwright.sync_api import expect
from support import EXAMPLES, FULL
from support.page import MARKUP, saved


def test_a_pasted_e_mail_and_a_dropped_file(page, address):
    page.goto(f"{address}?tab=list")
    page.get_by_label("Paste").fill(
        f"Hello,\nplease quote {FULL}, 2 pcs\nand SBG15FL-K3 {MARKUP}\nThanks"
    )
    page.get_by_role("button", name="Check", exact=True).click()
    page.get_by_text("The order as it was read").click()
    expect(page.locator(".verdicts td .badge")).to_have_text(["invalid", "warning"])

    text = (EXAMPLES / "orders" / "order.csv").read_text()
    script = (
        "text => { const d = new DataTransfer(); d.items.add(new File([text], 'o.csv')); return d }"
    )
    page.get_by_label("Paste").dispatch_event(
        "drop", {"dataTransfer": page.evaluate_handle(script, text)}
    )
    expect(page.locator(".verdicts td .badge")).to_have_text(
        ["invalid"] * 2 + ["warning"] + ["valid"] * 2
    )
    with saved(page, "Download marked-up workbook").path().open("rb") as file:
        assert openpyxl.load_workbook(file).active["B2"].value == "004711"


def with_a_damaged_pdf(text):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("order.txt", text)
        archive.writestr(f"{MARKUP}.pdf", b"%PDF-1.7\n")
    return out.getvalue()


def choose(page, content):
    file = {"name": "order.zip", "mimeType": "application/zip", "buffer": content}
    page.locator("#list-file").set_input_files(file)


def test_lines_quantities_totals_and_what_was_left_out(page, address):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(f"{address}?tab=list")
    lines = ["Hello", f"2 x SBG25FL-K1 {MARKUP}", "sbg25fl-k1 as well", "see RC30.pdf or SBG25.pdf"]
    choose(page, with_a_damaged_pdf("\n".join(lines)))
    expect(page.locator(".verdicts .source")).to_have_text(lines[1:3])
    expect(page.locator(".verdicts td.quantity")).to_have_text(["2", "unknown"])
    expect(page.locator("#list-unread li")).to_contain_text(f"{MARKUP}.pdf")
    expect(page.locator("#list-totals td.quantity")).to_have_text("2 + ?")
    expect(page.locator("#list-totals")).to_contain_text("Any total may be short")

    passed_over = page.get_by_text("Passed over SBG25.pdf")
    expect(passed_over).to_be_hidden()
    page.get_by_text("Show the 2 rows with no code").click()
    expect(passed_over).to_be_visible()
    assert page.evaluate("[window.ran, document.documentElement.scrollWidth]") == [None, 360]

    choose(page, with_a_damaged_pdf("See the PDF."))
    expect(page.locator("#list-result .banner")).to_contain_text("in what could be read")
    expect(page.locator("#list-unread li")).to_have_count(1)


def test_totals_and_unread_parts_over_http(address):
    def answer(text):
        files = {"file": ("order.zip", with_a_damaged_pdf(text))}
        return httpx.post(f"{address}v1/check-file", files=files, trust_env=False, timeout=60)

    found = answer("2 x RC30\n3 x RC30").json()
    assert [each["quantity"] for each in found["results"]] == [2, 3]
    assert [(each["quantity"], each["doubts"]) for each in found["totals"]] == [(5, ["unread"])]
    assert [each["part"] for each in found["summary"]["unread"]] == [f"{MARKUP}.pdf"]
    refused = answer("See the PDF.")
    assert (refused.status_code, ".pdf: not read" in refused.json()["detail"]) == (422, True)
