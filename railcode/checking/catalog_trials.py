"""Find the mistakes in a catalog that show only when it is used to check codes."""

from collections.abc import Iterator
from typing import Any, get_args

from pydantic import BaseModel

from railcode.catalog import Catalog
from railcode.checking.result import check
from railcode.fields import FIELDS_OF_KIND, ROMAN_NUMERALS, OrderCode
from railcode.messages import msg, with_suggestion
from railcode.rules import Rulebook, get_rulebook
from railcode.spec import Spec
from railcode.syntax import read_code


def run_catalog_trials(catalog: Catalog) -> list[str]:
    """Return a message for each ambiguous symbol, wrong example and unknown figure path."""
    return [
        *_find_misread_codes(get_rulebook(catalog)),
        *_find_wrong_examples(catalog),
        *_find_wrong_figure_paths(catalog),
    ]


def _find_misread_codes(rulebook: Rulebook) -> Iterator[str]:
    """Yield a message for each sample code whose text does not parse back to the same fields."""
    for place, code in _generate_sample_codes(rulebook):
        if not rulebook.reads_back(code):
            reading = read_code(code.canonical, rulebook.vocabulary)
            cause = msg("{code} does not read back as it is written", code=code.canonical)
            yield "; ".join([f"{place}: {cause}", *(str(f.message) for f in reading.faults[:1])])


def _generate_sample_codes(rulebook: Rulebook) -> Iterator[tuple[str, OrderCode]]:
    """Yield a code for each model, and for each symbol in each kind of code that can have it.

    Each comes with the place in the catalog to name if it fails.
    """
    catalog = rulebook.catalog
    usual: dict[str, Any] = {
        "count": 2,
        "preload": rulebook.usual_preloads[0],
        "length_mm": 1000,
        "rails": 1,
    }
    assemblies = {
        catalog.blocks.place_of(block): OrderCode(
            "assembly",
            block.series,
            block.size,
            block.block_type,
            accuracy=rulebook.plain_grade,
            **usual,
        )
        for block in catalog.blocks
    }
    yield from assemblies.items()
    assembly = next(iter(assemblies.values()))
    yield catalog.name, assembly.extract_part("rail")
    for rails in range(2, len(ROMAN_NUMERALS) + 1):
        yield catalog.name, assembly._replace(rails=rails)
    for row in catalog.symbols:
        code = assembly.with_field(row.field, row.symbol)
        part = code.extract_part("block" if row.field in FIELDS_OF_KIND["block"] else "rail")
        yield from ((catalog.symbols.place_of(row), each) for each in (code, part))


def _find_wrong_examples(catalog: Catalog) -> Iterator[str]:
    """Yield a message for each explanation whose `passes` or `fails` example does not do so.

    Inherited examples are skipped, because they may name a model that this catalog leaves out.
    """
    for rule, explanation in catalog.explanations.items():
        if catalog.base and catalog.base.explanations.get(rule) == explanation:
            continue
        for key, code in (("passes", explanation.passes), ("fails", explanation.fails)):
            if code is None:
                continue
            result = check(code, catalog, allow_joints=explanation.allow_joints)
            is_reported = any(diagnostic.rule == rule for diagnostic in result.diagnostics)
            place = f"{catalog.name}: explain.{rule}.{key}"
            if key == "fails" and not is_reported:
                cause = msg("{code} does not break it", code=code)
                yield f"{place}: {cause}"
            elif key == "passes" and (is_reported or not result.valid):
                cause = msg("{code} does not pass", code=code)
                yield f"{place}: {cause}"


def _find_wrong_figure_paths(catalog: Catalog) -> Iterator[str]:
    """Yield a message for each path in a misprint's `figures` that no spec has."""
    known = set(Spec.model_fields) | {
        f"{section}.{figure}"
        for section, field in Spec.model_fields.items()
        for model in get_args(field.annotation)
        if isinstance(model, type) and issubclass(model, BaseModel)
        for figure in model.model_fields
    }
    for name, misprint in catalog.misprints.items():
        for path in misprint.figures:
            if path not in known:
                cause = with_suggestion(
                    msg("a spec has no figure '{path}'", path=path), path, known
                )
                yield f"{catalog.name}: misprints.{name}.figures: {cause}"
