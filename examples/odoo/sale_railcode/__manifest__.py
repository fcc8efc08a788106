{  # noqa: B018 - Odoo reads this file as one literal
    "name": "Rail Code Check",
    "summary": "Check the SBC rail codes of a quotation when it is sent or confirmed",
    "version": "18.0.1.0.0",
    "category": "Sales/Sales",
    "depends": ["sale"],
    "external_dependencies": {"python": ["railcode"]},
    "data": ["views/sale_railcode_views.xml"],
    "installable": True,
}
