"""Searching order lines that are written out in a test, with no reader between."""

from railcode import check, load_catalog
from railcode.orders.checker import OrderChecker
from railcode.orders.lines import OrderLine

A = "SBG25FL-2-K1-1000-N"
BLOCK = "SBG25FL-K1"
RAIL = "SBG25-820L"


def lines_of(*rows):
    """A string is a line of text, and a list a row of cells."""
    for number, row in enumerate(rows, start=1):
        if isinstance(row, OrderLine):
            yield row._replace(number=number)
        elif isinstance(row, str):
            yield OrderLine(number, [row], layout="text")
        else:
            yield OrderLine(number, [str(cell) for cell in row])


def checked_rows(*rows, **options):
    return list(OrderChecker(load_catalog(), **options).check_lines(lines_of(*rows), "order"))


def codes_in(*rows, **options):
    return [code for row in checked_rows(*rows, **options) for code in row.codes]


def passed_in(*rows):
    return [(each.input, each.reason) for row in checked_rows(*rows) for each in row.passed_over]


def remarks_on(code):
    """The diagnostics that the search added to those of the code itself."""
    own = {each.rule for each in check(code.input).diagnostics}
    return {each.rule: each for each in code.diagnostics if each.rule not in own}


def told(*rows):
    """Each code's canonical form, or !, followed by the rules that the search added."""
    return [" ".join([code.canonical or "!", *remarks_on(code)]) for code in codes_in(*rows)]
