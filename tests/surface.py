"""The public surface, one fact a line. `python tests/surface.py` adds new facts to the snapshot."""

import inspect
from pathlib import Path

import click

import railcode
from railcode.checking.explanations import explain_rules
from railcode.cli import cli
from railcode.orders.rule_ids import DOUBTS
from railcode.web.app import create_app
from railcode.web.config import API_KEY_VARIABLE, ServerConfig

SNAPSHOT = Path(__file__).parent / "data" / "surface.txt"


def python_facts():
    for name in railcode.__all__:
        value = getattr(railcode, name)
        yield f"name {name}"
        if inspect.isfunction(value):
            for place, each in enumerate(inspect.signature(value).parameters.values()):
                position = f" at {place}" if each.kind is each.POSITIONAL_OR_KEYWORD else ""
                default = "" if each.default is each.empty else f" = {each.default!r}"
                is_required = each.default is each.empty and each.kind is not each.VAR_KEYWORD
                yield f"{'required ' * is_required}argument {name}({each.name}){position}{default}"
        elif inspect.isclass(value) and issubclass(value, Exception):
            yield from (f"base {name}: {base.__name__}" for base in value.__mro__[1:-2])


def command_facts(command=cli, path="railcode"):
    yield f"command {path}"
    for each in command.params:
        kind = "flag" if getattr(each, "is_flag", False) else each.param_type_name
        for name in each.opts if kind != "argument" else ["..." if each.nargs < 0 else "."]:
            yield f"{'required ' * each.required}{kind} {path} {name}"
            if isinstance(each.default, str | int | float):
                yield f"default {path} {name} {each.default}"
            if each.envvar:
                yield f"variable {path} {name} {each.envvar}"
            yield from (f"choice {path} {name} {c}" for c in getattr(each.type, "choices", ()))
    if isinstance(command, click.Group):
        for name in command.list_commands(None):
            yield from command_facts(command.get_command(None, name), f"{path} {name}")


def type_names(schema):
    if "anyOf" in schema:
        return [name for each in schema["anyOf"] for name in type_names(each)]
    if "items" in schema:
        return [f"list of {name}" for name in type_names(schema["items"])]
    if "enum" in schema:
        return [repr(value) for value in schema["enum"]]
    return [schema.get("$ref", "").rpartition("/")[2] or schema.get("type", "any")]


def http_facts():
    """The schemas are those of `--json` and of the Python results too."""
    document = create_app(ServerConfig()).openapi()
    for path, item in document["paths"].items():
        for method, operation in item.items():
            route = f"{method.upper()} {path}"
            yield from (f"query {route} {each['name']}" for each in operation.get("parameters", ()))
            for media, body in operation.get("requestBody", {}).get("content", {}).items():
                yield f"route {route} takes {media} {type_names(body['schema'])[0]}"
            for media, body in operation["responses"]["200"]["content"].items():
                yield f"route {route} gives {media} {type_names(body['schema'])[0]}"
    for name, schema in document["components"]["schemas"].items():
        is_input = schema.get("additionalProperties") is False and not name.endswith("-Output")
        for field, each in schema["properties"].items():
            yield from (f"field {name}.{field}: {kind}" for kind in type_names(each))
            if not is_input and "null" not in type_names(each):
                yield f"never null {name}.{field}"
            if is_input and field in schema.get("required", ()):
                yield f"required field {name}.{field}"


def facts():
    rules = (
        f"rule {each.rule} {each.severity}"
        for each in explain_rules(railcode.load_catalog("rollco"))
    )
    fields = (f"option field {name}" for name in railcode.options().fields)
    key = f"variable {API_KEY_VARIABLE}"
    doubts = (f"member railcode.orders.rule_ids.DOUBTS {rule}" for rule in DOUBTS)
    return {key, *doubts, *python_facts(), *command_facts(), *http_facts(), *rules, *fields}


def recorded():
    return set(SNAPSHOT.read_text().splitlines())


if __name__ == "__main__":
    SNAPSHOT.write_text("".join(f"{fact}\n" for fact in sorted(recorded() | facts())))
