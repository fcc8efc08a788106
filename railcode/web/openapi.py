"""The OpenAPI document, completed with what FastAPI cannot work out from the routes."""

from collections.abc import Iterator
from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi

from railcode.diagnostics import SYNTAX
from railcode.web.config import Service
from railcode.web.problems import MEDIA_TYPE, Problem

_SCHEMAS = "#/components/schemas/"
_STATUS_DESCRIPTIONS = {
    "400": "The body cannot be parsed.",
    "401": "The API key is missing or wrong.",
    "404": "There is no such thing.",
    "413": "The body is too large.",
    "422": "The request cannot be used; `detail` says why.",
    "503": "The queue is full. Try again after Retry-After seconds.",
}


def build_document(app: FastAPI, service: Service, *, has_key: bool) -> dict[str, Any]:
    """Build the OpenAPI document, adding the errors, the API key, catalogs and languages."""
    openapi = get_openapi(
        title=app.title, version=app.version, description=app.description, routes=app.routes
    )
    if service.config.root_path:
        openapi["servers"] = [{"url": service.config.root_path}]
    components = openapi["components"]
    schemas = components["schemas"]
    for name in ("HTTPValidationError", "ValidationError"):
        schemas.pop(name, None)
    schemas["Problem"] = Problem.model_json_schema(
        ref_template=_SCHEMAS + "{model}", mode="serialization"
    )
    del schemas["Problem"]["$defs"]
    for name, schema in schemas.items():
        # Generators name classes by title, and drop Axis-Output if Axis-Input has the same.
        schema["title"] = name.replace("-", "")
    if has_key:
        components["securitySchemes"] = {
            "bearer": {"type": "http", "scheme": "bearer"},
            "header": {"type": "apiKey", "in": "header", "name": "X-API-Key"},
        }
    operations = [(path, op) for path, item in openapi["paths"].items() for op in item.values()]
    for path, operation in operations:
        _add_error_responses(operation, is_keyed=has_key and path.startswith("/v1/"))
        for parameter in operation.get("parameters", ()):
            if parameter["name"] == "rule":
                parameter["schema"]["examples"] = [SYNTAX]  # every catalog has it
            elif parameter["name"] == "symbol":
                parameter["schema"]["examples"] = ["K1"]
    for name, choices in (("catalog", service.catalogs), ("language", service.list_languages())):
        for schema in _find_field_schemas(
            name, schemas, [operation for _, operation in operations]
        ):
            schema["anyOf"][0]["enum"] = list(choices)
    return openapi


def _add_error_responses(operation: dict[str, Any], *, is_keyed: bool) -> None:
    """Add to an operation each error status that it can answer with, and its need for the key."""
    responses = operation["responses"]
    statuses = {*responses} - {"200"}
    statuses |= {"400", "413"} if "requestBody" in operation else set()
    if is_keyed:
        statuses.add("401")
        operation["security"] = [{"bearer": []}, {"header": []}]
    for status in sorted(statuses):
        responses.pop(status, None)
        content = {MEDIA_TYPE: {"schema": {"$ref": f"{_SCHEMAS}Problem"}}}
        responses[status] = {"description": _STATUS_DESCRIPTIONS[status], "content": content}
    if "503" in responses:
        responses["503"]["headers"] = {"Retry-After": {"schema": {"type": "integer"}}}


def _find_field_schemas(
    name: str, schemas: dict[str, Any], operations: list[dict[str, Any]]
) -> Iterator[Any]:
    """Yield the schema of each request field and query parameter that is called `name`."""
    for schema in schemas.values():
        if "allow_joints" in (properties := schema.get("properties", {})) and name in properties:
            yield properties[name]
    for operation in operations:
        yield from (p["schema"] for p in operation.get("parameters", ()) if p["name"] == name)
