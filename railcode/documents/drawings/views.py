"""Which drawings suit a spec."""

from railcode.documents.drawings.accessory import accessory_view
from railcode.documents.drawings.block import cross_section, plan
from railcode.documents.drawings.canvas import Drawing
from railcode.documents.drawings.rail import rail_plan, rail_section
from railcode.spec import Spec


def views(spec: Spec) -> list[Drawing]:
    drawings = []
    if spec.block:
        drawings += [cross_section(spec.block), plan(spec, spec.block)]
    if spec.rail:
        drawings += [] if spec.block else [rail_section(spec.rail)]
        drawings.append(rail_plan(spec, spec.rail))
    if spec.accessory and (view := accessory_view(spec.accessory)):
        drawings.append(view)
    return drawings
