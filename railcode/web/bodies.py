"""The parts of requests that several routes share."""

from typing import Annotated, Any, Literal

from fastapi import Depends
from pydantic import ConfigDict, Field, StrictBool

from railcode.diagnostics import Frozen
from railcode.documents.page_setup import Paper
from railcode.messages import Units
from railcode.support import limits
from railcode.support.settings import Strict

EXAMPLE_CODE = "SBG20FL-N-MF-ZZ-2-K1-800-N-R-B-II"

CatalogName = Annotated[str | None, Field(description="The server's first catalog if not given.")]
Language = Annotated[
    str | None,
    Field(
        description="Of the texts, such as `de`. English if not given, or for a PDF the brand's."
    ),
]
UnitsName = Annotated[
    Units | None, Field(description="Of the figures inside texts. Numbers are always metric.")
]
Addressee = Annotated[str, Field(max_length=limits.ADDRESSEE_CHARACTERS)]


async def locale_in_query(language: Language = None, units: UnitsName = None) -> None:
    """Only describes the two, for a route with no body. `LocalizedRoute` applies them."""


LOCALE_IN_QUERY = [Depends(locale_in_query)]


def example(**body: Any) -> ConfigDict:
    return ConfigDict(json_schema_extra={"examples": [body]})


class Body(Strict):
    model_config = ConfigDict(defer_build=False)  # FastAPI warns of a body that is built late

    catalog: CatalogName = None
    allow_joints: StrictBool | None = Field(None, description="The server's setting if not given.")
    language: Language = None
    units: UnitsName = None


class CodeRequest(Body):
    model_config = example(code=EXAMPLE_CODE)
    code: str


class DocumentRequest(Body):
    customer: Addressee = ""
    reference: Addressee = ""
    paper: Paper = "a4"


class Health(Frozen):
    status: Literal["ok"]
    version: str
