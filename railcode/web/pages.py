"""Rendering HTML: the sales-desk page, the API reference, and the static files that they load."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import groupby
from typing import Any

import jinja2
from fastapi import APIRouter, Request, Response
from fastapi.responses import HTMLResponse
from starlette.exceptions import HTTPException

from railcode.diagnostics import Diagnostic
from railcode.documents import fonts
from railcode.languages import closest_language
from railcode.messages import Message, Text, current_locale, joined, msg, use_locale
from railcode.messages.formatting import format_number
from railcode.messages.jinja import TEMPLATE_GLOBALS
from railcode.messages.locales import ENGLISH
from railcode.resources import TEMPLATES
from railcode.support.limits import CODE_CHARACTERS
from railcode.web.routing import get_service

_STATIC = TEMPLATES / "web" / "static"
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}

router = APIRouter(include_in_schema=False)
_ACCEPT_LANGUAGE_ITEM = re.compile(
    r"\s*([\w-]+)\s*(?:;\s*q\s*=\s*([01](?:\.[0-9]*)?)\s*)?", re.IGNORECASE
)


@cache
def _get_environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([TEMPLATES / "web", TEMPLATES / "documents"]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= TEMPLATE_GLOBALS | {"current_locale": current_locale}
    environment.filters |= {
        "number": format_number,
        "join_labels": _join_field_labels,
        "json": lambda value: json.dumps(value, ensure_ascii=False),
    }
    return environment


def _join_field_labels(fields: Iterable[str], labels: Mapping[str, Text]) -> Message:
    """Join the labels of the named pickers. `kind` is not a field, so it has its own label."""
    return joined(msg("kind of order") if name == "kind" else labels[name] for name in fields)


def render_template(name: str, request: Request, **values: Any) -> str:
    """Render a template from templates/web with these values and the server's brand."""
    brand = get_service(request).page_setup.brand
    return _get_environment().get_template(name).render(brand=brand, **values)


@router.get("/")
async def serve_page(request: Request) -> Response:
    """Serve the sales-desk page, in the language and units that the link or browser asks for."""
    service = get_service(request)
    values: dict[str, Any] = {
        "catalogs": service.catalogs.values(),
        "allow_joints": service.config.allow_joints,
    }
    default = service.get_catalog(None)
    series = dict.fromkeys(block.series for block in default.blocks)
    link, known, brand = request.query_params, service.list_languages(), service.page_setup.brand
    language = choose_page_language(
        link.get("language", ""), request.headers.get("accept-language", ""), known
    )
    units = "inch" if link.get("units") == "inch" else "mm"
    values |= {
        "languages": {name: get_native_name(name) for name in known},
        "document_language": closest_language(brand.language or language, known),
        "document_units": brand.units or units,
    }
    with use_locale(service.resolve_locale(language, units, link.get("catalog"))):
        html = render_template("page.html", request, duties=default.duties, series=series, **values)
    return HTMLResponse(html, headers={"Vary": "Accept-Language"})


@router.get("/docs")
def serve_api_reference(request: Request) -> Response:
    """Serve the API's reference page, which is rendered from the OpenAPI document."""
    return HTMLResponse(render_template("reference.html", request, openapi=request.app.openapi()))


@router.get("/static/{name}")
def serve_static_file(name: str) -> Response:
    """Serve a script, a style sheet, the icon or a font.

    The name is compared with those of the files that exist, and is never used as a path.
    """
    if name in fonts.FILES.values():
        return Response(
            fonts.read_font(name),
            headers={"Cache-Control": "max-age=604800"},
            media_type="font/ttf",
        )
    for path in _STATIC.iterdir():
        if path.name == name:
            return Response(
                path.read_bytes(),
                headers={"Cache-Control": "no-cache"},
                media_type=_MEDIA_TYPES[path.suffix],
            )
    raise HTTPException(404, str(msg("no such file")))


def choose_page_language(in_link: str, accept_language: str, known: list[str]) -> str:
    """Choose the page's language: the link's, or else the browser's favourite, or else English."""
    parts = filter(None, map(_ACCEPT_LANGUAGE_ITEM.fullmatch, accept_language.split(",")))
    weights = {part[1]: float(part[2] or 1) for part in parts}
    preferred = sorted((tag for tag in weights if weights[tag]), key=lambda tag: -weights[tag])
    return next(
        filter(None, (closest_language(tag, known) for tag in (in_link, *preferred))), ENGLISH
    )


def get_native_name(language: str) -> str:
    """Return a language's name in that language, so that its speakers can find it in a list."""
    from babel import Locale, UnknownLocaleError  # noqa: PLC0415 - the API in English needs none

    try:
        name = Locale.parse(language).display_name or language
    except (UnknownLocaleError, ValueError):
        return language
    return name[:1].upper() + name[1:]


def split_by_severity(text: str, diagnostics: Sequence[Diagnostic]) -> list[tuple[str, str]]:
    """Split a code into runs for underlining, each with the severity covering it, or with none."""

    def severity_at(index: int) -> str:
        covering = (d for d in diagnostics if d.span and d.span[0] <= index < d.span[1])
        return next((d.severity for d in covering if d.severity != "note"), "")

    runs = groupby(enumerate(text[: 2 * CODE_CHARACTERS]), key=lambda each: severity_at(each[0]))
    return [("".join(character for _, character in run), severity) for severity, run in runs]
