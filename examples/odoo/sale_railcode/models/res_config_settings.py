"""The addon's setting, under Sales, Configuration, Settings."""

from odoo import fields, models


class ResConfigSettings(models.TransientModel):
    _inherit = "res.config.settings"

    railcode_allow_joints = fields.Boolean(
        "Allow Jointed Rails", config_parameter="sale_railcode.allow_joints"
    )
