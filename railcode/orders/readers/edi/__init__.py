"""Orders sent by electronic data interchange (EDI): EDIFACT, X12 and SAP's flat IDoc.

Each is a sequence of segments, some of which start a line item. The readers gather an item's
segments into one record, with the classes in `segments.py`. What the codes mean is in
`../standards.toml`. Read `x12.py` first.
"""
