"""Say what to check on the machine when a block's holes match, but it may still not go on.

The bed's shoulder and the table's screws were made for the old block, and no number tells their
size. So each doubt is a condition to confirm, and does not prevent a drop-in.
"""

from collections.abc import Iterator

from railcode.messages import Message, msg
from railcode.messages.quantities import Length
from railcode.spec.original import GuideFigures


def may_touch_shoulder(old: GuideFigures, new: GuideFigures) -> bool:
    """Return whether the new block clears no more than the shoulder advised for the old rail."""
    if old.rail_shoulder_mm is None or new.clearance_mm is None:
        return False
    # A rail of another width needs a new bed, with a new shoulder.
    return old.rail_width_mm == new.rail_width_mm and new.clearance_mm <= old.rail_shoulder_mm


def may_bottom_out(old: GuideFigures, new: GuideFigures) -> bool:
    """Return whether the old screws fit the new block's threads, but may be too long for them."""
    is_same_table = (old.thread, old.hole_spacings_mm) == (new.thread, new.hole_spacings_mm)
    if not is_same_table or new.thread_depth_mm is None:
        return False
    return old.threaded_through or new.thread_depth_mm < (old.thread_depth_mm or 0)


def list_fit_checks(old: GuideFigures, new: GuideFigures) -> Iterator[Message]:
    """Yield what to measure on the bed and the table before ordering the new guide."""
    if new.clearance_mm and old.rail_shoulder_mm and may_touch_shoulder(old, new):
        yield msg(
            "check that any shoulder beside the rail is lower than {clearance}, the new block's "
            "clearance ({maker} recommends a shoulder of {shoulder})",
            clearance=Length(new.clearance_mm),
            maker=old.maker,
            shoulder=Length(old.rail_shoulder_mm),
        )
    if new.thread_depth_mm and may_bottom_out(old, new):
        depth = Length(new.thread_depth_mm)
        if old.thread_depth_mm:
            yield msg(
                "check that the screws reach less than {new} into the block, or they will bottom "
                "out (the old threads are {old} deep)",
                new=depth,
                old=Length(old.thread_depth_mm),
            )
        else:
            yield msg(
                "check that the screws reach less than {new} into the block, or they will bottom "
                "out (the old threads go right through)",
                new=depth,
            )
