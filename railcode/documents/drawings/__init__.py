"""Technical drawings and charts, as lists of shapes in millimetres of paper.

A `Drawing` is plain data, and the template `drawing.svg` turns it into SVG. Read `canvas.py` first,
which defines it, and then `viewport.py`, which puts the solids of `railcode.geometry` on it at a
scale. `views.py` chooses the drawings of a datasheet. Each other module draws one subject.
"""
