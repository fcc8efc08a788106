"""The routes, with one module for each subject. Read `codes.py` first.

A module's `api` router is under /v1/, and is public: a function's name there is its operation id,
and its docstring is its description in OpenAPI. A `desk` router is under /desk/, serves only the
page, and may change.
"""

from railcode.web.routes import (
    axis_tab,
    catalogs,
    code_tab,
    codes,
    configure,
    cuts,
    enquiry_tab,
    files,
    order_lines,
    orders,
    quotes,
    sizing,
)

ROUTERS = (
    codes.api,
    orders.api,
    order_lines.api,
    files.api,
    sizing.api,
    configure.api,
    catalogs.api,
    quotes.api,
    cuts.api,
    code_tab.desk,
    orders.desk,
    enquiry_tab.desk,
    cuts.desk,
    axis_tab.desk,
)
