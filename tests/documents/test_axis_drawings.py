import random

import pytest
from support.axes import PLAIN, mass

from railcode import life
from railcode.documents.drawings.axis import AxisScene, draw_axis_views
from railcode.documents.drawings.canvas import Box

MOUNTINGS = ["horizontal", "vertical", "wall", "inverted"]


def draw(mounting, **keys):
    return draw_axis_views(AxisScene.from_life(life(axis=PLAIN, mounting=mounting, **keys)))


def list_arrows(view):
    return [each.points for each in view.shapes if each.pen == "load" and len(each.points) == 2]


@pytest.mark.parametrize("mounting", MOUNTINGS)
def test_a_downward_force_points_down_the_paper(mounting):
    views = draw(mounting, force=[{"n": 500, "direction": "down", "at_mm": (10, 20, 90)}])
    arrows = [arrow for view in views for arrow in list_arrows(view)]
    assert [(x1 - x0, y1 - y0) for (x0, y0), (x1, y1) in arrows] == [pytest.approx((0, 5))] * 2


@pytest.mark.parametrize("mounting", MOUNTINGS)
def test_no_label_lies_on_an_arrow_or_outside_the_frame(mounting):
    pick = random.Random(1).uniform
    for _ in range(25):
        places = [(pick(-300, 300), pick(-200, 200), pick(-20, 250)) for _ in range(3)]
        forces = [{"n": [pick(-900, 900) for _ in "xyz"], "at_mm": at} for at in places]
        for view in draw(mounting, force=forces, mass=[mass(50, 0, 10, 80)]):
            shafts = [
                (x0 + (x1 - x0) * step / 10, y0 + (y1 - y0) * step / 10)
                for (x0, y0), (x1, y1) in list_arrows(view)
                for step in range(11)
            ]
            for label in view.labels:
                assert not any(label.box.overlaps(Box(x, y, x, y)) for x, y in shafts), label
                assert min(label.box) >= 0, label
                assert label.box.right <= view.width, label
