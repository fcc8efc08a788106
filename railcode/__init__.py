"""Decode, check, size and print the order codes of SBC linear rail guides."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from railcode.catalog import load_catalog
    from railcode.checking import Result, check, decode
    from railcode.checking.field import RailCode
    from railcode.configure import alternatives, options
    from railcode.diagnostics import CatalogError, InputError, InvalidCode
    from railcode.documents import datasheet, life_summary
    from railcode.orders import check_file
    from railcode.sizing import life, select
    from railcode.spec import Spec

__version__ = "0.1.0"

__all__ = [
    "CatalogError",
    "InputError",
    "InvalidCode",
    "RailCode",
    "Result",
    "Spec",
    "alternatives",
    "check",
    "check_file",
    "datasheet",
    "decode",
    "life",
    "life_summary",
    "load_catalog",
    "options",
    "select",
]

# Each name is imported on first use, so that checking a code never loads the PDF or web stack.
_HOMES = {
    "CatalogError": "diagnostics",
    "InputError": "diagnostics",
    "InvalidCode": "diagnostics",
    "RailCode": "checking.field",
    "Result": "checking",
    "Spec": "spec",
    "alternatives": "configure",
    "check": "checking",
    "check_file": "orders",
    "datasheet": "documents",
    "decode": "checking",
    "life": "sizing",
    "life_summary": "documents",
    "load_catalog": "catalog",
    "options": "configure",
    "select": "sizing",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'railcode' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"railcode.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
