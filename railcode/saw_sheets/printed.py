"""Build the saw sheet as a document, which renders as a PDF or an HTML page."""

from dataclasses import dataclass, replace
from typing import Any

from jinja2 import ChainableUndefined

from railcode.cutting import CutPlan
from railcode.documents.document import Document
from railcode.documents.page_setup import PageSetup
from railcode.documents.quotation_content import shorten
from railcode.messages import msg
from railcode.saw_sheets.cuts import group_bars


@dataclass(frozen=True)
class SawDocument(Document):
    """A saw sheet that is ready to be rendered."""

    def css(self) -> str:
        """Return the usual style sheets, with the saw sheet's own."""
        return self._fill_template("saw_sheet/saw_sheet.css") + super().css()


def build_saw_document(plan: CutPlan, page_setup: PageSetup) -> SawDocument:
    """Build the saw sheet of a plan, with the plan attached as JSON."""
    customer, reference = shorten(plan.customer.strip().partition("\n")[0]), shorten(plan.reference)
    title = msg("Saw sheet {reference}", reference=reference) if reference else msg("Saw sheet")
    # A seller's letterhead and footer expect one of these. Whatever they read of it is blank.
    blanks = {"sheet": ChainableUndefined(), "life": ChainableUndefined()}
    return SawDocument(
        title,
        replace(page_setup, customer=customer, reference=reference),
        build_plan_values(plan) | blanks,
        attachments={"cut-plan.json": plan.model_dump_json(indent=1)},
        frame="saw_sheet/saw_sheet.html",
    )


def build_plan_values(plan: CutPlan) -> dict[str, Any]:
    """Return what the template saw_sheet/plan.html shows, in a document or on the page."""
    asked = {piece.line: piece.asked for bar in plan.bars for piece in bar.pieces if piece.asked}
    return {
        "plan": plan,
        "groups": list(group_bars(plan)),
        "order_lines": [(line, shorten(words)) for line, words in sorted(asked.items())],
        "not_cut": [(each, shorten(each.asked)) for each in plan.not_cut],
    }
