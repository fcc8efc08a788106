"""Check whether each alternative is enough for the axis that it is to carry."""

from collections.abc import Iterator

from railcode import sizing
from railcode.catalog import Catalog
from railcode.checking import examine
from railcode.messages import Text, joined, msg, plural, render_sentence
from railcode.replacements.offers import Alternative, Alternatives, AxisCheck
from railcode.sizing.assessment import Assessment
from railcode.sizing.axis import Axis
from railcode.sizing.counts import fill_in_counts
from railcode.sizing.result_text import format_lives, format_static_safety


def check_on_axis(
    found: Alternatives, axis: Axis, catalog: Catalog, *, allow_joints: bool
) -> Alternatives:
    """Return the result with each code's life on the axis, in the same order."""
    if axis.code:  # each alternative replaces this code, but the axis keeps its rails and blocks
        axis = fill_in_counts(axis, axis.code, catalog)

    def add_check(each: Alternative) -> Alternative:
        code = _mark_rails(each.code, axis, catalog, allow_joints)
        life = sizing.life(code, axis=axis, catalog=catalog, allow_joints=allow_joints)
        return each.model_copy(update={"on_axis": _summarize_life(life, each)})

    offered, nearest = (tuple(map(add_check, each)) for each in (found.alternatives, found.nearest))
    return found.model_copy(update={"alternatives": offered, "nearest": nearest})


def _mark_rails(text: str, axis: Axis, catalog: Catalog, allow_joints: bool) -> str:
    """Give a code for one rail the axis's number of rails, as rails are often ordered singly."""
    code = examine(text, catalog, allow_joints=allow_joints).code
    if not (code and code.rails == 1 and axis.rails):
        return text
    marked = code.with_field("rails", axis.rails).canonical
    return marked if examine(marked, catalog, allow_joints=allow_joints).valid else text


def _summarize_life(life: sizing.Life, alternative: Alternative) -> AxisCheck:
    """Keep a life's verdict and main figures, and the problems that are not about the code."""
    problems = (each.message for each in life.diagnostics if each.severity != "note")
    return AxisCheck(
        name=life.axis.name,
        assessment=life.assessment,
        verdict=life.verdict,
        summary=joined(_describe_figures(life), "; "),
        life_km=life.life_km,
        life_h=life.life_h,
        life_years=life.life_years,
        static_safety=life.static_safety,
        problems=tuple(each for each in problems if each not in alternative.remarks),
    )


def _describe_figures(life: sizing.Life) -> Iterator[Text]:
    """Yield the life, unless the verdict already gives it, the static safety and the layout."""
    if life.life_km is not None and life.assessment != "not-judged":
        lives = format_lives(life.life_km, life.life_h, life.life_years)
        yield msg("the rated life is {life}", life=lives)
    if life.static_safety is not None:
        yield msg("static safety is {safety}", safety=format_static_safety(life))
    if not life.axis.has_given_load:
        rails = len({block.rail for block in life.blocks})
        yield plural(
            "calculated for {count} rail with {blocks}",
            "calculated for {count} rails, each with {blocks}",
            rails,
            blocks=plural("{count} block", "{count} blocks", len(life.blocks) // rails),
        )


def describe_axis_check(check: AxisCheck) -> list[str]:
    """Put an axis check into sentences: its verdict, its main figures, and then its problems."""
    return [check.verdict, *map(render_sentence, filter(None, [check.summary, *check.problems]))]


def describe_axis_outcomes(
    offered: tuple[Alternative, ...], already_named: Alternative | None
) -> Iterator[Text]:
    """Say how the first code does on the axis. Unless it passes, also name one that does."""
    outcomes = [(each.code, each.on_axis.assessment) for each in offered if each.on_axis]
    passing = [each for each in outcomes if each[1] == "pass"]
    for code, assessment in dict(outcomes[:1] + passing[:1]).items():
        is_named = already_named and code == already_named.code
        # Translators: stands for {code} in "{code} is enough for this axis" and its like.
        yield _describe_outcome(msg("the replacement") if is_named else code, assessment)


def _describe_outcome(code: Text, assessment: Assessment) -> Text:
    match assessment:
        case "pass":
            return msg("{code} is enough for this axis", code=code)
        case "caution":
            return msg("{code} may be enough for this axis, but see the warnings", code=code)
        case "fail":
            return msg("{code} is not enough for this axis", code=code)
    return msg("the axis gives no required life, so {code} is not judged", code=code)
