"""Building the ASGI application from its routes, middleware and error handlers."""

import os
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager
from functools import cache

from railcode import __version__
from railcode.support.missing_packages import explain_missing_packages

with explain_missing_packages():  # for an ASGI server that imports this module itself
    import python_multipart  # noqa: F401 - FastAPI needs it for uploads, but imports it late
    from fastapi import FastAPI
    from starlette.middleware import Middleware
    from starlette.middleware.cors import CORSMiddleware

    from railcode.checking import check
    from railcode.web import openapi, pages, problems, routes
    from railcode.web.bodies import Health
    from railcode.web.config import API_KEY_VARIABLE, ServerConfig, Service
    from railcode.web.middleware import AllowedHosts, Guard, HeadAsGet, RootPath

_CORS_EXPOSED_HEADERS = (
    "Content-Disposition",
    "Retry-After",
    "Railcode-Warning",
    "Railcode-Conformance",
    "Railcode-Draft",
)


def create_app(config: ServerConfig | None = None, api_key: str | None = None) -> FastAPI:
    """Create the FastAPI application. A missing config or API key is read from the environment."""
    service = Service.load(config or ServerConfig.from_environment())
    api_key = api_key or os.environ.get(API_KEY_VARIABLE, "").strip() or None

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        for catalog in service.catalogs.values():
            check("SBG-", catalog).model_dump_json()  # builds the parser before a user waits for it
        yield
        service.workers.close(wait=True)

    app = FastAPI(
        title="railcode",
        version=__version__,
        description="Check, decode, size and print the order codes of SBC linear rail guides.",
        docs_url=None,  # FastAPI's own pages load scripts from the internet
        redoc_url=None,
        redirect_slashes=False,
        lifespan=lifespan,
        middleware=list(_list_middleware(service.config, api_key)),
        generate_unique_id_function=lambda route: route.name,
        exception_handlers=dict.fromkeys(problems.HANDLED_ERRORS, problems.handle_error),
    )
    app.add_exception_handler(ModuleNotFoundError, problems.handle_missing_package)
    app.state.service = service
    for router in (*routes.list_routers(), pages.router):
        app.include_router(router)

    @app.get("/healthz")
    async def health() -> Health:
        """Answer once the server is ready."""
        return Health(status="ok", version=__version__)

    @cache
    def build_openapi() -> dict[str, object]:
        return openapi.build_document(app, service, has_key=api_key is not None)

    app.openapi = build_openapi  # type: ignore[method-assign]
    return app


def _list_middleware(config: ServerConfig, api_key: str | None) -> Iterator[Middleware]:
    """Yield the middleware that the config calls for, outermost first.

    CORS comes before the guard, because a browser's preflight request carries no API key.
    """
    if config.allowed_hosts:
        yield Middleware(AllowedHosts, hosts=config.allowed_hosts)
    if config.cors_origins:
        yield Middleware(
            CORSMiddleware,
            allow_origins=config.cors_origins,
            allow_methods=("GET", "HEAD", "POST"),
            allow_headers=("Authorization", "Content-Type", "X-API-Key"),
            expose_headers=_CORS_EXPOSED_HEADERS,
        )
    if config.root_path:
        yield Middleware(RootPath, prefix=config.root_path)
    yield Middleware(HeadAsGet)
    yield Middleware(Guard, api_key=api_key, upload_paths=routes.list_upload_paths())
