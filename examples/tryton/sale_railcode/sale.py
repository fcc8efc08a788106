"""Refuse to quote a sale that has a wrong SBC rail code, and ask about any remarks.

A sales administrator is only warned of the errors, and a note records that they went ahead.
In trytond's configuration, a [railcode] section may set `catalog`, `allow_joints` and `language`.
"""

import hashlib

from trytond import config
from trytond.exceptions import UserWarning as TrytonWarning
from trytond.i18n import gettext
from trytond.modules.sale.exceptions import SaleQuotationError
from trytond.pool import Pool, PoolMeta
from trytond.transaction import without_check_access

import railcode


class RailCodeWarning(TrytonWarning):
    pass


class Sale(metaclass=PoolMeta):
    __name__ = "sale.sale"

    def check_for_quotation(self) -> None:
        super().check_for_quotation()
        errors, remarks = self._check_rail_codes()
        if errors and not _is_manager():
            raise SaleQuotationError(self._word("msg_invalid_rail_code", errors))
        if errors:
            self._ask(self._word("msg_accept_rail_code", errors + remarks))
            note = self._word("msg_accepted_rail_code", errors)
            with without_check_access():
                Pool().get("ir.note").create([{"resource": str(self), "message": note}])
        elif remarks:
            self._ask(self._word("msg_doubtful_rail_code", remarks))

    def _check_rail_codes(self) -> tuple[list[str], list[str]]:
        """Return the messages of the errors and of the remarks."""
        errors, remarks = [], []
        for number, line in enumerate(self.lines, start=1):
            if line.type != "line":  # a title, a comment or a subtotal
                continue
            texts = (line.product and line.product.name, line.description)
            checked = railcode.check_line(
                line.product and line.product.code,
                "\n".join(filter(None, texts)),
                catalog=config.get("railcode", "catalog", default="sbc"),
                allow_joints=config.getboolean("railcode", "allow_joints", default=False),
                language=config.get("railcode", "language", default=None),
            )
            errors += (f"Line {number}: {each}" for each in checked.errors)
            remarks += (f"Line {number}: {each}" for each in checked.remarks)
        return errors, remarks

    def _word(self, message: str, problems: list[str]) -> str:
        return gettext(f"sale_railcode.{message}", sale=self.rec_name, problems="\n".join(problems))

    def _ask(self, question: str) -> None:
        """Show a warning, unless the user has just agreed to this very one."""
        warnings = Pool().get("res.user.warning")
        key = warnings.format(f"rail_code_{hashlib.sha256(question.encode()).hexdigest()}", [self])
        if warnings.check(key):
            raise RailCodeWarning(key, question)


def _is_manager() -> bool:
    managers = Pool().get("ir.model.data").get_id("sale", "group_sale_admin")
    return managers in Pool().get("res.user").get_groups()
