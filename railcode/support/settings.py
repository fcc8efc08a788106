"""Files that users write by hand (catalog, axis, brand): strict keys, and errors that name them."""

import json
import re
import reprlib
import tomllib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, ValidationError, create_model
from pydantic_core import ErrorDetails

from railcode.diagnostics import Frozen, InputError, SettingsError, WrongKey, wrong_key
from railcode.messages import Text, any_of, msg, plural, with_suggestion
from railcode.messages.formatting import printable
from railcode.messages.quantities import Number
from railcode.support.files import read_bytes, text_of, within_limit
from railcode.support.limits import NESTING, SETTINGS_FILE_BYTES

FORMAT_VERSION = 1
_MOST_PROBLEMS_SHOWN = 10
# tomllib takes time and memory by the square of the parts in a dotted key.
_KEY_PART = r"""[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+"""
_DEEP_KEY = re.compile(rf"(?:^|[\[{{,])(?:{_KEY_PART}\.){{{NESTING}}}", re.MULTILINE)
_CHOICE = re.compile(r"'[^']*'|[0-9]+")  # in pydantic's English list of them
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


class Strict(Frozen):
    """A model of user input: an unknown key, NaN or infinity is an error."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


Model = TypeVar("Model", bound=BaseModel)


def with_fields(fields: Mapping[str, Any]) -> Callable[[type[Model]], type[Model]]:
    """A class decorator that adds fields which a table lists, each as its type and default."""
    return lambda model: create_model(
        model.__name__, __base__=model, __module__=model.__module__, __doc__=model.__doc__, **fields
    )


def read_settings(path: Path) -> dict[str, Any]:
    """Read TOML, or the same keys as JSON."""
    return parse_settings(read_bytes(path, SETTINGS_FILE_BYTES), str(path))


def parse_settings(content: bytes, name: str) -> dict[str, Any]:
    """The same, of a file that is not on disk. Errors call it by `name`."""
    text = text_of(within_limit(content, SETTINGS_FILE_BYTES, name), name)
    is_json = name.lower().endswith(".json") or text.lstrip().startswith("{")
    if not is_json and _DEEP_KEY.search(text):
        raise InputError(
            msg("{path}: a key is past the limit of {limit} levels", path=name, limit=NESTING)
        )
    try:
        data = json.loads(text, object_pairs_hook=_no_repeats) if is_json else tomllib.loads(text)
    except RecursionError:
        raise InputError(msg("{path}: nested too deeply", path=name)) from None
    except ValueError as error:
        told = {"path": name, "format": "JSON" if is_json else "TOML", "cause": str(error)}
        raise InputError(msg("{path}: not valid {format}: {cause}", **told)) from error
    if not isinstance(data, dict):
        raise InputError(msg("{path}: expected keys and values at the top level", path=name))
    return data


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in pairs:
        if key in data:
            raise ValueError(msg("the key {key} is given twice", key=repr(key)))
        data[key] = value
    return data


def validated(model: type[Model], data: Mapping[str, Any], where: object) -> Model:
    """Build a model, or raise an error with one line for each wrong key."""
    version = data.get("format")
    if isinstance(version, int) and version > FORMAT_VERSION and "format" in model.model_fields:
        cause = msg("format {version} needs a newer railcode than this one", version=version)
        raise wrong_key("", cause, where)
    try:
        return model.model_validate(data)
    except ValidationError as error:
        problems = error.errors()[:_MOST_PROBLEMS_SHOWN]
        raise SettingsError([describe(each, model) for each in problems], str(where)) from error


def describe(problem: ErrorDetails, model: type[BaseModel] = Strict, first: int = 1) -> WrongKey:
    """One validation problem as `key: cause`. List items count from `first`."""
    location = problem["loc"]
    key = "".join(f"[{p + first}]" if isinstance(p, int) else f".{p}" for p in location).lstrip(".")
    return WrongKey(printable(key), printable(str(_cause(problem, model))))


def _cause(problem: ErrorDetails, model: type[BaseModel]) -> Text:
    location, context = problem["loc"], problem.get("ctx", {})
    match problem["type"]:
        case "extra_forbidden":
            known = _keys_at(model, location[:-1])
            return with_suggestion(msg("unknown key"), str(location[-1]), known)
        case "missing":
            return msg("is required")
        case "value_error":
            return str(context["error"])
        case "too_long":
            return msg("is past the limit of {limit:,} items", limit=context["max_length"])
    given = reprlib.repr(problem["input"])
    return msg("{expectation}, not {given}", expectation=_expectation(problem), given=given)


def _expectation(problem: ErrorDetails) -> Text:
    """In a file's terms, where pydantic would speak of tuples and parsing."""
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


def _keys_at(model: type[BaseModel], location: tuple[int | str, ...]) -> list[str]:
    for part in location:
        if isinstance(part, str) and part in model.model_fields:
            model = _model_within(model.model_fields[part].annotation) or model
    return list(model.model_fields)


def _model_within(annotation: object) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_within, get_args(annotation))), None)
