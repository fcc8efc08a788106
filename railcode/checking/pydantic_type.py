"""A pydantic field type that validates an order code and stores its canonical form."""

from typing import Annotated

from pydantic import AfterValidator, ValidationInfo

from railcode.checking.result import check
from railcode.diagnostics import InvalidCode


def _to_canonical(text: str, info: ValidationInfo) -> str:
    """Return a code's canonical form, or raise `InvalidCode`."""
    context = info.context if isinstance(info.context, dict) else {}
    result = check(
        text,
        context.get("railcode_catalog", "sbc"),
        allow_joints=context.get("railcode_allow_joints", False),
    )
    if result.canonical is None:
        raise InvalidCode(result.input, result.diagnostics)
    return result.canonical


RailCode = Annotated[str, AfterValidator(_to_canonical)]
"""A `str` field. The validation context may give `railcode_catalog` and `railcode_allow_joints`."""
