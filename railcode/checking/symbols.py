# SHIM
from railcode.checking.explanations import SymbolInWords as SymbolInWords  # noqa
from railcode.checking.explanations import get_symbol_advice as advice_on
from railcode.checking.explanations import explain_symbol as meanings_of
from railcode.checking.explanations import list_symbol_names as symbol_names

__all__ = ["SymbolInWords", "advice_on", "meanings_of", "symbol_names"]
