"""The request and response models, and the field types, that several routes share."""

from typing import Annotated, Any, Literal

from fastapi import Depends
from pydantic import ConfigDict, Field, StrictBool

from railcode.diagnostics import Frozen
from railcode.documents.page_setup import Paper
from railcode.messages import Units
from railcode.sizing.axis import Axis
from railcode.support import limits
from railcode.support.settings import StrictModel

EXAMPLE_CODE = "SBG20FL-N-MF-ZZ-2-K1-800-N-R-B-II"

CatalogName = Annotated[str | None, Field(description="The server's first catalog if not given.")]
Language = Annotated[
    str | None,
    Field(
        description="The texts' language, such as `de`. English by default; a PDF's is the brand's."
    ),
]
UnitsName = Annotated[
    Units | None,
    Field(description="The units of figures in texts. Numeric fields are always metric."),
]
Addressee = Annotated[str, Field(max_length=limits.ADDRESSEE_CHARACTERS)]


async def declare_locale_parameters(language: Language = None, units: UnitsName = None) -> None:
    """Declare `language` and `units` as query parameters in OpenAPI, for a route with no body.

    It does nothing when called. `LocalizedRoute` applies the two.
    """


LOCALE_IN_QUERY = [Depends(declare_locale_parameters)]


def example_config(**body: Any) -> ConfigDict:
    """Return a model config that shows these fields in OpenAPI as the example of a request body."""
    # A second base class would bring back the late build, which RequestBody turns off.
    return ConfigDict(json_schema_extra={"examples": [body]}, defer_build=False)


class RequestBody(StrictModel):
    """The fields that every JSON request may have."""

    model_config = ConfigDict(defer_build=False)  # FastAPI warns of a body that is built late

    catalog: CatalogName = None
    allow_joints: StrictBool | None = Field(None, description="The server's setting if not given.")
    language: Language = None
    units: UnitsName = None


class CodeRequest(RequestBody):
    """A request about one code."""

    model_config = example_config(code=EXAMPLE_CODE)
    code: str
    # It is here, and not in a class of its own, because generated clients send a CodeRequest.
    axis: Axis | None = Field(None, description="Only for alternatives: is each enough for it?")


class DocumentRequest(RequestBody):
    """The fields that every request for a sheet may have."""

    customer: Addressee = ""
    reference: Addressee = ""
    paper: Paper = "a4"
    format: Literal["pdf", "html"] = Field("pdf", description="HTML needs no Pango.")


class Health(Frozen):
    """The sign that the server is ready, with its version."""

    status: Literal["ok"]
    version: str
