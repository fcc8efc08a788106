<?xml version="1.0" encoding="utf-8"?>
<odoo>
    <!-- An entry in the order's Actions menu, which only sales managers see. -->
    <record id="action_accept_rail_codes" model="ir.actions.server">
        <field name="name">Accept Rail Codes</field>
        <field name="model_id" ref="sale.model_sale_order"/>
        <field name="binding_model_id" ref="sale.model_sale_order"/>
        <field name="binding_view_types">form</field>
        <field name="groups_id" eval="[(4, ref('sales_team.group_sale_manager'))]"/>
        <field name="state">code</field>
        <field name="code">records.action_accept_rail_codes()</field>
    </record>

    <record id="res_config_settings_view_form" model="ir.ui.view">
        <field name="name">res.config.settings.view.form.inherit.sale_railcode</field>
        <field name="model">res.config.settings</field>
        <field name="inherit_id" ref="sale.res_config_settings_view_form"/>
        <field name="arch" type="xml">
            <block name="quotation_order_setting_container" position="inside">
                <setting help="Accept a rail that is too long to be made in one piece">
                    <field name="railcode_allow_joints"/>
                </setting>
            </block>
        </field>
    </record>
</odoo>
