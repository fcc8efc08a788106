"""Finds faults in how a page or a drawing is laid out."""

import itertools

from railcode.documents.drawings.canvas import Box
from railcode.documents.pdf import lay_out_pages

PX_PER_MM = 96 / 25.4


def overflowing(document):
    """List the texts and pictures that reach outside their place on the page."""
    return pages_and_overflow(document)[1]


def pages_and_overflow(document):
    """Return the page count, and what reaches into the footer, a margin or the next column."""
    pages = lay_out_pages(document.markup(), document.css()).pages
    found = []
    for page in pages:
        body = page._page_box.children[0]
        found += _find_boxes_beyond(
            body, page.width - 14.5 * PX_PER_MM, page.height - 17.5 * PX_PER_MM
        )
        for box in body.descendants():
            if type(box).__name__ in ("InlineBlockBox", "TableCellBox"):
                found += _find_boxes_beyond(
                    box, box.border_box_x() + box.border_width() + 1, page.height
                )
    return len(pages), found


def _find_boxes_beyond(frame, right, bottom):
    for box in frame.descendants():
        is_drawn = hasattr(box, "text") or hasattr(box, "replacement")
        if is_drawn and (
            box.position_x + box.width > right or box.position_y + box.height > bottom
        ):
            yield getattr(box, "text", box)


def boxes_of_lines(drawing):
    """Yield a box for each vertical or horizontal line. Slanted ones are leaders and arrowheads."""
    for shape in drawing.shapes:
        points = [*shape.points, shape.points[0]] if shape.is_closed else shape.points
        for (x1, y1), (x2, y2) in itertools.pairwise([] if shape.radius else points):
            if abs(x1 - x2) < 0.005 or abs(y1 - y2) < 0.005:
                yield Box(min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2))


def faults_of(drawing, *, on_lines=True):
    """Yield a message for each label or line outside the frame, and each covered label."""

    def is_outside(box):
        return min(box) < 0 or box.right > drawing.width or box.bottom > drawing.height

    labels, lines = drawing.labels, list(boxes_of_lines(drawing))
    yield from (f"{a.text} is outside" for a in labels if is_outside(a.box))
    yield from (f"a line at {line} is outside" for line in lines if is_outside(line))
    for a, b in itertools.combinations(labels, 2):
        if a.box.overlaps(b.box):
            yield f"{a.text} overlaps {b.text}"
    if on_lines:
        yield from (f"{a.text} is on a line" for a in labels if any(map(a.box.overlaps, lines)))
