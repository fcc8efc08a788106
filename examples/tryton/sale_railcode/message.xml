<?xml version="1.0"?>
<tryton>
    <data grouped="1">
        <record model="ir.message" id="msg_invalid_rail_code">
            <field name="text">To quote the sale "%(sale)s", correct its rail codes, or ask a sales administrator to quote it.
%(problems)s</field>
        </record>
        <record model="ir.message" id="msg_accept_rail_code">
            <field name="text">The sale "%(sale)s" has wrong rail codes. If you quote it anyway, a note will say so.
%(problems)s</field>
        </record>
        <record model="ir.message" id="msg_accepted_rail_code">
            <field name="text">A sales administrator accepted these rail code errors.
%(problems)s</field>
        </record>
        <record model="ir.message" id="msg_doubtful_rail_code">
            <field name="text">Check the rail codes of the sale "%(sale)s".
%(problems)s</field>
        </record>
    </data>
</tryton>
