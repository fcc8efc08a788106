"""What differs between codes, in their segments and in their figures."""

from collections.abc import Iterator, Sequence
from typing import Literal

from railcode.catalog import CatalogLike
from railcode.checking import Examination, examine
from railcode.diagnostics import Frozen, InputError, Worded
from railcode.fields import FIELDS
from railcode.languages import localized
from railcode.makers.differences import rounded_ratio
from railcode.makers.figures import life_ratio
from railcode.messages import Message, Text, all_of, joined, msg, plural
from railcode.messages.formatting import printable
from railcode.messages.quantities import Number
from railcode.replacements import traits
from railcode.replacements.traits import Trait, Value
from railcode.support.limits import CODES_COMPARED

_ABSENT = "–"


class Contrast(Frozen):
    """One segment or figure that differs, with a value and a text for each code.

    A segment's `field` is that of a code, and a figure's is named as in a spec. A value is null
    where a code has no such segment, or the figure is not known.
    """

    field: str
    kind: Literal["segment", "figure"]
    label: Worded
    values: tuple[Value, ...]
    texts: tuple[Worded, ...]


class Comparison(Frozen):
    """`codes` are canonical, or another maker's as typed.

    `is_complete` is false if part of a number was not understood, or it has no figures.
    """

    codes: tuple[str, ...]
    catalog: str
    differences: tuple[Contrast, ...]
    is_complete: bool
    summary: Worded
    notes: tuple[Worded, ...]


def compare(
    *codes: str | Sequence[str],
    catalog: CatalogLike = "sbc",
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> Comparison:
    """Say what differs between two or more codes.

    Args:
        *codes: Valid codes, bare models or other makers' numbers, one by one or as a list.
        catalog: A packaged catalog's name, a path, or a `Catalog`.
        allow_joints: Accept a rail that must be butt-jointed from pieces.
        language: That of the texts, such as `"de"`. Keys, ids and numbers never change.
        units: `"mm"` or `"inch"`, for the figures inside those texts.

    Returns:
        The segments and then the figures that differ, each with a value for each code.

    Raises:
        InvalidCode: A code breaks a rule, or its maker has no such model.
        InputError: There are fewer than two codes, or too many.

    Example:
        >>> first = compare("SBG25FL-K1", "sbg 25 fl k2").differences[0]
        >>> first.field, first.values
        ('preload', ('K1', 'K2'))
    """
    with localized(language, units, catalog):
        texts = [text for each in codes for text in ([each] if isinstance(each, str) else each)]
        if not 1 < len(texts) <= CODES_COMPARED:
            told = {"most": CODES_COMPARED, "given": len(texts)}
            raise InputError(msg("give 2 to {most} codes to compare, not {given}", **told))
        return comparison_of([examine(text, catalog, allow_joints=allow_joints) for text in texts])


def is_comparable(examined: Examination) -> bool:
    guide = examined.foreign
    return guide.kind != "unknown-model" if guide else examined.spec is not None


def comparison_of(examined: Sequence[Examination]) -> Comparison:
    names = [_name(each) for each in examined]
    segments = _contrasts("segment", [traits.segments(each) for each in examined])
    figures = _contrasts(
        "figure", [_life(each, examined[0]) | traits.figures(each) for each in examined]
    )
    doubts = [doubt for each in zip(examined, names, strict=True) for doubt in _doubts(*each)]
    differing = {each.field for each in figures}
    sources = [n for each in zip(examined, names, strict=True) for n in _sources(*each, differing)]
    return Comparison(
        codes=tuple(names),
        catalog=examined[0].review.rulebook.catalog.name,
        differences=(*segments, *figures),
        is_complete=not doubts,
        summary=_summary(len(segments), len(figures), is_complete=not doubts),
        notes=tuple(dict.fromkeys(map(str, [*doubts, *sources]))),
    )


def _name(examined: Examination) -> str:
    if examined.foreign and is_comparable(examined):
        return printable(" ".join(examined.review.reading.text.split()))
    return examined.accepted().code


def _life(examined: Examination, first: Examination) -> dict[str, Trait]:
    """Ratings on different distances cannot be set side by side, but lives can."""
    old, new = traits.guide_figures(first), traits.guide_figures(examined)
    if old is None or new is None:
        return {}
    old_series, new_series = (
        e.review.code.series if e.review.code else "" for e in (first, examined)
    )
    ratio = life_ratio(old, old_series, new, new_series, examined.review.rulebook.catalog)
    text = msg("× {ratio}", ratio=Number(rounded_ratio(round(ratio, 9))))
    return {"life_ratio": Trait(msg("life under the same load"), round(ratio, 3), text)}


def _contrasts(kind: Literal["segment", "figure"], codes: list[dict[str, Trait]]) -> list[Contrast]:
    """A segment that one code lacks differs. A figure must be known of two to differ."""
    order = ("maker", "kind", *FIELDS, "life_ratio", *traits.FIGURES)
    found = []
    for field in dict.fromkeys([*order, *(name for code in codes for name in code)]):
        row = [code.get(field) for code in codes]
        known = [trait for trait in row if trait]
        values = tuple(trait.value if trait else None for trait in row)
        if len(set(values if kind == "segment" else (trait.value for trait in known))) > 1:
            texts = tuple(trait.text if trait else _ABSENT for trait in row)
            found.append(
                Contrast(field=field, kind=kind, label=known[0].label, values=values, texts=texts)
            )
    return found


def _doubts(examined: Examination, name: str) -> Iterator[Message]:
    guide = examined.foreign
    if guide and guide.unread:
        words = all_of(map(printable, guide.unread))
        yield msg("not understood in {code}: {words}", code=name, words=words)
    if guide and guide.block is None:
        yield msg("there are no figures to compare for {code}", code=name)


def _sources(examined: Examination, name: str, differing: set[str]) -> Iterator[Text]:
    if examined.original and (figures := examined.original.figures):
        yield msg(
            "the figures of {model} are from {edition}, with standard seals; "
            "its moments, mass, preload and tolerances are not compared",
            model=figures.model,
            edition=figures.edition,
        )
    for note in examined.spec.footnotes if examined.spec else ():
        if note.kind in ("assumed", "disputed") and not differing.isdisjoint(note.figures):
            yield joined([name, note.text], ": ")


def _summary(segments: int, figures: int, *, is_complete: bool) -> Message:
    if segments or figures:
        counts = [
            plural("{count} segment differs", "{count} segments differ", segments),
            plural("{count} figure differs", "{count} figures differ", figures),
        ]
        return joined(counts)
    return msg("these are the same") if is_complete else msg("nothing that is known differs")
