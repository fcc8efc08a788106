"""`check` and `decode`, and the result that every interface shows."""

import re
from functools import cached_property
from typing import Annotated, Any

from pydantic import Field, computed_field
from pydantic.json_schema import SkipJsonSchema

from railcode.catalog import CatalogLike, resolve_catalog
from railcode.checking.diagnose import diagnose
from railcode.diagnostics import Diagnostic, Frozen, InvalidCode, Severity
from railcode.rules import review, rulebook_of
from railcode.spec import Segment, Spec, resolve, words
from railcode.syntax import Kind

_SURROGATE = re.compile("[\ud800-\udfff]")


class Result(Frozen):
    """The verdict on one code. `valid` means that no diagnostic is an error.

    Every rule has been applied. Suggestions and the spec cost more than the verdict does, so they
    are worked out when first read.
    """

    input: str
    valid: bool
    canonical: str | None
    kind: Kind | None
    catalog: str
    review: Annotated[SkipJsonSchema[Any], Field(exclude=True, repr=False)] = None

    @computed_field(repr=False)  # type: ignore[prop-decorator]
    @cached_property
    def printed(self) -> str | None:
        """The code as the catalog prints it."""
        return words.printed(self.review.code, self.review.rulebook) if self.valid else None

    @computed_field  # type: ignore[prop-decorator]
    @cached_property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return diagnose(self.review)

    @computed_field(repr=False)  # type: ignore[prop-decorator]
    @cached_property
    def spec(self) -> Spec | None:
        """Null for an invalid code, except for a bare model."""
        has_spec = self.valid or self.review.is_bare_model
        return resolve(self.review.code, self.review.rulebook) if has_spec else None

    @property
    def segments(self) -> tuple[Segment, ...]:
        """The segments that could be read, with spans in the text as typed."""
        return words.segments(self.review.reading, self.review.rulebook)

    def has(self, severity: Severity) -> bool:
        return any(finding.severity == severity for finding in self.review.findings)


def check(text: str, catalog: CatalogLike = "sbc", *, allow_joints: bool = False) -> Result:
    """Check an order code. A bad code gives a result with diagnostics, never an exception."""
    if not isinstance(text, str):
        raise TypeError(f"an order code is text, not {type(text).__name__}")
    if not text.isascii():
        text = _SURROGATE.sub("\ufffd", text)  # undecodable bytes, which JSON cannot carry
    rulebook = rulebook_of(resolve_catalog(catalog))
    found = review(text, rulebook, allow_joints=allow_joints)
    code = found.code
    return Result(
        input=text,
        valid=found.valid,
        canonical=code.canonical if code and found.valid else None,
        kind=code.kind if code else None,
        catalog=rulebook.catalog.name,
        review=found,
    )


def accepted(result: Result) -> Spec:
    """The spec of a valid code or a bare model. Raises InvalidCode for anything else."""
    if result.spec is None:
        raise InvalidCode(result.input, result.diagnostics)
    return result.spec


def decode(text: str, catalog: CatalogLike = "sbc", *, allow_joints: bool = False) -> Spec:
    """Resolve an order code, or a bare model, to its spec. Raises InvalidCode."""
    return accepted(check(text, catalog, allow_joints=allow_joints))
