"""The folders of grammars, catalogs, translations and templates, in a wheel or in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent

GRAMMARS = _ROOT / "grammar"
CATALOGS = _ROOT / "catalogs"
LOCALES = _ROOT / "locales"
TEMPLATES = _ROOT / "templates"
