"""Loads, static safety and life of an axis, and the choice of a guide for it."""

from typing import Any

from railcode.catalog import CatalogLike, resolve_catalog
from railcode.checking import accepted, check
from railcode.diagnostics import DISPUTED_FIGURE
from railcode.settings import validated
from railcode.sizing.axis import AxisLike, load_axis
from railcode.sizing.calculation import calculate
from railcode.sizing.models import Life
from railcode.sizing.selection import search
from railcode.sizing.selection_models import Selection, Wishes

__all__ = ["Life", "Selection", "life", "select"]


def life(
    code: str | None = None,
    *,
    load: float | str | None = None,
    axis: AxisLike | None = None,
    catalog: CatalogLike = "sbc",
    allow_joints: bool = False,
    **keys: Any,
) -> Life:
    """The life of a guide under one block's `load` in N, or on an `axis`: a file or a mapping.

    Further keywords are keys of the axis, and replace the file's. Raises InvalidCode or InputError.
    """
    loaded = resolve_catalog(catalog)
    described = load_axis(axis, {"code": code, "load": load, **keys})
    if described.code is None:
        return calculate(described, None, loaded)
    result = check(described.code, loaded, allow_joints=allow_joints)
    spec = accepted(result)
    rating_notes = {
        note.text
        for note in spec.footnotes
        if any(figure.endswith(("_n", "_nm")) for figure in note.figures)
    }
    remarks = (
        found
        for found in result.diagnostics
        if found.severity != "error"
        and (found.rule != DISPUTED_FIGURE or found.message in rating_notes)
    )
    return calculate(described, spec, loaded, remarks)


def select(
    axis: AxisLike,
    *,
    life_km: float | None = None,
    life_h: float | None = None,
    static_safety: float | None = None,
    catalog: CatalogLike = "sbc",
    allow_joints: bool = False,
    **wishes: Any,
) -> Selection:
    """The guides that reach a life and a static safety on an axis, smallest first.

    Further keywords limit the search (`series`, `style`, `max_height_mm`, `max_width_mm`) or
    choose options (`seal`, `preload`, `accuracy`, ...). Raises InputError.
    """
    required = {
        "required_life_km": life_km,
        "required_life_h": life_h,
        "required_static_safety": static_safety,
    }
    if isinstance(wishes.get("series"), str):
        wishes["series"] = [wishes["series"]]
    return search(
        load_axis(axis, required),
        validated(Wishes, {k: v for k, v in wishes.items() if v is not None}, "select"),
        resolve_catalog(catalog),
        allow_joints=allow_joints,
    )
