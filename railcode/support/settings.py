"""Read, check and write the files that users edit: catalog, axis, brand and enquiry files.

An unknown key is an error, and every error names the key that is wrong.
"""

import json
import re
import reprlib
import tomllib
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, ValidationError, create_model
from pydantic_core import ErrorDetails

from railcode.diagnostics import Frozen, InputError, SettingsError, WrongKey, wrong_key
from railcode.messages import Text, any_of, msg, plural, with_suggestion
from railcode.messages.formatting import make_printable
from railcode.messages.quantities import Number
from railcode.support.files import check_size, decode_text, read_bytes
from railcode.support.limits import NESTING, SETTINGS_FILE_BYTES

FORMAT_VERSION = 1
_MOST_PROBLEMS_SHOWN = 10
# Deep dotted keys are refused first: tomllib's time and memory grow with the square of the depth.
_KEY_PART = r"""[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+"""
_DEEP_KEY = re.compile(rf"(?:^|[\[{{,])(?:{_KEY_PART}\.){{{NESTING}}}", re.MULTILINE)
_CHOICE = re.compile(r"'[^']*'|[0-9]+")  # one item in pydantic's English list of choices
_EXPECTATIONS = {
    **dict.fromkeys(("float_type", "float_parsing"), msg("should be a valid number")),
    **dict.fromkeys(
        ("int_type", "int_parsing", "int_from_float"), msg("should be a valid integer")
    ),
    **dict.fromkeys(("bool_type", "bool_parsing"), msg("should be a valid boolean")),
    **dict.fromkeys(("tuple_type", "list_type"), msg("should be a valid list")),
    "string_type": msg("should be a valid string"),
    "dict_type": msg("should be a valid dictionary"),
    **dict.fromkeys(("model_type", "model_attributes_type"), msg("should be keys and values")),
    "finite_number": msg("should be a finite number"),
}


class StrictModel(Frozen):
    """The base of models for user input, where an unknown key, NaN or infinity is an error."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


Model = TypeVar("Model", bound=BaseModel)


def add_fields(fields: Mapping[str, Any]) -> Callable[[type[Model]], type[Model]]:
    """Return a class decorator that adds fields to a pydantic model.

    `fields` maps each new field's name to its type and its default.
    """
    return lambda model: create_model(
        model.__name__, __base__=model, __module__=model.__module__, __doc__=model.__doc__, **fields
    )


def read_settings(path: Path) -> dict[str, Any]:
    """Read a TOML or JSON file into a dictionary. Raise InputError if it cannot be parsed."""
    return parse_settings(read_bytes(path, SETTINGS_FILE_BYTES), str(path))


def parse_settings(content: bytes, name: str, limit: int = SETTINGS_FILE_BYTES) -> dict[str, Any]:
    """Parse the bytes of a TOML or JSON file into a dictionary. Errors call the file `name`."""
    text = decode_text(check_size(content, limit, name), name)
    is_json = name.lower().endswith(".json") or text.lstrip().startswith("{")
    if not is_json and _DEEP_KEY.search(text):
        raise InputError(
            msg("{path}: a key is past the limit of {limit} levels", path=name, limit=NESTING)
        )
    try:
        data = (
            json.loads(text, object_pairs_hook=_reject_duplicate_keys)
            if is_json
            else tomllib.loads(text)
        )
    except RecursionError:
        raise InputError(msg("{path}: nested too deeply", path=name)) from None
    except ValueError as error:
        values = {"path": name, "format": "JSON" if is_json else "TOML", "cause": str(error)}
        raise InputError(msg("{path}: not valid {format}: {cause}", **values)) from error
    if not isinstance(data, dict):
        raise InputError(msg("{path}: expected keys and values at the top level", path=name))
    return data


def _reject_duplicate_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Build a JSON object from its pairs, raising ValueError if a key occurs twice."""
    data: dict[str, Any] = {}
    for key, value in pairs:
        if key in data:
            raise ValueError(msg("the key {key} is given twice", key=repr(key)))
        data[key] = value
    return data


def validate_settings(model: type[Model], data: Mapping[str, Any], where: object) -> Model:
    """Build a pydantic model from `data`, or raise SettingsError with a line for each wrong key.

    `where` is the file or other source that the error names.
    """
    version = data.get("format")
    if isinstance(version, int) and version > FORMAT_VERSION and "format" in model.model_fields:
        cause = msg("format {version} needs a newer railcode than this one", version=version)
        raise wrong_key("", cause, where)
    try:
        return model.model_validate(data)
    except ValidationError as error:
        problems = error.errors()[:_MOST_PROBLEMS_SHOWN]
        raise SettingsError(
            [describe_validation_error(each, model) for each in problems], str(where)
        ) from error


def describe_validation_error(
    problem: ErrorDetails, model: type[BaseModel] = StrictModel, first: int = 1
) -> WrongKey:
    """Turn one of pydantic's errors into the path of the wrong key and a readable cause.

    In the path, list items are numbered from `first`.
    """
    location = problem["loc"]
    key = "".join(f"[{p + first}]" if isinstance(p, int) else f".{p}" for p in location).lstrip(".")
    return WrongKey(make_printable(key), make_printable(str(_describe_cause(problem, model))))


def _describe_cause(problem: ErrorDetails, model: type[BaseModel]) -> Text:
    """Say what is wrong with a key: it is unknown, it is missing, or its value is not accepted."""
    location, context = problem["loc"], problem.get("ctx", {})
    match problem["type"]:
        case "extra_forbidden":
            known = _list_keys_at(model, location[:-1])
            return with_suggestion(msg("unknown key"), str(location[-1]), known)
        case "missing":
            return msg("is required")
        case "value_error":
            return str(context["error"])
        case "too_long":
            return msg("is past the limit of {limit:,} items", limit=context["max_length"])
    given = reprlib.repr(problem["input"])
    return msg(
        "{expectation}, not {given}", expectation=_describe_expected_value(problem), given=given
    )


def _describe_expected_value(problem: ErrorDetails) -> Text:
    """Say what the value should have been, in a file's terms instead of pydantic's."""
    limits = problem.get("ctx", {})
    match problem["type"]:
        case "greater_than":
            return msg("should be greater than {limit}", limit=Number(limits["gt"], places=6))
        case "greater_than_equal":
            limit = Number(limits["ge"], places=6)
            return msg("should be greater than or equal to {limit}", limit=limit)
        case "less_than":
            return msg("should be less than {limit}", limit=Number(limits["lt"]))
        case "less_than_equal":
            return msg("should be less than or equal to {limit}", limit=Number(limits["le"]))
        case "literal_error":
            return msg("should be {choices}", choices=any_of(_CHOICE.findall(limits["expected"])))
        case "string_too_long":
            return msg("should have at most {limit} characters", limit=limits["max_length"])
        case "string_too_short" if limits["min_length"] == 1:
            return msg("should have some text")
        case "too_short":
            least = limits["min_length"]
            return plural(
                "should have {count} item or more", "should have {count} items or more", count=least
            )
    return _EXPECTATIONS.get(problem["type"], problem["msg"].removeprefix("Input "))


def _list_keys_at(model: type[BaseModel], location: tuple[int | str, ...]) -> list[str]:
    """List the keys that are allowed at `location` inside a nested model."""
    for part in location:
        if isinstance(part, str) and part in model.model_fields:
            model = _find_nested_model(model.model_fields[part].annotation) or model
    return list(model.model_fields)


def _find_nested_model(annotation: object) -> type[BaseModel] | None:
    """Return the first pydantic model inside a type annotation such as `list[Mass] | None`."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_find_nested_model, get_args(annotation))), None)


def dump_toml(settings: Mapping[str, Any]) -> str:
    """Write JSON values as a TOML file: plain keys first, then tables and lists of tables."""
    keys = dict(settings)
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
    if isinstance(value, Mapping):
        return f"{{ {', '.join(_format_pairs(value))} }}"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    # JSON's numbers, booleans and strings are TOML's too, but TOML also escapes DEL.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")
