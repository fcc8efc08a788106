"""The routes, with one module for each subject. Read `codes.py` first.

A module's `api` router is under /v1/, and is public: a function's name there is its operation id,
and its docstring is its description in OpenAPI. A `desk` router is under /desk/, serves only the
page, and may change.
"""

import pkgutil
from importlib import import_module

from fastapi import APIRouter, params
from fastapi.routing import APIRoute


def list_routers() -> list[APIRouter]:
    """Return the `api` and `desk` routers of every module in this package."""
    modules = [import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__)]
    return [vars(each)[name] for name in ("api", "desk") for each in modules if name in vars(each)]


def list_upload_paths() -> set[str]:
    """Return the paths of the routes that take a file, and so may have a larger body."""
    return {
        route.path
        for router in list_routers()
        for route in router.routes
        if isinstance(route, APIRoute)
        and route.body_field
        and isinstance(route.body_field.field_info, params.File)
    }
