"""Decode, check, size and print the order codes of SBC linear rail guides.

The names in `__all__` are the public interface. A code is parsed by `syntax`, judged by `rules`
against a `catalog`, and turned into a `spec` of figures; the other packages build on that. Start
with `check` in `railcode.checking`.
"""

from collections.abc import Callable
from functools import wraps
from importlib import import_module
from types import FunctionType
from typing import TYPE_CHECKING, Any

from railcode.support.missing_packages import explain_missing_packages

if TYPE_CHECKING:
    from railcode.cad_files import cad as cad
    from railcode.catalog import Catalog as Catalog, load_catalog as load_catalog
    from railcode.checking import Result as Result, check as check, decode as decode
    from railcode.checking.pydantic_type import RailCode as RailCode
    from railcode.configurator import (
        Accessories as Accessories,
        Options as Options,
        accessories as accessories,
        options as options,
    )
    from railcode.configurator.accessory_list import Accessory as Accessory
    from railcode.configurator.choices import Choice as Choice
    from railcode.cutting import CutPlan as CutPlan, StockBar as StockBar, cut as cut
    from railcode.cutting.plan import CutBar as CutBar, CutPiece as CutPiece, NotCut as NotCut
    from railcode.diagnostics import (
        CatalogError as CatalogError,
        Diagnostic as Diagnostic,
        InputError as InputError,
        InvalidCode as InvalidCode,
        RailcodeError as RailcodeError,
        ReviewReason as ReviewReason,
    )
    from railcode.documents import datasheet as datasheet, life_summary as life_summary
    from railcode.documents.replacement import replacement_sheet as replacement_sheet
    from railcode.enquiries import (
        Enquiry as Enquiry,
        EnquiryLine as EnquiryLine,
        PriceList as PriceList,
        Quotation as Quotation,
        load_prices as load_prices,
        quote as quote,
    )
    from railcode.enquiries.quotation import QuotedLine as QuotedLine
    from railcode.orders import (
        FoundCode as FoundCode,
        OrderCheck as OrderCheck,
        check_file as check_file,
        check_text as check_text,
    )
    from railcode.orders.line_check import (
        LineCheck as LineCheck,
        LineCode as LineCode,
        LineProblem as LineProblem,
        check_line as check_line,
    )
    from railcode.orders.results import (
        Location as Location,
        PassedOver as PassedOver,
        Summary as Summary,
        UnreadPart as UnreadPart,
    )
    from railcode.orders.totals import Total as Total
    from railcode.quote_files import quotation_file as quotation_file
    from railcode.replacements import (
        Alternatives as Alternatives,
        Comparison as Comparison,
        Identification as Identification,
        alternatives as alternatives,
        compare as compare,
        identify as identify,
    )
    from railcode.replacements.comparison import Contrast as Contrast
    from railcode.replacements.identification import Match as Match
    from railcode.replacements.offers import Alternative as Alternative, Difference as Difference
    from railcode.saw_sheets import saw_sheet as saw_sheet
    from railcode.sizing import Life as Life, Selection as Selection, life as life, select as select
    from railcode.sizing.axis import Axis as Axis
    from railcode.sizing.selection_models import Candidate as Candidate
    from railcode.spec import Segment as Segment, Spec as Spec
    from railcode.spec.original import GuideFigures as GuideFigures, Original as Original

__version__ = "0.1.0"

# Each name is imported on first use, so that checking a code never loads the PDF or web stack.
_NAMES_BY_MODULE = {
    "cad_files": ("cad",),
    "catalog": ("Catalog", "load_catalog"),
    "checking": ("Result", "check", "decode"),
    "checking.pydantic_type": ("RailCode",),
    "configurator": ("Accessories", "Options", "accessories", "options"),
    "configurator.accessory_list": ("Accessory",),
    "configurator.choices": ("Choice",),
    "replacements": (
        "Alternatives",
        "Comparison",
        "Identification",
        "alternatives",
        "compare",
        "identify",
    ),
    "replacements.comparison": ("Contrast",),
    "replacements.identification": ("Match",),
    "replacements.offers": ("Alternative", "Difference"),
    "cutting": ("CutPlan", "StockBar", "cut"),
    "cutting.plan": ("CutBar", "CutPiece", "NotCut"),
    "diagnostics": (
        "CatalogError",
        "Diagnostic",
        "InputError",
        "InvalidCode",
        "RailcodeError",
        "ReviewReason",
    ),
    "documents": ("datasheet", "life_summary"),
    "documents.replacement": ("replacement_sheet",),
    "enquiries": ("Enquiry", "EnquiryLine", "PriceList", "Quotation", "load_prices", "quote"),
    "enquiries.quotation": ("QuotedLine",),
    "orders": ("FoundCode", "OrderCheck", "check_file", "check_text"),
    "orders.line_check": ("LineCheck", "LineCode", "LineProblem", "check_line"),
    "orders.results": ("Location", "PassedOver", "Summary", "UnreadPart"),
    "orders.totals": ("Total",),
    "quote_files": ("quotation_file",),
    "saw_sheets": ("saw_sheet",),
    "sizing": ("Life", "Selection", "life", "select"),
    "sizing.axis": ("Axis",),
    "sizing.selection_models": ("Candidate",),
    "spec": ("Segment", "Spec"),
    "spec.original": ("GuideFigures", "Original"),
}
_MODULE_BY_NAME = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names}

__all__ = sorted(_MODULE_BY_NAME)


def __getattr__(name: str) -> Any:
    """Import a public name from its module the first time that it is used."""
    if name not in _MODULE_BY_NAME:
        raise AttributeError(f"module 'railcode' has no attribute {name!r}")
    with explain_missing_packages():
        value = getattr(import_module(f"railcode.{_MODULE_BY_NAME[name]}"), name)
    if isinstance(value, FunctionType):
        value = _wrap_public_function(value)
    return globals().setdefault(name, value)  # two threads must get the same wrapper


def _wrap_public_function(function: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a function so that a package which it needs and lacks is named in a RailcodeError."""

    @wraps(function)
    def call(*args: Any, **kwargs: Any) -> Any:
        try:
            return function(*args, **kwargs)
        except ModuleNotFoundError:
            with explain_missing_packages():  # entered only now, to keep `check` fast
                raise

    call.__module__ = __name__  # where pickle must look for the wrapper
    return call


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
