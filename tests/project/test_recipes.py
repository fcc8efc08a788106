"""The Odoo addon and the ERPNext hooks against fakes, and the HTTP client against a real server."""

import ast
import importlib.util
import socket
import sys
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest
from support import EXAMPLES, serving
from support.fake_erps import FakeFrappe, FakeOdoo, RefusedError

import railcode

ADDON = EXAMPLES / "odoo" / "sale_railcode"
CLIENT = EXAMPLES / "http" / "railcode_client.py"
VALID = ("SBI25SL-K1", "SBI25SL block")
INVALID = ("SBG15FL-K3", "A description that was edited")
JOINTED = ("SBG25FL-2-K1-5000-N", "Guide")
GREASE = ("10-4432", "Grease for SBI25")
FAULT = "SBG15FL-K3: heavy preload K3 is not made in size 15"


def load(path):
    spec = importlib.util.spec_from_file_location(path.stem, path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def fail(*_arguments, **_options):
    raise RuntimeError("a bug")


@pytest.fixture
def odoo(monkeypatch):
    fake = FakeOdoo()
    for name, module in fake.modules.items():
        monkeypatch.setitem(sys.modules, name, module)
    fake.addon = load(ADDON / "models" / "sale_order.py")
    fake.settings_model = load(ADDON / "models" / "res_config_settings.py").ResConfigSettings
    return fake


def test_odoo_finds_what_the_manifest_and_the_views_name(odoo):
    manifest = ast.literal_eval((ADDON / "__manifest__.py").read_text())
    [views] = (ElementTree.parse(ADDON / name) for name in manifest["data"])
    assert hasattr(odoo.settings_model, views.find(".//setting/field").get("name"))
    call = views.find(".//field[@name='code']").text
    assert hasattr(odoo.addon.SaleOrder, call.removeprefix("records.").removesuffix("()"))


@pytest.mark.parametrize("action", ["action_quotation_send", "action_confirm"])
def test_odoo_stops_a_salesperson_only_at_errors(odoo, action):
    with pytest.raises(RefusedError, match=FAULT):
        getattr(odoo.create_order(VALID, INVALID), action)()
    order = odoo.create_order(VALID, GREASE, ("HGH20CA", "HIWIN block"), (False, False))
    order.add_line(False, "Replaces SBG15FL-K3", display_type="line_note")
    assert getattr(order, action)() == action
    [note] = order.notes
    assert "SBI25 is only mentioned" in note and "HIWIN HGH20CA" in note


def test_odoo_posts_no_note_on_a_sound_order(odoo):
    order = odoo.create_order(VALID)
    order.action_confirm()
    assert (order.state, order.notes) == ("sale", [])


@pytest.mark.parametrize(("check", "told"), [(railcode.check_line, FAULT), (fail, "a bug")])
def test_odoo_books_a_payment_whatever_the_check_does(odoo, monkeypatch, check, told):
    monkeypatch.setattr(railcode, "check_line", check)
    order = odoo.create_order(INVALID)
    with pytest.raises(RefusedError, match=told):
        order.action_confirm()
    odoo.env.su = True
    order.action_confirm()
    assert order.state == "sale" and told in order.notes[0]
    odoo.env.su = False
    order.add_line(*INVALID)
    assert told in order.notes[1]


def test_odoo_books_a_payment_when_the_note_fails(odoo):
    order = odoo.create_order(INVALID)
    odoo.env.su, order.message_post = True, fail
    order.action_confirm()
    assert order.state == "sale"


def test_odoo_notes_a_changed_line_of_a_confirmed_order(odoo):
    order = odoo.create_order(VALID)
    order.action_confirm()
    [line] = order.order_line
    line.write({"name": "SBI25SL-K2"})
    line.write({"price_unit": 10})
    [note] = order.notes
    assert "the description gives SBI25SL-K2" in note


def test_odoo_lets_only_a_manager_accept_errors_and_only_those(odoo):
    order = odoo.create_order(INVALID)
    with pytest.raises(RefusedError, match="Only a sales manager"):
        order.action_accept_rail_codes()
    odoo.env.user.is_manager, odoo.env.user.name = True, "<Manager>"
    order.action_accept_rail_codes()
    assert "&lt;Manager&gt; accepted" in order.notes[0] and FAULT in order.notes[0]
    odoo.env.user.is_manager, odoo.parameters["sale_railcode.language"] = False, "de"
    order.action_quotation_send()
    with pytest.raises(RefusedError, match="SBG15FL-K3"):
        order.copy().action_confirm()
    order.add_line(*JOINTED)
    with pytest.raises(RefusedError, match="5000"):
        order.action_confirm()


def test_odoo_has_a_setting_for_jointed_rails(odoo):
    order = odoo.create_order(JOINTED)
    with pytest.raises(RefusedError, match="if joints are allowed"):
        order.action_confirm()
    odoo.parameters[odoo.settings_model.railcode_allow_joints.options["config_parameter"]] = "True"
    assert order.action_confirm() == "action_confirm"


@pytest.fixture
def frappe(monkeypatch):
    fake = FakeFrappe()
    monkeypatch.setitem(sys.modules, "frappe", fake)
    monkeypatch.setitem(sys.modules, "frappe.custom.doctype.custom_field.custom_field", fake)
    fake.app = load(EXAMPLES / "erpnext" / "rail_codes.py")
    fake.hooks = load(EXAMPLES / "erpnext" / "hooks.py")
    return fake


@pytest.mark.parametrize("doctype", ["Quotation", "Sales Order"])
def test_erpnext_saves_a_draft_with_errors_and_stops_at_submit(frappe, doctype):
    doc = frappe.create_doc(doctype, VALID, ("GUIDE", "<div><p>SBG15FL-<b>K3</b></p></div>"))
    doc.save()
    [dialog] = frappe.dialogs
    assert dialog.startswith(f"Row 2: {FAULT}")
    with pytest.raises(RefusedError, match=FAULT):
        doc.submit()


def test_erpnext_submits_honest_rows_and_comments_once_on_a_later_one(frappe):
    doc = frappe.create_doc("Sales Order", VALID, (None, None))
    doc.save()
    doc.submit()
    assert (frappe.dialogs, frappe.comments) == ([], [])
    doc.add_row(*INVALID)
    doc.save()
    doc.save()
    [comment] = frappe.comments
    assert f"Row 3: {FAULT}" in comment


@pytest.mark.parametrize(("check", "told"), [(railcode.check_line, FAULT), (fail, "a bug")])
@pytest.mark.parametrize(("user", "by_code"), [("Guest", 0), ("customer", 0), ("seller", 1)])
def test_erpnext_never_stops_a_payment_or_a_guest(frappe, monkeypatch, check, told, user, by_code):
    monkeypatch.setattr(railcode, "check_line", check)
    doc = frappe.create_doc("Sales Order", INVALID)
    frappe.session.user, doc.flags.ignore_permissions = user, by_code
    doc.save()
    doc.submit()
    assert frappe.dialogs == [] and told in frappe.comments[0]


def test_erpnext_takes_the_override_only_from_a_manager(frappe):
    frappe.migrate()
    [field] = frappe.custom_fields["Sales Order"]
    assert field["no_copy"]
    doc = frappe.create_doc("Sales Order", INVALID)
    setattr(doc, field["fieldname"], 1)
    with pytest.raises(RefusedError, match=FAULT):
        doc.submit()
    frappe.session.user = "manager"
    doc.submit()
    assert FAULT in frappe.comments[0] and "manager accepted" in frappe.comments[1]


def test_erpnext_has_a_setting_for_jointed_rails(frappe):
    with pytest.raises(RefusedError, match="if joints are allowed"):
        frappe.create_doc("Quotation", JOINTED).submit()
    frappe.conf["railcode_allow_joints"] = 1
    frappe.create_doc("Quotation", JOINTED).submit()
    assert "butt-jointed pieces" in frappe.comments[0]


@pytest.mark.parametrize(
    "path",
    [CLIENT, *sorted(ADDON.rglob("*.py")), EXAMPLES / "erpnext" / "rail_codes.py"],
    ids=lambda path: str(path.relative_to(EXAMPLES)),
)
def test_the_recipes_are_python_3_10(path):
    assert ast.parse(path.read_text(), feature_version=(3, 10)).body


@pytest.fixture
def client(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    return load(CLIENT)


def test_the_client_takes_railcodes_place_with_the_right_key(client, odoo, monkeypatch):
    odoo.addon.railcode = SimpleNamespace(check_line=client.check_line)
    with serving(RAILCODE_API_KEY="a-key-for-this-test") as (address, _):
        monkeypatch.setenv("RAILCODE_URL", address)
        monkeypatch.setenv("RAILCODE_API_KEY", "another-key")
        with pytest.raises(client.NotCheckedError, match=r"401: .*key"):
            client.check_line(*VALID)
        monkeypatch.setenv("RAILCODE_API_KEY", "a-key-for-this-test")
        assert client.check_line(*JOINTED, allow_joints=True).errors == []
        with pytest.raises(RefusedError, match=FAULT):
            odoo.create_order(VALID, INVALID).action_confirm()


@pytest.mark.parametrize("is_listening", [False, True], ids=["down", "silent"])
def test_the_client_never_passes_a_line_that_was_not_checked(client, monkeypatch, is_listening):
    client.TIMEOUT_S = 0.2
    with socket.socket() as server:
        server.bind(("127.0.0.1", 0))
        if is_listening:
            server.listen()
        monkeypatch.setenv("RAILCODE_URL", f"http://127.0.0.1:{server.getsockname()[1]}")
        with pytest.raises(client.NotCheckedError, match="no usable answer"):
            client.check_line(*VALID)
