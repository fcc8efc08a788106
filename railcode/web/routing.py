"""What the routes share: routers that apply a request's locale, its settings, and responses."""

import string
from collections.abc import Callable, Coroutine, Iterable, Mapping
from contextlib import AbstractContextManager
from typing import Any, Protocol
from urllib.parse import quote

from fastapi import APIRouter, Request, Response
from fastapi.params import Form
from fastapi.routing import APIRoute
from pydantic import BaseModel
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException

from railcode.documents import pdfa
from railcode.documents.document import Document, make_file_stem
from railcode.messages import Locale, Text, use_locale
from railcode.quote_files import FORMATS
from railcode.web.config import Service

LOCALE_KEYS = ("language", "units")

Handler = Callable[[Request], Coroutine[Any, Any, Response]]
LONGEST_FILE_NAME = 200  # characters kept of an uploaded file's name
JSON = "application/json"
_MEDIA_TYPES = {
    # Starlette adds the charset to a text's type.
    **{suffix: media_type.partition(";")[0] for suffix, media_type in FORMATS.items()},
    "step": "model/step",
    "dxf": "image/vnd.dxf",
}
_LONGEST_WARNING = 3000  # bytes; proxies refuse a response with more than about 4 KB of headers
_PLAIN_IN_A_HEADER = " " + string.punctuation.replace("%", "")


class LocalizedRoute(APIRoute):
    """A route that runs in the language and units that its request names.

    They are read from the query and then from the body before either is validated, so that
    validation errors are translated too.
    """

    def get_route_handler(self) -> Handler:
        """Wrap FastAPI's handler so that it runs in the request's locale."""
        handler = super().get_route_handler()

        async def localized_handler(request: Request) -> Response:
            with use_locale(
                _record_locale(request, request.query_params)
            ):  # for a body that cannot be read
                locale = _record_locale(request, await self._read_fields(request))
            with use_locale(locale):
                return await handler(request)

        return localized_handler

    async def _read_fields(self, request: Request) -> Mapping[str, Any]:
        """Return the fields of the form or the JSON body, or none if the body cannot be parsed.

        The request keeps what it has parsed, so FastAPI does not parse it again.
        """
        if self.body_field is None:
            return {}
        is_form = isinstance(self.body_field.field_info, Form)
        try:
            fields = await (request.form() if is_form else request.json())
        except HTTPException:
            raise
        except Exception:  # FastAPI meets the same error, and reports it
            return {}
        return fields if isinstance(fields, Mapping) else {}


def _get_locale_fields(request: Request) -> dict[str, str]:
    """Return whichever of `language`, `units` and `catalog` the request has given."""
    return getattr(request.state, "locale_fields", {})


def _record_locale(request: Request, fields: Mapping[str, Any]) -> Locale:
    """Store the locale fields among `fields` on the request, and return the locale that results."""
    given = {
        key: fields[key] for key in (*LOCALE_KEYS, "catalog") if isinstance(fields.get(key), str)
    }
    request.state.locale_fields = choice = _get_locale_fields(request) | given
    service: Service = request.app.state.service
    # Kept for the handlers of errors, which run outside the route.
    locale = request.state.locale = service.resolve_locale(
        choice.get("language"), choice.get("units"), choice.get("catalog")
    )
    return locale


class CatalogChoice(Protocol):
    """A request body that may choose a catalog, and whether to allow jointed rails."""

    @property
    def catalog(self) -> str | None:
        """The catalog's name, or None for the server's default."""

    @property
    def allow_joints(self) -> bool | None:
        """Whether to allow jointed rails, or None for the server's setting."""


def create_api_router() -> APIRouter:
    """Create a router for routes of the public API, under /v1."""
    return APIRouter(prefix="/v1", route_class=LocalizedRoute)


def create_desk_router() -> APIRouter:
    """Create a router for the page's own routes, under /desk, which are left out of OpenAPI."""
    return APIRouter(prefix="/desk", include_in_schema=False, route_class=LocalizedRoute)


def get_service(request: Request) -> Service:
    """Return the `Service` of the application that received the request."""
    service: Service = request.app.state.service
    return service


def resolve_options(request: Request, body: CatalogChoice) -> dict[str, Any]:
    """Return a request's `catalog` and `allow_joints` as keyword arguments for the library.

    The server's defaults fill in whichever the request leaves out.
    """
    service = get_service(request)
    return {
        "catalog": service.get_catalog(body.catalog),
        "allow_joints": service.allows_joints(body.allow_joints),
    }


def use_document_locale(request: Request) -> AbstractContextManager[None]:
    """Return a context in which texts are rendered in the document's language and units.

    These are the brand's, unless the request names others.
    """
    service, choice = get_service(request), _get_locale_fields(request)
    brand = service.page_setup.brand
    language, units = choice.get("language") or brand.language, choice.get("units") or brand.units
    return use_locale(service.resolve_locale(language, units, choice.get("catalog")))


def json_response(model: BaseModel) -> Response:
    """Build a JSON response from a pydantic model, without FastAPI validating it again."""
    return Response(model.model_dump_json(), media_type=JSON)


def download_response(
    content: bytes, stem: str, suffix: str, warnings: Iterable[Text] = ()
) -> Response:
    """Build a response that a browser saves as a file, with any warnings in Railcode-Warning.

    `stem` must be a canonical code or a fixed word, and never the user's own text.
    """
    headers = {"Content-Disposition": f'attachment; filename="{make_file_stem(stem)}.{suffix}"'}
    if warning := _encode_header_value(" ".join(map(str, warnings))):
        headers["Railcode-Warning"] = warning
    return Response(content, headers=headers, media_type=_MEDIA_TYPES[suffix])


def _encode_header_value(text: str) -> str:
    """Percent-encode a text as UTF-8 for a header, and shorten it if it is too long."""
    encoded = ""
    for character in text.strip():
        if len(encoded) > _LONGEST_WARNING:
            return encoded + quote("…")
        encoded += quote(character, _PLAIN_IN_A_HEADER, errors="replace")
    return encoded


def describe_file_responses(*suffixes: str) -> dict[int | str, dict[str, Any]]:
    """Describe for OpenAPI a response that is a file with one of these suffixes.

    Files are made by the workers, so the route may also answer that they are busy.
    """
    binary = {"schema": {"type": "string", "format": "binary"}}
    return {200: {"content": {_MEDIA_TYPES[suffix]: binary for suffix in suffixes}}, 503: {}}


async def document_response(
    document: Document, stem: str, suffix: str, request: Request
) -> Response:
    """Render a document as HTML, or as PDF in a worker process, and return it as a download."""
    if suffix == "html":
        return download_response(await run_in_threadpool(document.html), stem, suffix)
    pdf = await get_service(request).workers.run(document.render_pdf_with_warnings)
    for warning in pdf.warnings:
        pdfa.warn(warning)
    response = download_response(pdf.content, stem, "pdf", pdf.warnings)
    response.headers["Railcode-Conformance"] = "PDF/A-3b" if pdf.is_archival else "none"
    return response
