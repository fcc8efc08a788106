import pytest
from hypothesis import given, strategies as st

from railcode import load_catalog
from railcode.checking import Examination
from railcode.configurator.picks import draft_code
from railcode.configurator.solver import Solver
from railcode.freetext.descriptions import Description
from railcode.freetext.measurements import Measurements
from railcode.freetext.questions import CodeWithQuantity, SeveralCodes, read_question
from railcode.rules import get_rulebook

BLOCK = {"height": 36, "width": 70, "holes": (57, 45)}


def asked(text):
    return read_question(text, load_catalog())


@pytest.mark.parametrize(
    "text",
    [
        *("SBG25FL-K1", "SBG", "SBG25", "SBG 25 FL K5", "SGB 25 FL K1", "SGB25FL-K1", "25FL-K1"),
        *("SBG25FL-K1 heavy", "SBG25FL 2 K1 820 N XY", "SH25 70 420", "STK1605", "hello world"),
    ],
)
def test_a_code_stays_a_code_however_garbled(text):
    question = asked(text)
    assert isinstance(question, Examination) and not question.foreign


@pytest.mark.parametrize(
    "text",
    [
        *("MGN12H 400mm", "2x HGR20/800 + 4x HGH20CA", "RGW35CC", "THK", "1621-714-10"),
        "HGR20 rail for a CNC router with HGH20CA blocks, 800–1000 mm",
    ],
)
def test_another_makers(text):
    assert asked(text).foreign


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("SBG25FL-K1 SBI25FL-K1", ["SBG25FL-K1", "SBI25FL-K1"]),
        ("SBG25FL-K1,SBI25FL / RC30", ["SBG25FL-K1", "SBI25FL", "RC30"]),
        ("sbg 25fl - k1 or sgb25fl-k2", ["sbg 25fl - k1", "sgb25fl-k2"]),
        ("SBG25FL or SBI25FL?", ["SBG25FL", "SBI25FL"]),
        ("HGW25CC SBG25FL-K1", ["HGW25CC", "SBG25FL-K1"]),
        ("compare HGH20CA with HSR20R", ["HGH20CA", "HSR20R"]),
    ],
)
def test_several_codes(text, codes):
    assert [each.reading.text for each in asked(text).codes] == codes


@pytest.mark.parametrize(
    ("text", "reading", "unused"),
    [
        ("36 x 70, 57x45", BLOCK, []),
        ("70x36,57x45", BLOCK, []),
        ("36 70 57 45", BLOCK, []),
        ("H36 W70 B=57 J=45", BLOCK, []),
        ("HIWIN 36×70×84 57×45", BLOCK | {"length": 84}, ["HIWIN"]),
        ("height 36 width 70 holes 57 by 45, M8", BLOCK | {"thread": "M8"}, []),
        ("it is 36 mm high and 70mm wide with 4 holes 57x45", BLOCK, ["4"]),
        ("36,1 x 69,8", {"height": 36.1, "width": 69.8}, []),
        ('1.5" x 2.5"', {"height": 38.1, "width": 63.5}, []),
        ("35,98 x 70,05, 57x45", BLOCK | {"height": 35.98, "width": 70.05}, []),
        ("36,1x70,25x84,3", {"height": 36.1, "width": 70.25, "length": 84.3}, []),
        ("36,70,57,45", BLOCK, []),
        ('.5" x 1 1/2"', {"height": 12.7, "width": 38.1}, []),
        ("13x27, 20", {"height": 13, "width": 27, "holes": (20,)}, []),
        ("rail 23 wide 22 high, pitch 60", {"rail_width": 23, "rail_height": 22, "pitch": 60}, []),
        ("36x70 rail 23", {"height": 36, "width": 70, "rail_width": 23}, []),
    ],
)
def test_measurements(text, reading, unused):
    question = asked(text)
    assert (question.readings[0], question.unused) == (reading, unused)


@pytest.mark.parametrize(
    ("text", "code", "unused"),
    [
        ("25 flange heavy preload 1.2 m", "?25FL-1-K3-1200-?", []),
        (
            "SBI25 flange, long; high grade, light, 2 blocks 1,000 mm long",
            "SBI25FLL-2-K2-1000-H",
            [],
        ),
        ("size 20 square block no preload", "?20SL-K0", []),
        ("SBG 25mm rail 2m bolted from below", "SBG25-2000L-B", []),
        ("2 rails 4 blocks 25 slim 1500 high preload normal grade", "?25SL-2-K3-1500-N-II", []),
        ("wide miniature 12 K1", "SBMW12-K1", []),
        ("low-noise low-profile 25 double seals", "SPS25?-DD-?", []),
        ("25 flange without scraper", "?25FL-?", ["without", "scraper"]),
        ("25 flange slim high precision", "?25FL-?", ["slim", "high", "precision"]),
        ("25 flange 1200 long", "?25FL-1-?-1200-?", []),
        ("25 flange 1200 long blocks", "?25FLL-1-?-1200-?", []),
        ("25 flange 1 m 20 cm", "?25FL-1-?-1200-?", []),
        ("25 flange 1\u00a0200 mm", "?25FL-1-?-1200-?", []),
        ("25 flange 2 800 mm", "?25FL-?", ["2 800 mm"]),
        ("mini 9 200 mm", "SBM09-1-?-200-?", []),
        ('25 flange 50"', "?25FL-1-?-1270-?", []),
        ("25 flange 500 lbs", "?25FL-?", ["500 lbs"]),
        ("20 blocks size 25 flange", "?25FL-?", []),
        ("25 no flange", "?25?-?", ["no", "flange"]),
        ("25 slim 4 blocks on 2 rails, 1500 each", "?25SL-2-?-1500-?-II", []),
        ("25 slim 2 rails 1500 each with 4 blocks", "?25SL-4-?-1500-?-II", []),
        ("25 flange, stroke of 500, 200 kg", "?25FL-?", ["stroke of 500", "200 kg"]),
    ],
)
def test_plain_words(text, code, unused):
    question = asked(text)
    solver = Solver(get_rulebook(load_catalog()), allow_joints=False)
    assert (draft_code(question.picks, solver)[0], question.unused) == (code, unused)


WORDS = (
    '25 0 1.2 m x , 57x45 rail rails two blocks flange no high holes M8 vs SBG25 II é ² L= " stroke'
)


@given(st.lists(st.sampled_from(WORDS.split()), max_size=7).map(" ".join) | st.text(max_size=12))
def test_any_text_is_some_question(text):
    question = asked(text)
    assert isinstance(
        question, Examination | CodeWithQuantity | SeveralCodes | Measurements | Description
    )
    if isinstance(question, Description):
        assert draft_code(question.picks, Solver(get_rulebook(load_catalog()), allow_joints=False))[
            0
        ]
