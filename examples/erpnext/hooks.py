"""Add these lines to your app's hooks.py, with the app's name in place of your_app."""

after_migrate = ["your_app.rail_codes.add_override_field"]

doc_events = {
    ("Quotation", "Sales Order"): {
        "validate": "your_app.rail_codes.show_problems",
        "before_submit": "your_app.rail_codes.stop_at_errors",
        "on_submit": "your_app.rail_codes.note_problems",
        "on_update_after_submit": "your_app.rail_codes.note_problems",
    }
}
