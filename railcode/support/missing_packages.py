"""Turning the import of a package that a light install lacks into an error that says what to do.

The code inside railcode imports its libraries as usual, and lets ModuleNotFoundError pass. The
error is converted where it leaves railcode: in the public functions, in the iterator over an order
file, in the command and in the server.
"""

from collections.abc import Iterator
from contextlib import contextmanager

# The name to install, by the name that is imported. pydantic is left out, because RailcodeError
# cannot be imported without it.
PACKAGES = {
    "PIL": "pillow",
    "babel": "babel",
    "charset_normalizer": "charset-normalizer",
    "click": "click",
    "defusedxml": "defusedxml",
    "ezdxf": "ezdxf",
    "fastapi": "fastapi",
    "fontTools": "fonttools",
    "font_source_sans_pro": "font-source-sans-pro",
    "highspy": "highspy",
    "ijson": "ijson",
    "jinja2": "jinja2",
    "lark": "lark",
    "markupsafe": "markupsafe",
    "olefile": "olefile",
    "pdfminer": "pdfminer.six",
    "pypdf": "pypdf",
    "python_calamine": "python-calamine",
    "python_multipart": "python-multipart",
    "starlette": "starlette",
    "uvicorn": "uvicorn",
    "weasyprint": "weasyprint",
    "xlrd": "xlrd",
    "xlsxwriter": "xlsxwriter",
}


@contextmanager
def explain_missing_packages() -> Iterator[None]:
    """Turn a ModuleNotFoundError from the block into a RailcodeError that says what to install.

    An error about any module other than one of `PACKAGES` passes through unchanged.
    """
    try:
        yield
    except ModuleNotFoundError as error:
        if error.name not in PACKAGES:
            raise
        # Not imported at the top, because `import railcode` must load no library.
        from railcode.diagnostics import RailcodeError  # noqa: PLC0415
        from railcode.messages import derive_locale, msg, use_locale  # noqa: PLC0415

        package = PACKAGES[error.name]
        message = msg(
            "this needs the package {package}, which is not installed: {command}",
            package=package,
            command="pip install " + package,
        )
        # Without Babel, no translation can be read.
        with use_locale(derive_locale(language="en" if package == "babel" else None)):
            raise RailcodeError(message) from error
