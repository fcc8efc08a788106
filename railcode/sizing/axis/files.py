"""Read an axis from a file or a mapping, and write it as TOML."""

import json
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from railcode.sizing.axis.model import Axis
from railcode.support.settings import FORMAT_VERSION, read_settings, validate_settings

AxisLike = Axis | Mapping[str, Any] | str | os.PathLike[str]


def load_axis(source: AxisLike | None, changes: Mapping[str, Any] | None = None) -> Axis:
    """Read an axis from a file or a mapping. `changes` replace its keys, inside tables too."""
    where: object = "axis"
    if source is None:
        data = {}
    elif isinstance(source, Axis):
        data = source.model_dump(exclude_unset=True)
    elif isinstance(source, Mapping):
        data = dict(source)
    else:
        where = Path(source)
        data = read_settings(Path(source))
    changes = {key: value for key, value in (changes or {}).items() if value is not None}
    if "code" in changes or "guide" in changes:
        data.pop("guide" if "code" in changes else "code", None)
    if "required_life_km" in changes or "required_life_h" in changes:
        data |= {"required_life_km": None, "required_life_h": None}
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
    keys = {"format": FORMAT_VERSION, **dump_given_keys(axis)}
    tables: list[tuple[str, Mapping[str, Any]]] = []
    for key, value in list(keys.items()):
        if isinstance(value, Mapping):
            tables.append((f"[{key}]", keys.pop(key)))
        elif isinstance(value, list) and all(isinstance(row, Mapping) for row in value):
            tables += [(f"[[{key}]]", row) for row in keys.pop(key)]
    lines = list(_format_pairs(keys))
    for head, table in tables:
        lines += ["", head, *_format_pairs(table)]
    return "\n".join(lines) + "\n"


def _format_pairs(table: Mapping[str, Any]) -> Iterator[str]:
    return (f"{key} = {_format_value(value)}" for key, value in table.items())


def _format_value(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_format_value, value))}]"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    # JSON's numbers, booleans and strings are TOML's too, but TOML also escapes DEL.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")
