"""Report a code whose model is not in the catalog, or that names another product altogether."""

import re

from railcode import diagnostics as ids
from railcode.catalog import Catalog, per_catalog, rows
from railcode.diagnostics import Finding, Span
from railcode.fields import OrderCode
from railcode.messages import Message, Text, all_of, any_of, catalog_text, joined, msg
from railcode.rules.rulebook import Rulebook, split_accessory_model
from railcode.syntax.spelling import list_typed_indexes, normalize_text, to_typed_span


def report_unknown_model(code: OrderCode, rulebook: Rulebook) -> Finding:
    """Report that the catalog lacks a code's model, and say what it has instead."""
    catalog = rulebook.catalog
    if code.kind == "accessory":
        models = [m for m in rulebook.accessories if m.startswith(code.series)]
        if code.size is None or not models:
            return _report_absent(code.model, catalog, msg("it fits none of that catalog's rails"))
        same_size = [m for m in models if split_accessory_model(m)[1] == code.size]
        return _report_absent(
            code.model, catalog, msg("it has {models}", models=all_of(same_size or models))
        )
    if code.kind == "rail":
        series = catalog.rail_series(code.series)
        sizes = [rail.size for rail in catalog.rails if rail.series == series]
        return _report_absent(
            msg("{rail} rail", rail=code.model), catalog, _describe_sizes(series, sizes, catalog)
        )
    types = list_block_types(code, catalog)
    if not types:
        sizes = [block.size for block in catalog.blocks if block.series == code.series]
        return _report_absent(code.model, catalog, _describe_sizes(code.series, sizes, catalog))
    name = code._replace(block_type=None).model
    if types == [None]:
        return _report_absent(
            code.model, catalog, msg("{model} is ordered with no block type", model=name)
        )
    if code.block_type is None:
        message = msg(
            "the block type ({types}) is missing after {model}", types=joined(types), model=name
        )
        return Finding(ids.INCOMPLETE_CODE, "error", "model", message)
    return _report_absent(
        code.model, catalog, msg("{model} is made as {types}", model=name, types=any_of(types))
    )


def list_block_types(code: OrderCode, catalog: Catalog) -> list[str | None]:
    """List the block types that exist in a code's series and size. None is a block with no type."""
    return _index_block_types(catalog).get((code.series, code.size), [])


@per_catalog
def _index_block_types(catalog: Catalog) -> dict[tuple[str, int | None], list[str | None]]:
    index: dict[tuple[str, int | None], list[str | None]] = {}
    for block in catalog.blocks:
        index.setdefault((block.series, block.size), []).append(block.block_type)
    return index


def _describe_sizes(series: str, sizes: list[int], catalog: Catalog) -> Message:
    """Say which sizes a series is made in or, if there are none, which series exist."""
    if sizes:
        made = all_of(f"{size:02d}" for size in sorted(set(sizes)))
        return msg("{series} is made in sizes {sizes}", series=series, sizes=made)
    return msg("it has {models}", models=all_of(dict.fromkeys(b.series for b in catalog.blocks)))


def _report_absent(name: Text, catalog: Catalog, instead: Message) -> Finding:
    """Create the `unknown-model` error from the missing model's name and what exists instead."""
    absent = msg("the {catalog} catalog has no {model}", catalog=catalog.name, model=name)
    message = joined([absent, instead], "; ")
    return Finding(ids.UNKNOWN_MODEL, "error", "model", message)


def find_other_product(
    text: str, catalog: Catalog, *, is_rail: bool | None = None
) -> tuple[rows.OtherProduct, Span] | None:
    """Return the other product whose number the text starts with, and its span, or None.

    `is_rail=True` looks only for other makers' rail guides, and False only for the rest.
    """
    plain_text = normalize_text(text)
    for product, pattern in _compile_product_patterns(catalog):
        if is_rail in (None, product.is_rail) and (match := pattern.match(plain_text)):
            return product, to_typed_span(match.span(1), list_typed_indexes(text))
    return None


def report_other_product(product: rows.OtherProduct, span: Span, catalog: Catalog) -> Finding:
    """Report that a text names this other product."""
    values = {
        "other": catalog_text(product.description),
        "ours": catalog_text(catalog.facts.product),
    }
    message = msg("this looks like {other}, not {ours}", **values)
    return Finding(ids.OTHER_PRODUCT, "error", "", message, span=span)


@per_catalog
def _compile_product_patterns(catalog: Catalog) -> list[tuple[rows.OtherProduct, re.Pattern[str]]]:
    """Compile, for each other product, a pattern that matches the start of its numbers."""
    patterns = []
    named = {
        catalog.facts.maker.upper(),
        *(row.maker for row in catalog.other_products if row.maker),
    }
    makers = "|".join(map(re.escape, sorted(named)))
    for product in catalog.other_products:
        prefixes = "|".join(map(re.escape, product.prefixes)) or "(?!)"
        names = "|".join(map(re.escape, product.names)) or "(?!)"
        # A maker's name, or a count of blocks, may come first.
        lead = rf"\s*(?:(?:{makers})[-\s]*)?"
        variant = "" if product.is_rail else "(?:-[A-Z]{1,2})?"  # SBF-L20
        name = rf"[0-9]?(?:{prefixes}){variant}[-\s]?[0-9]+|{names}"
        patterns.append((product, re.compile(rf"{lead}({name})")))
    return patterns
