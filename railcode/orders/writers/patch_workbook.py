"""Writing the marked copy of an xlsx by patching it, so that only the added columns are new.

Calamine reads workbooks that stricter programs refuse, but a marked copy must open anywhere. So an
invalid style or value is fixed, which loses nothing. A package with an unusual layout is not
patched at all, and the caller builds a new workbook.
"""

import re
import shutil
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from os import PathLike
from pathlib import Path
from typing import BinaryIO
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from railcode.orders.lines import column_letters
from railcode.orders.marked_columns import RANGE_NAME
from railcode.orders.readers import Source
from railcode.orders.readers.formats import read_member
from railcode.orders.readers.office_packages import OfficePackage, main_part
from railcode.orders.readers.order_file import OrderFile
from railcode.orders.readers.unreadable import UnreadableError, damaged_if_it_fails
from railcode.orders.readers.workbooks import xlsx
from railcode.orders.readers.workbooks.sheets import DAMAGED_WORKBOOK
from railcode.orders.readers.workbooks.xlsx_parts import WorkbookParser
from railcode.orders.writers import markup
from railcode.orders.writers.marked_sheets import MarkedSheet
from railcode.orders.writers.markup import CannotPatchError
from railcode.orders.writers.patch_sheet import SheetPatch
from railcode.orders.writers.ranges import ExcelTable
from railcode.orders.writers.verdicts import STATUS_COLOURS, RowVerdict

_TYPES = "[Content_Types].xml"
_PLAIN_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_OTHER_TYPES = re.compile(r"application/vnd\.[\w.-]*(?:macroEnabled|template)\.main\+xml")
_FILTER_NAME = "_xlnm._FilterDatabase"  # LibreOffice goes by this, and not by the filter itself
_FORMULA = re.compile(rb"<(?:\w+:)?(?:f|formula[12]?|hyperlink)[\s/>]")
_PARTS_WITHOUT_REFERENCES = (
    "worksheet",
    "styles",
    "sharedStrings",
    "theme",
    "customXml",
    "printerSettings",
)
_LEFT_OUT = re.compile("vbaProject|calcChain", re.IGNORECASE)
_PACKAGE_ENTRY = re.compile(
    r"<((?:\w+:)?(?:Default|Override|Relationship))\s[^<>]*(?:/>|>\s*</\1>)"
)

_STRICT = b"purl.oclc.org/ooxml"
_STYLE_FIXES = (
    (re.compile(r'( rgb=")#?([0-9A-Fa-f]{6}")'), r"\1FF\2"),
    (re.compile(r' rgb="(?![0-9A-Fa-f]{8}")[^"]*"'), ""),
    (re.compile(r"<fill\s*(?:/>|></fill>)"), '<fill><patternFill patternType="none"/></fill>'),
    (re.compile(r"<extLst\s*(?:/>|></extLst>)"), ""),
)
_NO_STYLE_NUMBER = re.compile(r'(<c r="\w+") s="(?![0-9]+")[^"]*"')
_NO_NUMBER = re.compile(r'(<c r="\w+"(?: s="[0-9]+")?)(?: t="n")?><v>(?i:nan|-?inf(?:inity)?)</v>')


def write_patched_workbook(sheets: Sequence[MarkedSheet], original: Source, file: BinaryIO) -> bool:
    """Write the original xlsx with the verdicts added, and return True.

    Returns False, with nothing written, if the original is no xlsx or cannot be patched.
    """
    with ExitStack() as stack:
        if isinstance(original, str | PathLike):
            if not Path(original).is_file():  # a pipe is read only once
                return False
            original = stack.enter_context(Path(original).open("rb"))
        source = OrderFile(original, "", read_member)
        if not (original.seekable() and source.archive and xlsx.recognises(source)):
            return False
        package = OfficePackage(source.archive)
        try:
            with damaged_if_it_fails(DAMAGED_WORKBOOK):
                if source.archive.testzip():  # even in a part that no reader needed
                    return False
            changed = _patch_parts(package, main_part(source), sheets)
        except (CannotPatchError, UnreadableError, UnicodeDecodeError):
            return False
        _write_package(package, changed, file)
    return True


def _patch_parts(
    package: OfficePackage, main: str, sheets: Sequence[MarkedSheet]
) -> dict[str, str]:
    """Return the new XML of each part that changes, by the part's name."""

    def text_of(part: str) -> str:
        return package.content(part).decode()

    _check_layout(package, main)
    entries, relations = package.parse_part(main, WorkbookParser()).sheets, package.relations(main)
    changed = {main: text_of(main)}
    styles: dict[str, int] = {}
    for part in package.related(main, "styles")[:1]:
        changed[part], styles = _add_status_styles(_fix_styles(text_of(part)))
    own = {sheet.name: sheet for sheet in sheets if sheet.name is not None and not sheet.document}
    # What has no row of its own, such as an embedded file, is listed under the first visible sheet.
    visible = [entry.name for entry in entries if entry.name in own and not entry.is_hidden]
    if not visible or len({entry.name for entry in entries}) < len(entries):
        raise CannotPatchError
    rowless = [
        each
        for sheet in sheets
        if own.get(sheet.name or "") is not sheet
        for each in _verdicts_without_a_row(sheet)
    ]
    patches = {name: SheetPatch(sheet, styles) for name, sheet in own.items()}
    patches[visible[0]].below += rowless
    may_move = _refers_to_no_cell(package, main)
    for index, entry in enumerate(entries):
        if (patch := patches.get(entry.name)) is None:
            continue
        part = relations[entry.relation].part
        tables = {each: ExcelTable(text_of(each)) for each in package.related(part, "table")}
        xml = _fix_sheet(text_of(part))
        changed[part] = patch.apply(xml, list(tables.values()), may_move=may_move)
        changed |= {each: table.xml for each, table in tables.items()}
        first, last = patch.columns["status"], max(patch.columns.values())
        columns = f"{column_letters(first)}:{column_letters(last)}"
        for name, area in ((RANGE_NAME, columns), (_FILTER_NAME, str(patch.filtered or ""))):
            changed[main] = _define_name(changed[main], name, index, entry.name, area)
    return {package.name_of(part): text for part, text in changed.items()}


def _refers_to_no_cell(package: OfficePackage, main: str) -> bool:
    """Return whether the workbook has no formula, name, link, comment, drawing or table."""
    sheets = package.related(main, "worksheet")
    kinds = {each.kind for part in (main, *sheets) for each in package.relations(part).values()}
    names = markup.element_pattern("definedName").finditer(package.content(main).decode())
    return (
        kinds.issubset(_PARTS_WITHOUT_REFERENCES)
        and all(markup.get_attribute(each["attributes"], "name") == RANGE_NAME for each in names)
        and not any(_FORMULA.search(package.content(part)) for part in sheets)
    )


def _verdicts_without_a_row(sheet: MarkedSheet) -> Iterable[RowVerdict]:
    """Yield the verdicts of a sheet that is not in the workbook, such as an embedded file's."""
    for verdict in (row.verdict for row in sheet.rows()):
        if verdict.status == "unread":
            yield verdict
        elif verdict.status in ("valid", "warning", "invalid"):
            yield verdict._replace(
                problem=": ".join(filter(None, (sheet.document, verdict.problem)))
            )


def _add_status_styles(xml: str) -> tuple[str, dict[str, int]]:
    """Add a style for each status to styles.xml. Return the XML, and each status's style index."""
    numbers = {}
    for status, (text, fill, is_bold) in STATUS_COLOURS.items():
        weight = "<b/>" if is_bold else ""
        font = f'<font>{weight}<sz val="11"/><color rgb="FF{text}"/><name val="Calibri"/></font>'
        xml, font_id = _add_style_item(xml, "fonts", font)
        pattern = f'<patternFill patternType="solid"><fgColor rgb="FF{fill}"/></patternFill>'
        xml, fill_id = (
            _add_style_item(xml, "fills", f"<fill>{pattern}</fill>") if fill else (xml, 0)
        )
        ids = f'numFmtId="49" fontId="{font_id}" fillId="{fill_id}" borderId="0"'
        applied = 'applyNumberFormat="1" applyFont="1" applyFill="1" applyAlignment="1"'
        style = f'<xf {ids} {applied}><alignment horizontal="left" wrapText="1"/></xf>'
        xml, numbers[status] = _add_style_item(xml, "cellXfs", style)
    return xml, numbers


def _add_style_item(xml: str, section: str, item: str) -> tuple[str, int]:
    """Add an item to a section of styles.xml unless it is there. Return the XML and its index."""
    found = markup.element_pattern(section).search(xml)
    items = list(markup.children(found["content"] or "")) if found else []
    if found is None or not items:
        return xml, 0
    item = markup.add_prefix(item, found["prefix"])
    if item in items:
        return xml, items.index(item)
    content = found["content"]
    if section == "fills" and len(items) == 1:  # Excel shows the second as grey, whatever it is
        items.append(
            markup.add_prefix('<fill><patternFill patternType="gray125"/></fill>', found["prefix"])
        )
        content += items[-1]
    attributes = markup.set_attribute(found["attributes"], "count", len(items) + 1)
    new = markup.format_element(found["prefix"], section, attributes, content + item)
    return markup.replace_match(xml, found, new), len(items)


def _define_name(xml: str, name: str, index: int, sheet: str, area: str) -> str:
    """Define a hidden name for a range of the sheet at `index`, in place of any earlier one.

    An empty `area` only removes the earlier one.
    """
    title = escape(sheet.replace("'", "''"))
    cells = f"'{title}'!" + re.sub("([A-Z]+|[0-9]+)", r"$\1", area)
    names = markup.element_pattern("definedNames").search(xml)
    earlier = [
        markup.element_pattern(each).search(xml)
        for each in ("sheets", "functionGroups", "externalReferences")
    ]
    last = [each for each in earlier if each][-1]
    kept = [
        each
        for each in markup.children(names["content"] or "" if names else "")
        if (markup.get_attribute(each, "name"), markup.get_attribute(each, "localSheetId"))
        != (name, str(index))
    ]
    attributes = f' name="{name}" localSheetId="{index}" hidden="1"'
    if area:
        kept.append(markup.format_element(last["prefix"], "definedName", attributes, cells))
    new = markup.format_element(last["prefix"], "definedNames", "", "".join(kept))
    return (
        markup.replace_match(xml, names, new)
        if names
        else markup.replace_match(xml, last, last[0] + new)
    )


def _write_package(package: OfficePackage, changed: dict[str, str], file: BinaryIO) -> None:
    """Copy the package with its changed parts.

    Excel opens no .xlsx that has macros, so those of an xlsm are left out. So is the calculation
    chain: Excel calls a file damaged if the chain lists a formula that has moved, and it builds a
    new chain where there is none.
    """
    with ZipFile(file, "w", ZIP_DEFLATED) as copy:
        for entry in package.entries.values():
            name = entry.filename
            if _LEFT_OUT.search(name):
                continue
            fresh = ZipInfo(name, entry.date_time)
            fresh.compress_type = ZIP_DEFLATED
            if name in changed:
                copy.writestr(fresh, changed[name])
            elif name == _TYPES or name.endswith("workbook.xml.rels"):
                text = _PACKAGE_ENTRY.sub(
                    lambda found: "" if _LEFT_OUT.search(found[0]) else found[0],
                    package.content(name).decode("latin-1"),
                )
                copy.writestr(fresh, _OTHER_TYPES.sub(_PLAIN_TYPE, text).encode("latin-1"))
            else:
                with package.archive.open(entry) as source, copy.open(fresh, "w") as target:
                    shutil.copyfileobj(source, target)


def _check_layout(package: OfficePackage, main: str) -> None:
    """Raise CannotPatchError for Strict Open XML, and for a part whose name is misspelt."""
    parts = [main, *(each.part for each in package.relations(main).values())]
    is_misnamed = any(package.has(part) and package.name_of(part) != part for part in parts)
    if is_misnamed or _STRICT in package.content(main):
        raise CannotPatchError


def _fix_styles(xml: str) -> str:
    """Fix or remove the invalid colours and empty elements in styles.xml."""
    for invalid, fixed in _STYLE_FIXES:
        xml = invalid.sub(fixed, xml)
    return xml


def _fix_sheet(xml: str) -> str:
    """Remove a sheet's invalid style indexes, and turn NaN and infinity into #NUM! errors."""
    return _NO_NUMBER.sub(r'\1 t="e"><v>#NUM!</v>', _NO_STYLE_NUMBER.sub(r"\1", xml))
