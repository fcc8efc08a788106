"""Calls that between them draw most of railcode's texts, for the tests of languages and units."""

from functools import partial

import railcode
from railcode.checking.explanations import explain_rules
from support import DATA, EXAMPLES, FULL

ORDER = """Item;Qty
SBG25FL-K1;4
SBG15FL-K3;2
SBG25FL-K1;
HGW25CC;1
SBG25-4000L;2
SBG25FL-2-K1-;1
xxx;1
"""
AXES = sorted((EXAMPLES / "axes").glob("*.toml"))
FOREIGN = [
    *("HGH20CA2R1000ZAH", "HGW25CC", "HSR25LA2SSC1+1200LP-II", "MGN12H", "HGR20R1000C"),
    *("LWH25C2R840T1H", "MSA25A2SSFC+R1200-20/40P", "HGW25CC QQ7", "HGH27CA", "RGW25CC"),
]
# The fields of results that hold text for people. Every other is the same in any language.
TEXT_FIELDS = {
    *("message", "description", "label", "meaning", "advice", "summary", "remark", "remarks"),
    "headline",
    *("text", "texts", "assumptions", "name", "reason", "conflict", "change", "changes"),
    *(
        "conditions",
        "notes",
        "warnings",
        "verdict",
        "phase",
        "catalog_title",
        "document",
        "edition",
    ),
    *("material", "grease", "oil", "block_reference_face", "rail_reference_face"),
}


def codes():
    """Each rule's failing example, the corpus of codes, and other makers' numbers."""
    examples = [rule.fails for rule in explain_rules(railcode.load_catalog("sbc")) if rule.fails]
    lines = (DATA / "codes.tsv").read_text("utf-8").splitlines()
    corpus = [line.split("\t")[0] for line in lines[1:]]
    return [FULL, "SBG25FL", "", "SBG", "SBG25FL-K1-K2", *examples, *corpus, *FOREIGN]


def _order(**locale):
    found = railcode.check_text(ORDER, **locale)
    return [*found, *found.totals, found.summary]


def _each(function, arguments, **locale):
    return [function(each, **locale) for each in arguments]


def _lives(**locale):
    return [railcode.life(axis=axis, **locale) for axis in AXES] + [
        railcode.life("SBG25FL", axis=axis, **locale) for axis in sorted(DATA.glob("axes/*.toml"))
    ]


def _identified(**locale):
    measured = [{"height": 36, "width": 70}, {"holes": "45x57", "length": 90}, {"height": 300}]
    return [railcode.identify(**each, **locale) for each in measured]


def _selected(**locale):
    keys = {"load": 5000, "life_km": 20000, "series": "SBG"}
    return [railcode.select(None, **keys, **each, **locale) for each in ({}, {"max_height_mm": 20})]


# Each takes `language` and `units`, and gives a list of results.
QUESTIONS = {
    "check": lambda **locale: _each(railcode.check, codes(), **locale),
    "decode": partial(_each, railcode.decode, [FULL, "SBM12-K1", "SBI25-820L", "RC25"]),
    "check_text": _order,
    "options": partial(_each, railcode.options, [{"size": 15}, {"size": 15, "preload": "K3"}]),
    "alternatives": partial(_each, railcode.alternatives, [FULL, "SBG15FL-K1", *FOREIGN[:8]]),
    "identify": _identified,
    "compare": partial(_each, railcode.compare, [[FULL, "SBI25FL", "HGW25CC", "SBG25-820L"]]),
    "accessories": partial(
        _each, partial(railcode.accessories, stroke=600), [FULL, "SBG25FL-2-K1-820-N", "SBM12-K1"]
    ),
    "life": _lives,
    "select": _selected,
}


def is_text(path, value):
    is_id = path.endswith(("duty.name", "review.reason"))
    return isinstance(value, str) and path.split(".")[-1] in TEXT_FIELDS and not is_id


def leaves(value, path=""):
    """Each plain value of some JSON with its path, such as diagnostics.message."""
    if isinstance(value, dict):
        for key, each in value.items():
            yield from leaves(each, f"{path}.{key}".lstrip("."))
    elif isinstance(value, list):
        for each in value:
            yield from leaves(each, path)
    else:
        yield path, value


def answers(name, **locale):
    return list(leaves([each.model_dump(mode="json") for each in QUESTIONS[name](**locale)]))
