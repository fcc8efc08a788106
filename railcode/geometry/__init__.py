"""The shapes of rails, blocks and accessories, in real millimetres.

This package turns a `Spec` into simple solids with holes and named dimensions. The PDF drawings,
the DXF and the STEP file only project or extrude these solids, so they cannot disagree. Read
`shapes.py` first. `rail.py`, `block.py` and `accessory.py` each build one part, and `layout.py`
puts the parts in place.

x runs along the rail from its first end, y across it from its centre line, and z up from its base.
The reference faces look toward +y.
"""
