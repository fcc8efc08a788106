"""Check the rail codes of ERPNext's Quotations and Sales Orders. hooks.py says when each runs.

Only a desk user who submits is stopped. The site's configuration may set `railcode_catalog`,
`railcode_allow_joints` and `railcode_language`.
"""

import frappe
from frappe.custom.doctype.custom_field.custom_field import create_custom_fields

import railcode

MANAGER = "Sales Manager"


def add_override_field():
    """Add the box that lets a sales manager submit in spite of errors."""
    field = {
        "fieldname": "railcode_override",
        "label": "Accept Rail Codes",
        "description": "It counts only when a Sales Manager submits.",
        "fieldtype": "Check",
        "insert_after": "items",
        "no_copy": 1,
        "print_hide": 1,
    }
    create_custom_fields({"Quotation": [field], "Sales Order": [field]})


def show_problems(doc, method=None):
    """Show the errors and remarks when a draft is saved, and let it be saved."""
    if doc.docstatus == 0 and _is_desk_user(doc):
        errors, remarks = _check_rows(doc)
        if errors or remarks:
            frappe.msgprint(_to_html(errors + remarks), indicator="red" if errors else "orange")


def stop_at_errors(doc, method=None):
    """Refuse to submit a document with errors, unless a manager has accepted them."""
    if _is_desk_user(doc) and not _is_overridden(doc):
        errors, _remarks = _check_rows(doc)
        if errors:
            heading = "Correct the rail codes, or ask a Sales Manager to accept them:"
            frappe.throw(_to_html([heading, *errors]))


def note_problems(doc, method=None):
    """Comment on the problems of a submitted document. Each comment is made only once."""
    errors, remarks = _check_rows(doc)
    lines = ["Check the rail codes:", *errors, *remarks]
    comments = [_to_html(lines)] if errors or remarks else []
    try:
        if errors and method == "on_submit" and _is_overridden(doc):
            comments.append(_to_html([f"{frappe.session.user} accepted the rail code errors."]))
        place = {"reference_doctype": doc.doctype, "reference_name": doc.name}
        for comment in comments:
            if not frappe.db.exists("Comment", {**place, "content": comment}):
                doc.add_comment("Comment", comment)
    except Exception:  # a comment is never worth a lost payment
        frappe.log_error(title="Could not comment on rail codes")


def _is_desk_user(doc):
    """Tell a person at the desk from a guest, a customer, and code that books a payment."""
    user_type = frappe.db.get_value("User", frappe.session.user, "user_type")
    return user_type == "System User" and not doc.flags.ignore_permissions


def _is_overridden(doc):
    return doc.get("railcode_override") and MANAGER in frappe.get_roles()


def _check_rows(doc):
    """Return the messages of the errors and of the remarks. A failed check counts as an error."""
    options = {
        "catalog": frappe.conf.get("railcode_catalog") or "sbc",
        "allow_joints": bool(frappe.conf.get("railcode_allow_joints")),
        "language": frappe.conf.get("railcode_language"),
    }
    errors, remarks = [], []
    try:
        for row in doc.items:
            checked = railcode.check_line(row.item_code, row.description, **options)
            errors += [f"Row {row.idx}: {each.message}" for each in checked.errors]
            remarks += [f"Row {row.idx}: {each.message}" for each in checked.remarks]
    except Exception as error:
        frappe.log_error(title="Could not check rail codes")
        errors.append(f"The rail codes were not checked: {error}")
    return errors, remarks


def _to_html(lines):
    return "<br>".join(map(frappe.utils.escape_html, lines))
