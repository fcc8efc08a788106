"""In a light install, railcode's import of an absent package is an error that says what to do.

Python asks this finder last, and so only for what is not installed. It answers railcode's own
imports alone: the program around railcode, such as an ERP, gets its usual ImportError.
"""

import sys
from types import FrameType

# By the name that is imported. There is no RailcodeError without pydantic, so that is not here.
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
_IMPORT_MACHINERY = ("importlib", "_frozen_importlib")


class _LastFinder:
    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name not in PACKAGES or _importing_package(sys._getframe(1)) != "railcode":
            return
        # Not at the top, since `import railcode` loads no library.
        from railcode.diagnostics import RailcodeError  # noqa: PLC0415
        from railcode.messages import chosen_locale, msg, using  # noqa: PLC0415

        command = f"pip install {PACKAGES[name]}"
        message = msg(
            "this needs the package {package}, which is not installed: {command}",
            package=PACKAGES[name],
            command=command,
        )
        # It is Babel that reads translations.
        with using(chosen_locale(language="en" if name == "babel" else None)):
            raise RailcodeError(message)


def _importing_package(frame: FrameType | None) -> str | None:
    while frame:
        package: str = frame.f_globals.get("__name__", "").partition(".")[0]
        if package not in _IMPORT_MACHINERY:
            return package
        frame = frame.f_back
    return None


def name_missing_packages() -> None:
    """Install the finder that names a missing package."""
    sys.meta_path.append(_LastFinder())
