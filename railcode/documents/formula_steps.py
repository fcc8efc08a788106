"""Writes out a life calculation as formulas with their numbers filled in, to be checked by hand.

Each step of the calculation's `trace` has a `_describe_...` function, listed in `_DESCRIBERS`. It
returns the step's name, its formula in symbols, and the same formula in numbers. Every number is
read from the trace; nothing is calculated again.
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import NamedTuple

from railcode.documents.life_notation import format_plain_number, format_with_unit, label_phases
from railcode.documents.page_setup import clean_user_text
from railcode.messages import (
    Text,
    all_of,
    current_locale,
    derive_locale,
    joined,
    msg,
    plural,
    use_locale,
)
from railcode.messages.quantities import (
    Deflection,
    Force,
    Hours,
    Moment,
    Number,
    Percent,
    Stiffness,
)
from railcode.sizing.models import Life
from railcode.sizing.result_text import format_life, format_safety, format_years
from railcode.sizing.trace import Step, StepId

_MILLION = "10^{6}"
_MAX_TERMS = 12

_Description = tuple[Text, Text, Text]  # a step's name, formula and numbers


class FormulaStep(NamedTuple):
    """One step of the calculation: its name, its formula, and the formula with numbers.

    In `formula` and `numbers`, ^{...} is an exponent.
    """

    name: str
    formula: str
    numbers: str


def list_formula_steps(life: Life) -> list[FormulaStep]:
    """Write out each step of the life's trace as a formula with its numbers.

    The numbers are always metric, because the formulas' constants are and the sums must come out by
    hand. For a reader of inches, the converted result follows in brackets.
    """
    labels, steps = label_phases(life), []
    for step in life.trace:
        with use_locale(derive_locale(units="mm")):
            name, formula, numbers = map(str, _DESCRIBERS[step.id](step))
        if current_locale().units == "inch" and (result := _format_converted_result(step)):
            numbers = f"{numbers} ({result})"
        steps.append(
            FormulaStep(
                str(joined([name, *_list_qualifiers(step, life, labels)])), formula, numbers
            )
        )
    return steps


def _format_converted_result(step: Step) -> Text | None:
    """Format a step's result in the reader's units, as the rest of the summary shows it.

    Return None for a result that needs no conversion, such as hours.
    """
    match step.id:
        case "life" | "preloaded-life":
            return format_life(step.result)
        case "deflection":
            return Deflection(step.result, significant=3)
        case "shifted-loads" | "hours" | "rotary-hours" | "years" | "static-safety":
            return None
    return format_with_unit(Force, step.result)


def _list_qualifiers(step: Step, life: Life, labels: list[str]) -> list[Text]:
    """List what a step applies to, such as "block 2" and "phase A", to follow its name."""
    qualifiers: list[Text] = (
        [clean_user_text(life.points[step.point - 1].name)] if step.point else []
    )
    if step.block and len(life.blocks) > 1:
        qualifiers.append(msg("block {block}", block=step.block))
    if step.phase:
        qualifiers.append(msg("phase {phase}", phase=labels[step.phase - 1]))
    if step.in_emergency_stop:
        qualifiers.append(msg("in an emergency stop"))
    return qualifiers


def _format_values(step: Step) -> Mapping[str, str]:
    """Format the step's values by symbol, with brackets around those that show a minus sign."""
    return {
        symbol: f"({format_plain_number(value)})"
        if round(value, 3) < 0
        else format_plain_number(value)
        for symbol, value in step.values.items()
    }


def _describe_sum(name: Text, step: Step, parts: list[tuple[str, str]]) -> _Description:
    """Describe a step whose result is a force, from its terms as (symbols, numbers)."""
    formula, numbers = (" ".join(part) for part in zip(*parts, strict=True))
    return name, formula, f"{numbers} = {format_with_unit(Force, step.result)}"


def _describe_shifted_loads(step: Step) -> _Description:
    """Describe how the moments change when the loads move by s along the rail."""
    values = {"s": format_plain_number(step.result), "my": format_plain_number(step.values["My"])}
    numbers = msg(
        "s = {s} gives My = {my} and Mz = {mz}", mz=format_plain_number(step.values["Mz"]), **values
    )
    return msg("Loads moved by s"), all_of(["My − s·Fz", "Mz + s·Fy"]), numbers


def _describe_radial_load(step: Step) -> _Description:
    v = _format_values(step)
    parts = [("P = −Fz/n", f"−{v['Fz']} / {v['n']}")]
    if step.values["Syy"]:
        parts.append(("− Mx·y/Σy²", f"− {v['Mx']} × {v['y']} / {v['Syy']}"))
    if step.values["Sxx"]:
        parts.append(("+ My·x/Σx²", f"+ {v['My']} × {v['x']} / {v['Sxx']}"))
    return _describe_sum(msg("Radial load"), step, parts)


def _describe_lateral_load(step: Step) -> _Description:
    v = _format_values(step)
    parts = [("PT = Fy/n", f"{v['Fy']} / {v['n']}")]
    if step.values["Sxx"]:
        parts.append(("+ Mz·x/Σx²", f"+ {v['Mz']} × {v['x']} / {v['Sxx']}"))
    return _describe_sum(msg("Lateral load"), step, parts)


def _describe_equivalent_load(step: Step) -> _Description:
    v = _format_values(step)
    moments = [
        f"{format_plain_number(m, 2)} × {format_plain_number(c0)} / {format_plain_number(m0, 2)}"
        for m, c0, m0 in step.terms
    ]
    formula: Text = "PE = |P| + |PT|"
    if moments:
        formula = msg(
            "{formula}, with M the moment ÷ n, in {unit}",
            formula=joined([formula, "Σ|M|·C0/M0"], " + "),
            unit=Moment.unit(),
        )
    numbers = " + ".join([v["P"], v["PT"], *moments])
    return msg("Equivalent load"), formula, f"{numbers} = {format_with_unit(Force, step.result)}"


def _get_life_exponent(step: Step) -> Fraction:
    """Return the life exponent p as a fraction: 3 for balls, or 10/3 for rollers."""
    return Fraction(step.values["p"]).limit_denominator(10)


def _write_mean_formula(step: Step) -> str:
    return f"Pm = (Σ PE^{{{_get_life_exponent(step)}}}·l / Σ l)^{{{1 / _get_life_exponent(step)}}}"


def _describe_stepped_mean(step: Step) -> _Description:
    """Describe the mean of loads that each act over a distance. Of many, show the heaviest."""
    power, shown = _get_life_exponent(step), list(step.terms)
    if len(shown) > _MAX_TERMS:
        shown = sorted(shown, reverse=True)[: _MAX_TERMS - 1]
    terms = [
        f"{format_plain_number(load)}^{{{power}}} × {format_plain_number(travel, 2)}"
        for load, travel in shown
    ]
    if more := len(step.terms) - len(shown):
        terms.append(str(plural("{count} lighter load", "{count} lighter loads", count=more)))
    numbers = f"(({' + '.join(terms)}) / {format_plain_number(step.values['l'])})^{{{1 / power}}}"
    return (
        msg("Mean load"),
        _write_mean_formula(step),
        f"{numbers} = {format_with_unit(Force, step.result)}",
    )


def _describe_sliced_mean(step: Step) -> _Description:
    """Describe the mean of a load that changes as it travels. Its many terms are not shown."""
    numbers = msg(
        "{load}, summed in slices as the load travels", load=format_with_unit(Force, step.result)
    )
    return msg("Mean load"), _write_mean_formula(step), numbers


def _describe_linear_mean(step: Step) -> _Description:
    v = _format_values(step)
    numbers = f"({v['Pmin']} + 2 × {v['Pmax']}) / 3"
    return _describe_sum(msg("Mean load"), step, [("Pm = (Pmin + 2·Pmax) / 3", numbers)])


def _describe_sine_mean(step: Step) -> _Description:
    v = _format_values(step)
    return _describe_sum(
        msg("Mean load"), step, [(f"Pm = {v['s']}·Pmax", f"{v['s']} × {v['Pmax']}")]
    )


def _write_rating_over_load(
    step: Step, force: tuple[str, str], torque: tuple[str, str]
) -> list[str]:
    """Write the factor "rating ÷ load" of a formula, first in symbols and then in numbers.

    `force` and `torque` are each the symbols of a load and of its rating. Only those that the step
    has are used.
    """
    v = _format_values(step)
    used = [pair for pair in (force, torque) if pair[0] in v]
    if used == [force]:
        return [f"× {force[1]}/{force[0]}", f"× {v[force[1]]} / {v[force[0]]}"]
    symbols = " + ".join(f"{load}/{rating}" for load, rating in used)
    numbers = " + ".join(f"{v[load]} / {v[rating]}" for load, rating in used)
    return [f"/ ({symbols})", f"/ ({numbers})"]


def _describe_life(step: Step) -> _Description:
    v, power = _format_values(step), _get_life_exponent(step)
    symbols, numbers = _write_rating_over_load(step, ("Pm", "C"), ("T", "CT"))
    factors = f"{v['fH']} × {v['fT']} × {v['fC']} / {v['fW']}"
    return (
        msg("Life at {percent} reliability", percent=Percent(step.values["percent"])),
        f"L = a1 × (fH·fT·fC/fW {symbols})^{{{power}}} × {v['D']}",
        f"{v['a1']} × ({factors} {numbers})^{{{power}}} × {v['D']} = {format_life(step.result)}",
    )


def _describe_conversion_to_hours(step: Step, divisor: Text, numbers: str) -> _Description:
    """Describe a life divided by the travel per hour, given as `divisor` and its `numbers`."""
    life, hours = format_life(step.values["L"], bare=True), format_life(step.result, Hours)
    formula = f"Lh = L × {_MILLION} / ({divisor})"
    return msg("Life in hours"), formula, f"{life} × {_MILLION} / ({numbers}) = {hours}"


def _describe_hours(step: Step) -> _Description:
    v = _format_values(step)
    return _describe_conversion_to_hours(
        step, msg("travel of a cycle × cycles × 60"), f"{v['l']} × {v['n1']} × 60"
    )


def _describe_rotary_hours(step: Step) -> _Description:
    v = _format_values(step)
    numbers = f"60 × √(({v['dm']} × {v['n']})² + (10 × {v['S']} × {v['n1']})²) / {v['dm']}"
    return _describe_conversion_to_hours(
        step, msg("60 × √((dm·n)² + (10 × stroke × cycles)²) / dm"), numbers
    )


def _describe_years(step: Step) -> _Description:
    v, hours = _format_values(step), format_life(step.values["Lh"], Hours, bare=True)
    numbers = f"{hours} / ({v['hours']} × {v['days']}) = {format_years(step.result)}"
    return msg("Life in years"), msg("Lh / (hours a day × days a year)"), numbers


def _describe_preloaded_life(step: Step) -> _Description:
    limit = f"{Number(step.values['k'])}·Fpr"
    effective_load = f"(PE / ({limit}) + 1)^{{{Number(1.5)}}} × Fpr"
    numbers = msg(
        "Fpr = {preload} gives Pm = {mean} and {life}",
        preload=format_with_unit(Force, step.values["Fpr"]),
        mean=format_with_unit(Force, step.values["Pm"]),
        life=format_life(step.result),
    )
    formula = msg("each PE below {limit} acts as {formula}", limit=limit, formula=effective_load)
    return msg("Life counting the preload"), formula, numbers


def _describe_static_safety(step: Step) -> _Description:
    v = _format_values(step)
    symbols, numbers = _write_rating_over_load(step, ("Pmax", "C0"), ("T", "C0T"))
    worked = f"{v['fH']} × {v['fT']} × {v['fC']} {numbers} = {format_safety(step.result)}"
    return msg("Static safety"), f"fs = fH·fT·fC {symbols}", worked


def _describe_friction(step: Step) -> _Description:
    v = _format_values(step)
    numbers = f"{Number(step.values['mu'], places=5)} × {v['P']} + {v['f']}"
    formula = msg("F = µ × ΣP + seal drag, which leaves preload out")
    return msg("Friction"), formula, f"{numbers} = {format_with_unit(Force, step.result)}"


def _describe_deflection(step: Step) -> _Description:
    v = _format_values(step)
    formula = msg(
        "|u|, where the table shifts by F / (n·k) and turns by M / (k·Σr²), with k = {k}",
        k=format_with_unit(Stiffness, step.values["k"]),
    )
    numbers = (
        f"√({v['ux']}² + {v['uy']}² + {v['uz']}²) = {format_with_unit(Deflection, step.result)}"
    )
    return msg("Deflection"), formula, numbers


_DESCRIBERS: Mapping[StepId, Callable[[Step], _Description]] = {
    "shifted-loads": _describe_shifted_loads,
    "radial-load": _describe_radial_load,
    "lateral-load": _describe_lateral_load,
    "equivalent-load": _describe_equivalent_load,
    "stepped-mean": _describe_stepped_mean,
    "sliced-mean": _describe_sliced_mean,
    "linear-mean": _describe_linear_mean,
    "sine-mean": _describe_sine_mean,
    "life": _describe_life,
    "hours": _describe_hours,
    "rotary-hours": _describe_rotary_hours,
    "years": _describe_years,
    "preloaded-life": _describe_preloaded_life,
    "static-safety": _describe_static_safety,
    "friction": _describe_friction,
    "deflection": _describe_deflection,
}
