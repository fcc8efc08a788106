"""The scene of an axis that is still being typed: whatever of it can be read so far."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from pydantic import TypeAdapter, ValidationError

from railcode.catalog import Catalog
from railcode.checking import check
from railcode.diagnostics import InputError
from railcode.documents.drawings.axis_scene import BlockSize, LoadMark, Scene
from railcode.sizing.axis import Axis
from railcode.sizing.axis.tables import Newtons, Place
from railcode.sizing.guide_ratings import ball_depth_mm
from railcode.sizing.loads.layout import layout_of
from railcode.spec import Spec
from railcode.support.limits import AXIS_LOADS

_DRAWN_KEYS = (
    "code",
    "guide",
    "mounting",
    "tilt_x_deg",
    "tilt_y_deg",
    "rails",
    "blocks_per_rail",
    "rail_spacing_mm",
    "block_spacing_mm",
    "block_positions_mm",
    "heights_from",
    "drive_at_mm",
)
_PLACE = TypeAdapter(Place)
_FORCE = TypeAdapter(tuple[Newtons, Newtons, Newtons])


def guide_spec(code: str | None, catalog: Catalog) -> Spec | None:
    """Of a code that has a block."""
    spec = check(code, catalog, allow_joints=True).spec if code else None
    return spec if spec and spec.block else None


def scene_so_far(keys: Mapping[str, Any], catalog: Catalog) -> Scene:
    """Raises SettingsError until the blocks can be placed."""
    readable = {}
    for key in _DRAWN_KEYS:
        with suppress(ValidationError, InputError, KeyError):
            readable[key] = getattr(Axis.model_validate({key: keys[key]}), key)
    axis = Axis.model_construct(**readable)
    spec, guide, size = guide_spec(axis.code, catalog), axis.guide, BlockSize()
    if spec and (block := spec.block):
        depth = ball_depth_mm(block, catalog.method)
        size = BlockSize(block.overall_length_mm, block.width_mm, block.height_mm, depth)
    elif guide:
        size = BlockSize(guide.length_mm, guide.width_mm, None, guide.ball_depth_mm)
    return Scene(axis, layout_of(axis, spec).places, size, list(_marks(keys)))


def _marks(keys: Mapping[str, Any]) -> Iterator[LoadMark]:
    """A load is drawn once its whole position is given, and never at one that is filled in."""
    for letter, table in (("M", "mass"), ("F", "force"), ("P", "point")):
        rows = keys[table] if isinstance(keys.get(table), list) else []
        for number, row in enumerate(rows[:AXIS_LOADS], start=1):
            if isinstance(row, Mapping) and (place := _read(_PLACE, row.get("at_mm"))):
                yield LoadMark(f"{letter}{number}", place, _read(_FORCE, row.get("n")))


def _read(adapter: TypeAdapter[Place], given: object) -> Place | None:
    try:
        return adapter.validate_python(given)
    except ValidationError:
        return None
