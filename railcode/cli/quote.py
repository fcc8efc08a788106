"""The `quote` command: propose and price the lines of an enquiry, and write the quotation."""

import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import click

from railcode.catalog import Catalog
from railcode.cli import arguments, batches, console
from railcode.cli.quote_report import format_quotation
from railcode.diagnostics import InputError, SettingsError, WrongKey
from railcode.documents.page_setup import PageSetup, clean_user_text
from railcode.enquiries import Enquiry, load_prices
from railcode.enquiries.quotation import build_quotation
from railcode.enquiries.sources import read_enquiry
from railcode.messages import Message, msg
from railcode.quote_files.formats import FORMATS, find_writer
from railcode.quote_files.job import QuotationJob
from railcode.support import limits
from railcode.support.files import read_text, write_together
from railcode.support.settings import validate_settings

# The flag that overrides each key of an enquiry file.
_FLAGS = {
    "customer": "--customer",
    "reference": "--reference",
    "valid_until": "--valid-until",
    "terms": "--terms",
    "discount_percent": "--discount",
}
# A comment, or else one of TOML's four kinds of string, in which a # starts no comment.
_TOML_COMMENT_OR_STRING = re.compile(
    r"""\# | "{3}(?:\\.|[^\\])*?"{3,5} | '{3}.*?'{3,5} | "(?:\\.|[^"\\])*" | '[^']*' """,
    re.VERBOSE | re.DOTALL,
)


@click.command("quote")
@click.argument(
    "sources", metavar="SOURCE...", nargs=-1, required=True, type=click.Path(path_type=Path)
)
@click.option(
    "--prices",
    type=click.Path(path_type=Path),
    envvar="RAILCODE_PRICES",
    metavar="FILE",
    help="Your price list, as CSV or a workbook (or RAILCODE_PRICES).",
)
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="The quotation as .pdf or .html, its lines as .xlsx or .csv, a reply as .txt, the PDF "
    "with CAD files as .zip, or the enquiry as .toml. Give it several times for several files.",
)
@click.option("--no-sheets", is_flag=True, help="Leave out datasheets and replacement sheets.")
@click.option("--price-steps", is_flag=True, help="Show how each price was built.")
@click.option("--customer", help="The customer's name, with any address on further lines.")
@click.option("--reference", help="The quotation's number.")
@click.option("--valid-until", metavar="DATE", help="A date such as 2027-01-31, or any text.")
@click.option("--terms", help="Your terms of delivery and payment.")
@click.option("--discount", "discount_percent", metavar="PERCENT", help="Off the list prices.")
@arguments.document_options("brand", "templates", "paper")
@batches.jobs_option
@arguments.catalog_option
@arguments.joints_option
@arguments.json_option
def command(
    sources: tuple[Path, ...],
    prices: Path | None,
    outputs: tuple[Path, ...],
    no_sheets: bool,
    price_steps: bool,
    page_setup: dict[str, Any],
    jobs: int | None,
    catalog: Catalog,
    allow_joints: bool,
    as_json: bool,
    **overrides: str | None,
) -> int:
    """Turn a customer's mail or order into a quotation.

    A SOURCE is an order file, an enquiry file, or - for standard input. Save the proposed lines
    with -o enquiry.toml, confirm them in that file, and quote it again.

    Exit status: 0 ready, 1 not ready (the files are written as drafts), 2 bad input.
    """
    setup = PageSetup.from_options(**page_setup)
    for output in outputs:
        _check_output(output, sources, prices, page_setup["brand"])
    changes = _parse_overrides(overrides)
    price_list = load_prices(prices, catalog) if prices else None
    files = [sys.stdin.buffer if str(path) == "-" else path for path in sources]
    enquiry = read_enquiry(files, catalog, allow_joints=allow_joints).model_copy(update=changes)
    quotation = build_quotation(enquiry, catalog, price_list, allow_joints=allow_joints)

    if outputs:
        with arguments.use_document_locale(setup, catalog):  # the customer's, and not the desk's
            translated = build_quotation(enquiry, catalog, price_list, allow_joints=allow_joints)
            job = QuotationJob(translated, catalog, setup, not no_sheets, jobs, _show_progress)
            contents = {path: find_writer(_get_format(path))(job) for path in outputs}
        write_together(contents)

    if as_json:
        console.print_json(quotation)
    else:
        saved = next((p for p in (*outputs, *sources) if _get_format(p) == "toml"), None)
        is_written = any(_get_format(path) != "toml" for path in outputs)
        report = format_quotation(quotation, saved, is_written=is_written, shows_steps=price_steps)
        console.print_lines(*report)
    for path in dict.fromkeys(outputs):
        is_draft = quotation.draft and _get_format(path) != "toml"
        console.print_status(
            msg("wrote {path}, as a draft", path=path)
            if is_draft
            else msg("wrote {path}", path=path)
        )
    return int(not quotation.ready)


def _get_format(path: Path) -> str:
    return path.suffix[1:].lower()


def _check_output(output: Path, sources: Iterable[Path], *others: Path | None) -> None:
    """Raise InputError if an output has no known format, or if writing it would lose something."""
    arguments.require_suffix(output, FORMATS)
    if _get_format(output) != "toml":
        arguments.refuse_to_overwrite(output, *sources, *others)
        return
    # An enquiry file may be saved over itself, as all but its comments is written again.
    orders = (path for path in sources if _get_format(path) != "toml")
    arguments.refuse_to_overwrite(output, *orders, *others)
    text = read_text(output, limits.ENQUIRY_FILE_BYTES) if output.is_file() else ""
    if "#" in _TOML_COMMENT_OR_STRING.findall(text):
        raise InputError(
            msg("{path} has comments, which would be lost; give -o another name", path=output)
        )


def _parse_overrides(typed: Mapping[str, str | None]) -> dict[str, Any]:
    """Check the flags that were given as the keys of an enquiry file, and return their values."""
    keys = {key: clean_user_text(text) for key, text in typed.items() if text is not None}
    if "discount_percent" in keys:
        keys["discount_percent"] = keys["discount_percent"].rstrip("% ").replace(",", ".")
    try:
        checked = validate_settings(Enquiry, keys, "")
    except SettingsError as error:
        problems = (WrongKey(_FLAGS.get(key, key), cause) for key, cause in error.problems)
        raise SettingsError(problems) from error
    return {key: getattr(checked, key) for key in keys}


def _show_progress(parts: Iterable[bytes], total: int) -> Iterator[bytes]:
    def describe_progress(done: int) -> Message:
        return msg("writing part {done:,} of {total:,}", done=done, total=total)

    return console.show_progress(parts, describe_progress)
