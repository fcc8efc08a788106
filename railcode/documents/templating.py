"""Fills the documents' Jinja templates, preferring a seller's own to the packaged ones.

Templates run in Jinja's sandbox, and their values are always escaped.
"""

import difflib
import re
import traceback
from functools import lru_cache
from pathlib import Path
from typing import Any

import jinja2
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup, escape

from railcode.diagnostics import InputError
from railcode.documents.life_notation import format_plain_number, format_without_unit
from railcode.messages import joined, msg
from railcode.messages.formatting import format_number
from railcode.messages.jinja import TEMPLATE_GLOBALS
from railcode.resources import TEMPLATES
from railcode.sizing.result_text import format_amount, format_capped

_PACKAGED = TEMPLATES / "documents"
_SUFFIXES = (".html", ".css", ".svg")

_COUNTER_MARK = "\0"


@lru_cache(maxsize=8)
def _create_environment(overrides: Path | None) -> jinja2.Environment:
    """Create the Jinja environment that looks in the folder `overrides` first, if one is given."""
    packaged = jinja2.FileSystemLoader(_PACKAGED)
    loaders = [packaged, jinja2.PrefixLoader({"railcode": packaged})]
    if overrides is not None:
        _check_folder(overrides, packaged.list_templates())
        loaders.insert(0, jinja2.FileSystemLoader(overrides, encoding="utf-8-sig"))
    environment = SandboxedEnvironment(
        loader=jinja2.ChoiceLoader(loaders),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= TEMPLATE_GLOBALS | {
        "capped": format_capped,
        "rounded": format_without_unit,
    }
    environment.filters |= {
        "number": format_number,
        "figure": format_plain_number,
        "amount": format_amount,
        "raised": _superscript_exponents,
    }
    return environment


def _superscript_exponents(formula: str) -> Markup:
    """Escape a formula for HTML, and turn each ^{...} into a superscript."""
    return Markup(re.sub(r"\^\{(.*?)\}", r"<sup>\1</sup>", str(escape(formula))))  # noqa: S704 - escaped


def _check_folder(folder: Path, known: list[str]) -> None:
    """Raise InputError if the folder is missing, or if its templates seem to be misnamed."""
    if not folder.is_dir():
        raise InputError(msg("the template folder {folder} does not exist", folder=folder))
    names = sorted(path.name for path in folder.iterdir() if path.suffix in _SUFFIXES)
    for name in set(names) - set(known):
        if close := difflib.get_close_matches(name, known, n=1, cutoff=0.85):
            raise InputError(
                msg(
                    "{file} overrides nothing; did you mean {name}?",
                    file=folder / name,
                    name=close[0],
                )
            )
    if names and not set(names) & set(known):
        raise InputError(
            msg(
                "nothing in {folder} overrides a template; they are {names}",
                folder=folder,
                names=joined(known),
            )
        )


def fill_template(name: str, overrides: Path | None = None, **values: Any) -> str:
    """Fill the template `name` with `values`, taking it from the folder `overrides` if there.

    An error in a seller's template is raised as an InputError that names its file and line.
    """
    environment = _create_environment(overrides)
    try:
        return environment.get_template(name).render(**values)
    except jinja2.TemplateSyntaxError as error:
        raise InputError(f"{error.filename}:{error.lineno}: {error.message}") from error
    except Exception as error:
        if overrides is None:
            raise
        frames = [
            f for f in traceback.extract_tb(error.__traceback__) if f.filename.endswith(_SUFFIXES)
        ]
        where = f"{frames[-1].filename}:{frames[-1].lineno}" if frames else overrides
        raise InputError(f"{where}: {error}") from error


def write_page_number_css() -> Markup:
    """Return "Page 1 of 2" in the current language, as a value for the CSS property `content`.

    Only the style sheet can count pages, so CSS counters stand where the language puts the numbers.
    """
    page, pages = (f"{_COUNTER_MARK}{name}{_COUNTER_MARK}" for name in ("page", "pages"))
    parts = str(msg("Page {page} of {pages}", page=page, pages=pages)).split(_COUNTER_MARK)
    values = (
        f"counter({part})" if index % 2 else _quote_css_string(part)
        for index, part in enumerate(parts)
        if part
    )
    return Markup(" ".join(values))  # noqa: S704 - escaped for CSS, where HTML's escapes would show


def _quote_css_string(text: str) -> str:
    """Quote text so that nothing in it can end the CSS string, or the <style> element around it."""
    escaped = (c if c.isalnum() or c == " " else f"\\{ord(c):x} " for c in text)
    return f'"{"".join(escaped)}"'
