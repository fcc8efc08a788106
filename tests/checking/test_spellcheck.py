import collections
import random

import pytest
from support import random_code

from railcode import check


def mistype(code, rng):
    """Make one typo in a code, outside the digits of the length and the count."""
    result = check(code)
    fixed = [range(*s.span) for s in result.segments if s.field in ("count", "length_mm")]
    places = [
        i for i, c in enumerate(code) if not (c.isdigit() and any(i in span for span in fixed))
    ]
    i, other = rng.choice(places), rng.choice("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789")
    look_alike = {
        "0": "O",
        "1": "I",
        "5": "S",
        "S": "5",
        "B": "8",
        "2": "Z",
        "I": "l",
        "K": "К",
        "N": "Ν",
    }
    return rng.choice(
        [
            code[:i] + other + code[i + 1 :],
            code[:i] + code[i + 1 :],
            code[:i] + code[i] + code[i:],
            code[:i] + code[i + 1 : i + 2] + code[i] + code[i + 2 :],
            code[:i] + look_alike.get(code[i], code[i]) + code[i + 1 :],
        ]
    )


def test_the_intended_code_is_among_the_first_three_suggestions():
    rng, tally = random.Random(6), collections.Counter()
    while tally.total() < 2000:
        code = random_code(rng)
        result = check(mistype(code, rng))
        if not result.valid:
            suggested = [each for found in result.diagnostics for each in found.suggestions]
            assert all(check(each).valid for each in suggested)
            tally[code in suggested[:3]] += 1
    assert tally[True] / tally.total() >= 0.9


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("SBG20FL-2-K1820-N", "SBG20FL-2-K1-820-N"),
        ("5BG2OFL-KI", "SBG20FL-K1"),
        ("СBG20FL-K1".replace("С", "Ѕ"), "SBG20FL-K1"),
        ("SBI20FL2KI+1000N", "SBI20FL-2-K1-1000-N"),
        ("sbg 25fl - 2 - k1 - 1ooo - n", "SBG25FL-2-K1-1000-N"),
        ("SBG25FL-K1-2-820-N", "SBG25FL-2-K1-820-N"),
        ("SBG25FL-2-K1-820-N-2", "SBG25FL-2-K1-820-N-II"),
        ("SBG25FL-2-K1-820-N-N", "SBG25FL-2-K1-820-N"),
        ("SBG25FL-FMZZ-K1", "SBG25FL-MF-ZZ-K1"),
        ("SGB25FL2K1+820N", "SBG25FL-2-K1-820-N"),
        ("SMB9-K1", "SBM09-K1"),
        ("SBG25FL-2-K1-820-N-11", "SBG25FL-2-K1-820-N-II"),
        ("SBG25FL_K1", "SBG25FL-K1"),
    ],
)
def test_repairs(typed, meant):
    result = check(typed)
    assert (result.valid, result.canonical, result.diagnostics[0].suggestions[0]) == (
        False,
        None,
        meant,
    )
