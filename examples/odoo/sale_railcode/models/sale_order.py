"""Check an order's rail codes when it is sent or confirmed, and when a confirmed order changes.

Only a salesperson is stopped. Odoo also confirms an order after a payment or a customer's
signature, and an exception there would leave the payment unbooked. Those orders get a note.

Allow Jointed Rails is in the Sales settings. The system parameters `sale_railcode.catalog` and
`sale_railcode.language` choose the catalog and the language of railcode's messages.
"""

import logging

from markupsafe import Markup
from odoo import api, fields, models
from odoo.exceptions import AccessError, UserError

import railcode

_logger = logging.getLogger(__name__)

MANAGERS = "sales_team.group_sale_manager"


class SaleOrder(models.Model):
    _inherit = "sale.order"

    # The errors that a manager has accepted. Any other error still stops the order.
    railcode_accepted = fields.Json(copy=False, readonly=True)

    @api.constrains("railcode_accepted")
    def _check_railcode_accepted(self):
        if any(order.railcode_accepted for order in self) and not self.env.user.has_group(MANAGERS):
            raise AccessError(self.env._("Only a sales manager can accept rail codes."))

    def action_quotation_send(self):
        self._stop_or_note_rail_codes()
        return super().action_quotation_send()

    def action_confirm(self):
        self._stop_or_note_rail_codes()
        return super().action_confirm()

    def action_accept_rail_codes(self):
        """Let each order pass with the errors that it has now, and note who allowed that."""
        for order in self:
            errors, _remarks = order._check_rail_codes(order.order_line)
            order.railcode_accepted = list(errors)
            heading = self.env._("%s accepted these rail code errors:", self.env.user.name)
            order._note_rail_codes(heading, errors.values())

    def _stop_or_note_rail_codes(self):
        is_salesperson = not (self.env.su or self.env.user.share)
        for order in self:
            errors, remarks = order._check_rail_codes(order.order_line)
            accepted = order.railcode_accepted or []
            messages = [message for key, message in errors.items() if key not in accepted]
            if messages and is_salesperson:
                heading = self.env._(
                    "Correct the rail codes of %s, or ask a sales manager to accept them:",
                    order.name,
                )
                raise UserError("\n".join([heading, *messages]))
            order._note_rail_codes(self.env._("Check the rail codes:"), messages + remarks)

    def _check_rail_codes(self, lines):
        """Return the errors' messages, by a key that no language changes, and the remarks'."""
        get_setting = self.env["ir.config_parameter"].sudo().get_param
        options = {
            "catalog": get_setting("sale_railcode.catalog") or "sbc",
            "allow_joints": bool(get_setting("sale_railcode.allow_joints")),
            "language": get_setting("sale_railcode.language") or None,
        }
        texts = [
            (line.product_id.default_code or "", line.name or "")
            for line in lines
            if not line.display_type  # a note or a section
        ]
        errors, remarks = {}, []
        try:
            for item, description in texts:
                checked = railcode.check_line(item, description, **options)
                errors |= {f"{item} {e.rule} {e.input}": e.message for e in checked.errors}
                remarks += [each.message for each in checked.remarks]
        except Exception as error:
            _logger.exception("railcode could not check %s", self.name)
            errors["not-checked"] = self.env._("The rail codes were not checked: %s", str(error))
        return errors, remarks

    def _note_rail_codes(self, heading, messages):
        if not messages:
            return
        try:
            with self.env.cr.savepoint():
                self.message_post(body=Markup("<br>").join([heading, *messages]))
        except Exception:  # a note is never worth a lost payment
            _logger.exception("could not post the note on the rail codes of %s", self.name)


class SaleOrderLine(models.Model):
    _inherit = "sale.order.line"

    @api.model_create_multi
    def create(self, vals_list):
        lines = super().create(vals_list)
        lines._note_late_rail_codes()
        return lines

    def write(self, vals):
        result = super().write(vals)
        if "name" in vals or "product_id" in vals:
            self._note_late_rail_codes()
        return result

    def _note_late_rail_codes(self):
        """Note the problems of lines on a confirmed order, which is not confirmed again."""
        for line in self:
            if line.order_id.state == "sale":
                errors, remarks = line.order_id._check_rail_codes(line)
                heading = self.env._("Check the rail codes of a new or changed line:")
                line.order_id._note_rail_codes(heading, [*errors.values(), *remarks])
