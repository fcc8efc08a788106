"""Fuzz one of the readers with atheris, which is not among the test dependencies.

    .venv/bin/pip install atheris
    .venv/bin/python scripts/fuzz.py code|text|order|package|axis|catalog -max_total_time=60

A bad input may only ever raise InputError or InvalidCode. Keep each finding as a test.
"""

import contextlib
import io
import json
import random
import sys
import tempfile
import zlib
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["railcode"]):
    import railcode
    from railcode.catalog.lint import find_contradictions
    from railcode.documents.document import build_datasheet_document, build_life_document
    from railcode.documents.page_setup import PageSetup
    from railcode.orders.checker import OrderChecker
    from railcode.orders.readers.pdf import documents  # noqa: F401 - it would load too late
    from railcode.orders.writers import write_marked

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT / "tests"))
from support import binary_files  # noqa: E402
from support.order_formats import FORMATS  # noqa: E402

ORDER = [("SBG25FL-N-MF-ZZ-2-K1-1000-N-R-B-II", 2, "für die X-Achse"), ("SBG15FL-K3", 1, "")]
PACKAGES = {
    name: binary_files.unzipped(FORMATS[name](ORDER, random.Random(0)))
    for name in ("xlsx", "xlsb", "ods", "docx")
} | {
    "asides": binary_files.unzipped(
        (ROOT / "tests/data/orders/comment-box-format.xlsx").read_bytes()
    )
}
SCRATCH = Path(tempfile.mkdtemp(prefix="railcode-fuzz-"))
CODES = [
    line.split("\t")[0] for line in (ROOT / "tests/data/codes.tsv").read_text("utf-8").splitlines()
]
OWN_TABLE = """extends = "sbc"
[documents]
a = "A"
[tables.{}]
file = "t.csv"
document = "a"
section = "1"
"""


def code(data: bytes) -> None:
    text, allow_joints = data.decode(errors="surrogateescape"), len(data) % 2 == 1
    result = railcode.check(text, allow_joints=allow_joints)
    json.loads(result.model_dump_json())
    for found in result.diagnostics:
        assert 0 <= found.span[0] <= found.span[1] <= len(text)
        assert all(
            railcode.check(each, allow_joints=allow_joints).valid for each in found.suggestions
        )
    if result.valid:
        assert (
            railcode.check(result.printed, allow_joints=allow_joints).canonical == result.canonical
        )
        build_datasheet_document(result, PageSetup())


def text(data: bytes) -> None:
    for found in railcode.check_text(data.decode(errors="surrogateescape")):
        assert all(
            0 <= each.span[0] <= each.span[1] <= len(found.input) for each in found.diagnostics
        )


def order(data: bytes) -> None:
    checker, original = OrderChecker(railcode.load_catalog()), io.BytesIO(data)
    rows = checker.with_unread(checker.check_file(io.BytesIO(data), "order"))
    write_marked(rows, io.BytesIO(), "csv" if len(data) % 4 else "xlsx", {"order": original})


def package(data: bytes) -> None:
    """What is compressed is changed before it is packed, or no change would get past a checksum."""
    kind, _, content = data.partition(b"\n")
    name, _, part = kind.decode("latin-1").partition(" ")
    if name == "pdf":
        order(binary_files.pdf([content.decode("latin-1")] * 2))
    elif name == "rtf":
        order(binary_files.compound_file(binary_files.outlook_message(rtf=content)))
    elif part in PACKAGES.get(name, ()):
        order(binary_files.zipped(PACKAGES[name] | {part: content}))


def axis(data: bytes) -> None:
    (SCRATCH / "axis").write_bytes(data)
    life = railcode.life(axis=SCRATCH / "axis")
    json.dumps(life.model_dump(), allow_nan=False)
    build_life_document(life, PageSetup()).markup()


def catalog(data: bytes) -> None:
    """A manifest, or a table's name and then its rows."""
    name, _, rows = data.partition(b"\n")
    is_table = name.replace(b"_", b"").isalpha()
    (SCRATCH / "t.csv").write_bytes(rows)
    (SCRATCH / "own.toml").write_bytes(
        OWN_TABLE.format(name.decode()).encode() if is_table else data
    )
    loaded = railcode.load_catalog(SCRATCH / "own.toml")
    find_contradictions(loaded)
    for text in ("SBI15FL-N-MF-ZZ-2-K1-800-N-R-II", "SBI15-9000L", "SH15A-70/420", "SBI15FLX-K3"):
        railcode.check(text, loaded, allow_joints=True).model_dump_json()


def seeds(target: str) -> list[bytes]:
    if target == "order":
        samples = [path.read_bytes() for path in ROOT.glob("tests/data/orders/*")]
        return [*samples, *(w(ORDER, random.Random(n)) for w in FORMATS.values() for n in range(3))]
    if target == "package":
        page = zlib.decompress(FORMATS["pdf"](ORDER, random.Random(1)).split(b">>stream\n")[2])
        parts = (
            f"{name} {part}\n".encode() + content
            for name, package in PACKAGES.items()
            for part, content in package.items()
            if not part.startswith(("docProps", "xl/theme"))
        )
        return [*parts, b"pdf\n" + page, b"rtf\n{\\rtf1\\intbl RC30{\\strike \\u45?a}\\cell\\row}"]
    if target == "axis":
        return [path.read_bytes() for path in ROOT.glob("examples/axes/*.toml")]
    if target == "catalog":
        tables = ROOT.glob("catalogs/sbc/*.csv")
        heads = [
            b"\n".join([path.stem.encode(), *path.read_bytes().splitlines()[:2]]) for path in tables
        ]
        return [*heads, (ROOT / "examples/house-rules/catalog.toml").read_bytes()]
    return [(f"Guide {each}, X axis" if target == "text" else each).encode() for each in CODES]


def main(target: str, *flags: str) -> None:
    try_one = {each.__name__: each for each in (code, text, order, package, axis, catalog)}[target]
    corpus = SCRATCH / "corpus"
    corpus.mkdir()
    for number, seed in enumerate(seeds(target)):
        (corpus / str(number)).write_bytes(seed)

    def refused_or_read(data: bytes) -> None:
        with contextlib.suppress(railcode.InputError, railcode.InvalidCode):
            try_one(data)

    options = [f"-artifact_prefix={SCRATCH}/", "-timeout=20", *flags, str(corpus)]
    atheris.Setup([sys.argv[0], *options], refused_or_read)
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
