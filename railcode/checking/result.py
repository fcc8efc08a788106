"""Check one text: `check` and `decode`, and the objects that hold the answer.

A `Result` is the public view of an `Examination`, and can also be stored and read back. `Verdict`
is the schema of a result without its spec.
"""

from collections.abc import Generator
from functools import cache, cached_property
from typing import Any, Self, get_type_hints

from pydantic import ModelWrapValidatorHandler, TypeAdapter, computed_field, model_validator

from railcode.catalog import CatalogLike
from railcode.checking.examination import Examination, examine
from railcode.diagnostics import Diagnostic, Frozen, InvalidCode, Severity
from railcode.fields import Kind
from railcode.languages import localized
from railcode.spec import Segment, Spec
from railcode.spec.original import Original

# The properties of a Result that are computed on first use, or else read from JSON or a pickle.
_LAZY_PROPERTIES = frozenset({"printed", "diagnostics", "spec", "original", "segments"})


class Verdict(Frozen):
    """A result without its spec. All of its fields are computed in advance."""

    input: str
    valid: bool
    canonical: str | None
    kind: Kind | None
    catalog: str
    printed: str | None
    diagnostics: tuple[Diagnostic, ...]


class Result(Frozen):
    """The verdict on one code. `valid` means that no diagnostic is an error.

    Every rule has been applied. Suggestions and the spec take longer than the verdict, so they
    are computed when they are first read.
    """

    input: str
    valid: bool
    canonical: str | None
    kind: Kind | None
    catalog: str

    @cached_property  # not a private attribute, which would make a check a fifth slower
    def _examination(self) -> Examination | None:
        """The source of the lazy properties. It is None in a result from JSON or a pickle."""
        return None

    @classmethod
    def of(cls, examination: Examination) -> "Result":
        """Create the public result of an examination."""
        code = examination.code
        result = cls(
            input=examination.reading.text,
            valid=examination.valid,
            canonical=examination.canonical,
            kind=code.kind if code else None,
            catalog=examination.rulebook.catalog.name,
        )
        vars(result)["_examination"] = examination
        return result

    @computed_field(repr=False)  # type: ignore[prop-decorator]
    @cached_property
    def printed(self) -> str | None:
        """The code as the catalog prints it."""
        return self._examination.printed if self._examination else None

    @computed_field  # type: ignore[prop-decorator]
    @cached_property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """The errors, then the warnings, then the notes."""
        return self._examination.diagnostics if self._examination else ()

    @computed_field(repr=False)  # type: ignore[prop-decorator]
    @cached_property
    def spec(self) -> Spec | None:
        """The part's figures. Null for an invalid code, except for a bare model."""
        return self._examination.spec if self._examination else None

    @computed_field(repr=False)  # type: ignore[prop-decorator]
    @property
    def original(self) -> Original | None:
        """Another maker's number, taken apart. Null for any other text."""
        return self._examination.original if self._examination else vars(self).get("original")

    @property
    def segments(self) -> tuple[Segment, ...]:
        """The segments that could be read, with spans in the text as typed."""
        return self._examination.segments if self._examination else vars(self).get("segments", ())

    def has(self, severity: Severity) -> bool:
        """Tell whether any diagnostic has this severity, without computing the suggestions."""
        remarks = self._examination.findings if self._examination else self.diagnostics
        return any(each.severity == severity for each in remarks)

    @model_validator(mode="wrap")
    @classmethod
    def _restore_lazy_properties(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        """Keep the lazy properties' values from stored data, which pydantic would ignore."""
        result = handler(data)
        if isinstance(data, dict) and not _LAZY_PROPERTIES.isdisjoint(data):
            for name in sorted(_LAZY_PROPERTIES.intersection(data)):
                vars(result).update(_get_validator(name).validate_python({name: data[name]}))
        return result

    def __iter__(self) -> Generator[tuple[str, Any], None, None]:
        names = (*type(self).model_fields, *type(self).model_computed_fields)
        return ((name, getattr(self, name)) for name in names)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and dict(self) == dict(other)

    def __hash__(self) -> int:
        return hash((self.input, self.catalog))

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the computed values, so that the catalog need not be pickled too."""
        return type(self).model_validate, (dict(self) | {"segments": self.segments},)

    def __deepcopy__(self, memo: dict[int, Any] | None = None) -> Self:
        return self.__copy__()  # nothing in it can change


@cache
def _get_validator(name: str) -> TypeAdapter[dict[str, Any]]:
    """Return a validator of `{name: value}` for a lazy property, so that errors name the key."""
    value_type = get_type_hints(getattr(Examination, name).func)["return"]
    return TypeAdapter(dict[str, value_type])  # type: ignore[valid-type]


def require_spec(answer: Examination | Result) -> Spec:
    """Return the spec of a valid code or a bare model. Raise `InvalidCode` for any other text."""
    if answer.spec is None:
        raise InvalidCode(answer.input, answer.diagnostics)
    return answer.spec


def check(
    text: str,
    catalog: CatalogLike = "sbc",
    *,
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> Result:
    """Check an order code against every rule. A bad code gives a result, never an exception.

    Args:
        text: The code, in any spelling.
        catalog: A packaged catalog's name, a path, or a `Catalog`.
        allow_joints: Accept a rail that must be butt-jointed from pieces.
        language: The language of the texts, such as `"de"`. Keys, ids and numbers never change.
        units: `"mm"` or `"inch"`, for the figures inside those texts.

    Returns:
        The verdict, with its diagnostics and, for a valid code or a bare model, its spec.
        Another maker's number is invalid, and its replacements are the suggestions.

    Raises:
        CatalogError: The catalog cannot be loaded.
        InputError: There is no such language, or no such units.
        TypeError: `text` is not a string.

    Example:
        >>> check("sbg 25fl - k1").canonical
        'SBG25FL-K1'
        >>> fault = check("SBG15FL-K3").diagnostics[0]
        >>> fault.rule, fault.suggestions[0]
        ('preload-unavailable', 'SBG15FL-K2')
        >>> check("HGW25CC").diagnostics[0].suggestions[0]
        'SBI25FLL-K1'
    """
    if language is None and units is None:  # the fast path: entering a locale would slow a check
        return Result.of(examine(text, catalog, allow_joints=allow_joints))
    with localized(language, units, catalog):
        return Result.of(examine(text, catalog, allow_joints=allow_joints))


def decode(
    text: str,
    catalog: CatalogLike = "sbc",
    *,
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> Spec:
    """Look up everything that the catalog says about an order code or a bare model.

    Args:
        text: The code, in any spelling.
        catalog: A packaged catalog's name, a path, or a `Catalog`.
        allow_joints: Accept a rail that must be butt-jointed from pieces.
        language: The language of the texts, such as `"de"`. Keys, ids and numbers never change.
        units: `"mm"` or `"inch"`, for the figures inside those texts.

    Returns:
        Its spec. Warnings are not in it: `check` gives both.

    Raises:
        InvalidCode: The code breaks a rule.
        CatalogError: The catalog cannot be loaded.
        InputError: There is no such language, or no such units.

    Example:
        >>> spec = decode("SBG25FL-2-K1-820-N")
        >>> spec.block.dynamic_load_n, spec.rail.holes
        (20900.0, 14)
    """
    with localized(language, units, catalog):
        return require_spec(examine(text, catalog, allow_joints=allow_joints))
