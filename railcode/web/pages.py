"""The page itself, the API's reference page, and the files that they load."""

import json
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

import jinja2
from fastapi import APIRouter, Request, Response
from fastapi.responses import HTMLResponse
from starlette.exceptions import HTTPException

from railcode.documents import fonts
from railcode.languages import closest_language
from railcode.messages import Message, Text, current_locale, joined, msg, using
from railcode.messages.formatting import number
from railcode.messages.jinja import TEMPLATE_GLOBALS
from railcode.resources import TEMPLATES
from railcode.web.page_languages import own_name, page_language
from railcode.web.routing import service_of

_STATIC = TEMPLATES / "web" / "static"
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}

router = APIRouter(include_in_schema=False)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([TEMPLATES / "web", TEMPLATES / "documents"]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= TEMPLATE_GLOBALS | {"current_locale": current_locale}
    environment.filters |= {
        "number": number,
        "labelled": _labelled,
        "json": lambda value: json.dumps(value, ensure_ascii=False),
    }
    return environment


def _labelled(fields: Iterable[str], labels: Mapping[str, Text]) -> Message:
    """The names of pickers, in a row. That of the kind is no field of a code."""
    return joined(msg("kind of order") if name == "kind" else labels[name] for name in fields)


def rendered(name: str, request: Request, **values: Any) -> str:
    brand = service_of(request).page_setup.brand
    return _environment().get_template(name).render(brand=brand, **values)


@router.get("/")
async def page(request: Request) -> Response:
    service = service_of(request)
    values: dict[str, Any] = {
        "catalogs": service.catalogs.values(),
        "allow_joints": service.config.allow_joints,
    }
    default = service.catalog(None)
    series = dict.fromkeys(block.series for block in default.blocks)
    link, known, brand = request.query_params, service.languages(), service.page_setup.brand
    language = page_language(
        link.get("language", ""), request.headers.get("accept-language", ""), known
    )
    units = "inch" if link.get("units") == "inch" else "mm"
    values |= {
        "languages": {name: own_name(name) for name in known},
        "document_language": closest_language(brand.language or language, known),
        "document_units": brand.units or units,
    }
    with using(service.locale(language, units, link.get("catalog"))):
        html = rendered("page.html", request, duties=default.duties, series=series, **values)
    return HTMLResponse(html, headers={"Vary": "Accept-Language"})


@router.get("/docs")
def reference(request: Request) -> Response:
    return HTMLResponse(rendered("reference.html", request, openapi=request.app.openapi()))


@router.get("/static/{name}")
def static(name: str) -> Response:
    """Only the names that are there are served, so no path can be made up."""
    if name in fonts.FILES.values():
        return Response(
            fonts.font_bytes(name),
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
