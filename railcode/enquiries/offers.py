"""Put an offered code into words: what will be delivered, and what the customer must confirm."""

from collections.abc import Iterator

from railcode.checking import Examination
from railcode.diagnostics import InputError, InvalidCode
from railcode.enquiries.model import EnquiryLine
from railcode.fields import FIELDS
from railcode.messages import Message, Text, all_of, joined, msg, plural
from railcode.messages.quantities import Length
from railcode.replacements import alternatives
from railcode.replacements.offers import Alternative
from railcode.spec import Spec


def describe_delivery(spec: Spec, quantity: int) -> Message:
    """Say what a line delivers, such as "2 rails of 1350 mm, each with 2 blocks"."""
    if spec.rail is None:
        if spec.block:
            return plural("{count} block, with no rail", "{count} blocks, with no rail", quantity)
        return plural("{count} piece", "{count} pieces", quantity)
    length = Length(spec.rail.length_mm)
    if spec.block is None:
        return plural(
            "{count} rail of {length}, with no blocks",
            "{count} rails of {length}, with no blocks",
            quantity,
            length=length,
        )
    blocks = plural("{count} block", "{count} blocks", spec.blocks_per_rail or 1)
    return plural(
        "{count} rail of {length} with {blocks}",
        "{count} rails of {length}, each with {blocks}",
        quantity,
        length=length,
        blocks=blocks,
    )


def find_replacement(line: EnquiryLine, checked: Examination) -> Alternative | None:
    """Return the comparison for the offered code, unless it was edited into another guide."""
    if not (line.replaces and checked.code):
        return None
    catalog, joints = checked.rulebook.catalog, checked.allow_joints
    try:
        found = alternatives(line.replaces, catalog, allow_joints=joints)
    except (InvalidCode, InputError):
        return None
    offered = checked.code.canonical
    return next((e for e in (*found.alternatives, *found.nearest) if e.code == offered), None)


def list_points(
    line: EnquiryLine, checked: Examination, spec: Spec, replacement: Alternative | None
) -> Iterator[Text]:
    """Yield the few things that we chose for the customer, who should confirm them."""
    code = checked.code
    assert code
    if line.replaces:
        yield _describe_replacement(line.replaces, replacement)
        yield from replacement.conditions if replacement else ()
    if line.corrects:
        yield msg("{asked} is not a valid order code, so we offer this one", asked=line.corrects)
    chosen = [(FIELDS[name].label, getattr(code, name)) for name in line.assumed]
    if choices := [joined(each, " ") for each in chosen if each[1]]:
        yield msg("your enquiry left this open, so we chose {choices}", choices=all_of(choices))
    if spec.rail and spec.rail.joints_mm:
        pieces = joined((Length(each.length_mm) for each in spec.rail.pieces), " + ")
        yield msg("each rail comes in pieces that are butt-jointed: {pieces}", pieces=pieces)
    if spec.rail and spec.rail.end_distances_origin == "assumed":
        first, last = map(Length, spec.rail.end_distances_mm)
        fit = msg("it fits the bed only if the first hole is {end} from the rail's end", end=first)
        if not (replacement and str(fit) in replacement.conditions):
            yield msg(
                "the end holes are {first} and {last} from the rail's ends", first=first, last=last
            )
    if code.rails and line.quantity and line.quantity % code.rails:
        yield msg(
            "the code is for sets of {rails} rails, but the quantity is not a whole number of sets",
            rails=code.rails,
        )
    elif (
        code.rails
        and code.rails > 1
        and line.asked
        and not checked.rulebook.catalog.facts.quantity_counts
    ):
        yield msg("the quantity counts single rails, and not sets of {rails}", rails=code.rails)


def _describe_replacement(original: str, replacement: Alternative | None) -> Message:
    if replacement is None:
        return msg("it is offered in place of {original}; check that it fits", original=original)
    if not replacement.drop_in:
        return msg(
            "it replaces {original}, but not without changes to the machine", original=original
        )
    if replacement.strength == "weaker":
        return msg("it replaces {original}, and has lower load ratings", original=original)
    return msg("it replaces {original}", original=original)
