"""Run by test_tryton.py in a process of its own. Prints what quoting each sale did, as JSON."""

import json
import sys
from decimal import Decimal

from proteus import Model
from trytond.exceptions import UserError, UserWarning as TrytonWarning
from trytond.modules.account.tests.tools import create_chart
from trytond.modules.company.tests.tools import create_company, get_company
from trytond.tests.tools import activate_modules, set_user

configuration = activate_modules("sale_railcode", create_company, create_chart)
customer = Model.get("party.party")(name="Customer")
customer.save()
(unit,) = Model.get("product.uom").find([("name", "=", "Unit")])


def product(code):
    template = Model.get("product.template")(name="Guide", code=code, default_uom=unit)
    template.type, template.salable, template.list_price = "service", True, Decimal(10)
    template.save()
    return template.products[0]


def create_user(login, *groups):
    user = Model.get("res.user")(name=login, login=login)
    user.groups.extend(Model.get("res.group").find([("name", "in", groups)]))
    user.companies.append(get_company())
    user.company = get_company()
    user.save()
    return user.id


administrator = configuration.user
users = {
    "seller": create_user("seller", "Sales"),
    "manager": create_user("manager", "Sales", "Sales Administrator"),
}
outcomes = []
for login, lines in json.loads(sys.argv[1]):
    set_user(administrator)
    sale = Model.get("sale.sale")(party=customer)
    for item, description in lines:
        line = sale.lines.new()
        if item == "comment":
            line.type, line.description = "comment", description
            continue
        if item:
            line.product = product(item)
        line.description, line.quantity, line.unit_price = description, 1, Decimal(10)
    sale.save()
    set_user(users[login])
    sale = Model.get("sale.sale")(sale.id)
    try:
        sale.click("quote")
        message = None
    except UserError as error:
        message = error.message
    except TrytonWarning as warning:
        message = warning.message
        Model.get("res.user.warning").skip(warning.name, False, configuration.context)
        sale.click("quote")
    sale.reload()
    set_user(administrator)
    notes = Model.get("ir.note").find([("resource", "=", f"sale.sale,{sale.id}")])
    outcomes.append([sale.state, message, [note.message for note in notes]])
json.dump(outcomes, sys.stdout)
