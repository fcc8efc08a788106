"""Read an axis from a file or a mapping, and write it as TOML."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from railcode.sizing.axis.model import Axis
from railcode.support.settings import FORMAT_VERSION, dump_toml, read_settings, validate_settings

AxisLike = Axis | Mapping[str, Any] | str | os.PathLike[str]

_REQUIRED_LIVES = ("required_life_km", "required_life_h", "required_life_years")


def load_axis(source: AxisLike | None, changes: Mapping[str, Any] | None = None) -> Axis:
    """Read an axis from a file or a mapping. `changes` replace its keys, inside tables too."""
    return build_axis(*read_axis_keys(source), changes)


def read_axis_keys(source: AxisLike | None) -> tuple[dict[str, Any], object]:
    """Read an axis's keys without checking them. Also returns what errors should call it."""
    if isinstance(source, Axis):
        return source.model_dump(exclude_unset=True), "axis"
    if source is None or isinstance(source, Mapping):
        return dict(source or {}), "axis"
    return read_settings(Path(source)), Path(source)


def build_axis(keys: Mapping[str, Any], where: object, changes: Mapping[str, Any] | None) -> Axis:
    """Apply `changes` to an axis's keys, and check the result. Raises SettingsError."""
    data = dict(keys)
    changes = {key: value for key, value in (changes or {}).items() if value is not None}
    if "code" in changes or "guide" in changes:
        data.pop("guide" if "code" in changes else "code", None)
    if changes.keys() & _REQUIRED_LIVES:
        data |= dict.fromkeys(_REQUIRED_LIVES)
    for key, value in changes.items():
        is_table = isinstance(value, Mapping) and isinstance(data.get(key), Mapping)
        data[key] = {**data[key], **value} if is_table else value
    return validate_settings(Axis, data, where)


def dump_given_keys(axis: Axis) -> dict[str, Any]:
    """Return the keys that the user gave, as JSON values.

    Defaults are left out, so that they are still reported as assumed when the axis is read back.
    """
    return axis.model_dump(mode="json", exclude_unset=True, exclude_none=True)


def dump_axis_toml(axis: Axis) -> str:
    """Return the text of an axis file with the keys that the user gave."""
    return dump_toml({"format": FORMAT_VERSION, **dump_given_keys(axis)})
