"""Fakes of the little that the recipes use of Odoo 18 and Frappe 15. Neither is on PyPI.

They follow how the real ones call a hook. Odoo confirms under sudo after a payment or a signature,
and does not confirm again when a line is added. Frappe validates on every save and at submit.
"""

import contextlib
import html
from types import SimpleNamespace

from markupsafe import escape


class RefusedError(Exception):
    """What an ERP shows its user in place of doing the job."""


class Field:
    """An Odoo field, whose write is undone if one of the model's constraints refuses it."""

    def __init__(self, *_label, **options):
        self.options = options

    def __set_name__(self, _model, name):
        self.name = name

    def __get__(self, record, _model):
        return self if record is None else vars(record).get(self.name, False)

    def __set__(self, record, value):
        before, vars(record)[self.name] = vars(record).get(self.name, False), value
        try:
            for method in vars(type(record)).values():
                if self.name in getattr(method, "constrains", ()):
                    method(record)
        except RefusedError:
            vars(record)[self.name] = before
            raise


def constrains(*names):
    def mark(method):
        method.constrains = names
        return method

    return mark


class Record:
    """One Odoo record, with the methods that sale.order and sale.order.line inherit."""

    def __init__(self, odoo, **values):
        vars(self).update(values, odoo=odoo, env=odoo.env)

    def __iter__(self):
        yield self

    def action_quotation_send(self):
        return "action_quotation_send"

    def action_confirm(self):
        self.state = "sale"
        return "action_confirm"

    def message_post(self, *, body):
        self.notes.append(str(escape(body)))

    def create(self, vals_list):
        [values] = vals_list
        line = type(self)(self.odoo, **values)
        line.order_id.order_line.append(line)
        return line

    def write(self, values):
        vars(self).update(values)
        return True

    def copy(self):
        order = self.odoo.create_order(
            *((e.product_id.default_code, e.name) for e in self.order_line)
        )
        for name, field in vars(type(self)).items():
            if isinstance(field, Field) and field.options.get("copy", True):
                vars(order)[name] = getattr(self, name)
        return order

    def add_line(self, code, name, display_type=False):
        values = {"order_id": self, "name": name, "display_type": display_type}
        values["product_id"] = SimpleNamespace(default_code=code)
        self.odoo.addon.SaleOrderLine(self.odoo).create([values])


class Environment(dict):
    su = False
    cr = SimpleNamespace(savepoint=contextlib.nullcontext)

    def _(self, text, *values):
        return text % values


class FakeOdoo:
    """Odoo with a salesperson logged in. Set `addon` to the module that has the models."""

    def __init__(self):
        self.parameters = {}
        table = SimpleNamespace(get_param=lambda key: self.parameters.get(key, False))
        self.env = Environment({"ir.config_parameter": SimpleNamespace(sudo=lambda: table)})
        user = self.env.user = SimpleNamespace(name="Seller", share=False, is_manager=False)
        user.has_group = lambda group: user.is_manager and group == "sales_team.group_sale_manager"
        self.modules = {
            "odoo": SimpleNamespace(
                api=SimpleNamespace(constrains=constrains, model_create_multi=lambda f: f),
                fields=SimpleNamespace(Boolean=Field, Json=Field),
                models=SimpleNamespace(Model=Record, TransientModel=Record),
            ),
            "odoo.exceptions": SimpleNamespace(AccessError=RefusedError, UserError=RefusedError),
        }

    def create_order(self, *lines):
        order = self.addon.SaleOrder(self, name="S00001", state="draft", order_line=[], notes=[])
        for code, name in lines:
            order.add_line(code, name)
        return order


class Document:
    """A Frappe document, which runs the app's hooks in Frappe's order."""

    def __init__(self, frappe, doctype):
        self.frappe, self.doctype, self.name = frappe, doctype, "DOC-1"
        self.docstatus, self.items = 0, []
        self.flags = SimpleNamespace(ignore_permissions=False)

    def get(self, name):
        return getattr(self, name, None)

    def add_row(self, code, description):
        row = SimpleNamespace(idx=len(self.items) + 1, item_code=code, description=description)
        self.items.append(row)

    def add_comment(self, _kind, text):
        self.frappe.comments.append(text)

    def save(self):
        self.run("on_update_after_submit" if self.docstatus else "validate")

    def submit(self):
        self.docstatus = 1
        self.run("validate", "before_submit", "on_submit")

    def run(self, *events):
        for doctypes, hooks in self.frappe.hooks.doc_events.items():
            for event in events if self.doctype in doctypes else ():
                self.frappe.find_hook(hooks[event])(self, event)


class FakeFrappe:
    """The frappe module, with a seller logged in. Set `app` and `hooks` to the recipe's modules."""

    utils = SimpleNamespace(escape_html=html.escape)

    def __init__(self):
        self.conf, self.custom_fields, self.dialogs, self.comments = {}, {}, [], []
        self.session = SimpleNamespace(user="seller")
        self.db = SimpleNamespace(
            get_value=lambda _doctype, user, _field: (
                "System User" if user in ("seller", "manager") else "Website User"
            ),
            exists=lambda _doctype, filters: filters["content"] in self.comments,
        )

    def throw(self, message):
        raise RefusedError(message)

    def msgprint(self, message, indicator):
        self.dialogs.append(message)

    def log_error(self, title):
        pass

    def get_roles(self):
        return ["Sales Manager"] if self.session.user == "manager" else ["Sales User"]

    def create_custom_fields(self, fields):
        self.custom_fields |= fields

    def find_hook(self, path):
        return getattr(self.app, path.removeprefix("your_app.rail_codes."))

    def migrate(self):
        for path in self.hooks.after_migrate:
            self.find_hook(path)()

    def create_doc(self, doctype, *rows):
        doc = Document(self, doctype)
        for row in rows:
            doc.add_row(*row)
        return doc
