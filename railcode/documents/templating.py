"""Jinja for documents: escaping always on, and a seller's templates before the packaged ones."""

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
from railcode.documents.rounding import figure, rounded
from railcode.messages import joined, msg
from railcode.messages.formatting import number
from railcode.messages.jinja import TEMPLATE_GLOBALS
from railcode.resources import TEMPLATES
from railcode.sizing.readable import capped
from railcode.sizing.verdict import amount

_PACKAGED = TEMPLATES / "documents"
_SUFFIXES = (".html", ".css", ".svg")


@lru_cache(maxsize=8)
def _environment(overrides: Path | None) -> jinja2.Environment:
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
    environment.globals |= TEMPLATE_GLOBALS | {"capped": capped, "rounded": rounded}
    environment.filters |= {"number": number, "figure": figure, "amount": amount, "raised": _raised}
    return environment


def _raised(formula: str) -> Markup:
    return Markup(re.sub(r"\^\{(.*?)\}", r"<sup>\1</sup>", str(escape(formula))))  # noqa: S704 - escaped


def _check_folder(folder: Path, known: list[str]) -> None:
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


def fill(name: str, overrides: Path | None = None, **values: Any) -> str:
    environment = _environment(overrides)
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
