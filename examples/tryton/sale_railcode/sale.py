"""Refuse to quote a sale that has an invalid SBC rail code.

In trytond's configuration, a [railcode] section may set `catalog` and `allow_joints`.
"""

import io
import json
from collections.abc import Iterator

from trytond import config
from trytond.i18n import gettext
from trytond.modules.sale.exceptions import SaleQuotationError
from trytond.pool import PoolMeta

import railcode


class Sale(metaclass=PoolMeta):
    __name__ = "sale.sale"

    def check_for_quotation(self) -> None:
        super().check_for_quotation()
        if problems := list(self._rail_code_problems()):
            message = "sale_railcode.msg_invalid_rail_code"
            raise SaleQuotationError(
                gettext(message, sale=self.rec_name, problems=" ".join(problems))
            )

    def _rail_code_problems(self) -> Iterator[str]:
        # An item field is often too short for a code, so names and descriptions are searched too.
        lines = [
            {
                "item": line.product and line.product.code,
                "name": line.product and line.product.name,
                "description": line.description if line.type == "line" else None,
            }
            for line in self.lines
        ]
        found = railcode.check_file(
            io.BytesIO(json.dumps(lines).encode()),
            config.get("railcode", "catalog", default="sbc"),
            allow_joints=config.getboolean("railcode", "allow_joints", default=False),
        )
        for code in found:
            for error in (each for each in code.diagnostics if each.severity == "error"):
                hint = f" Try {error.suggestions[0]}." if error.suggestions else ""
                yield f"Line {code.location.row}, {code.input}: {error.message}.{hint}"
