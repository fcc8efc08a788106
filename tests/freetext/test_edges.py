"""Where codes start and end in free text."""

import pytest
from hypothesis import given, strategies as st
from support.orders import A, checked_rows, codes_in, told
from support.strategies import codes

from railcode import check


def found(text):
    return [code.input for code in codes_in(text)]


@pytest.mark.parametrize(
    ("before", "code", "after"),
    [
        ("Linear guide ", A, ", X axis"),
        ("", A, " X axis"),
        ("", A, " X"),
        ("", A, " - X axis"),
        ("", A, " - 2 pcs"),
        ("", A, " x 2"),
        ("", A, " 2"),
        ("0010  ", A, "      B    12,50"),
        ("2x", A, "."),
        ('="', A, '"'),
        ("Art.-Nr.:", A, "; dringend"),
        ("리니어가이드", A, "을 주문"),
        ("Guide (", A + " - II", ")"),
        ("Guide ", A + " II", " for the lift"),
        ("Wagen ", "SBG25FL-K1", " - 4"),
        ("Wagen ", "SBG25FL-K1", " for rail\n- 2 bolts"),
        ("see ", "SBG25FL-K1", " in drawing.pdf"),
        ("Führung ", "sbg 25fl – 2 – k1 – 820 – n – r – ii", " links"),
        ("Rail ", "SBG 45 - 570 - 22,5 - 22,5", ", black"),
        ("Rail ", "SBG 25 - 820 - 20 - 20 - B", " - left side"),
        ("Block ", "SBG 25FL - K1", " - 2 pcs"),
        ("Guide ", "SBG25FL 2 K1 820 N II", " for the lift"),
        ("SBC ", "SBI20FL2K1+1000N", " ea"),
        ("Mini ", "SBM09 – K1", ""),
        ("Bellows ", "SH25A - 70 / 420", ", black"),
        ("Tape ", "ST15A-1000L", ""),
        ("Caps ", "RC30", " 100 pcs"),
        (" ", "S1N", " "),
        ("", A + " R B II", ""),
        ("", "SBG 25 FL 2 K1 1000 N R B II", ""),
        ("", A + " - V", ""),
        *(("", A, after) for after in ("*2", "x2", " - 2EA", "-2EA", "-2개", "->Carriage", "→X")),
        *((before, A, "") for before in ("3002", "2EA", "2X", "SBC", "4pcs")),
        ("", "SBG25-820L", " 2 310"),
        ("", "SBG25-820L", " 10 45,00"),
        ("Rail ", "SBG20 1000L", ""),
        ("", "SBG 25 820 20 20 B", ""),
        ("", "SBG 25 - 820 - 20 - 20", " st"),
        ("", "SBG 25FL - K1", " - i lager"),
        ("", "SBG 25FL - 2 - K1 - 1000 - N", " 4"),
        ("Best.Nr/Typ:", A, "@120.50EUR"),
        ("Linear guide\\n", A, ""),
        ("Linearführung", A, ""),
        *(("", A, after) for after in ("(X)", " (R)", "(2)", " (SBC)", " (N/A)", " (1/2)")),
    ],
)
def test_a_valid_code_among_other_words(before, code, after):
    assert found(before + code + after) == [code]
    assert check(code).valid


@pytest.mark.parametrize(
    "code",
    [
        *(
            A + tail
            for tail in ("-XX", "-", "X2", "_II", ".II", "-R-Q", "- QQ", " -QQ", "…", "-10")
        ),
        *("SBG25FL-K1-820", "SBG25FL-K1 ZZ DD", "SBG 25FL - K1 - 820", "SBG 25FL - K1 - QQ"),
        *("SBG 25FL - KI", "SBG25FL K1 820", "SBG20-1,000L", "SBG25-1000", "SBG25FL", "SBM09"),
        *("SGB20FL-K1", "5BG20FL-K1", "BG20FL-K1", "SSBG20FL-K1", "SВG20FL-K1", "58G20FL-K1"),
        *("SBG2OFL-K1", "SBGZ0FL-K1", "SBGFL-K1", "SBG22FL-K1", "SGB 20FL - K1", "SGB20-1000L"),
        *("SBG25FL-K1 - 1000 - Q", "SBG25FL-K1 - 1OOO - N", "SBG25FL-K1 -1000-Q", "SBG25FL-K1 MFZ"),
        *(A + " - R-BB", A + " -CHROME", "SBG 25FL - 2 - K1 - 1000 - N - CHROME"),
        *("SGB 25 - 820 - 20 - 20", "SBG21-1000", "SH25A-70", "ST15A-1OOOL", "SMB09-K1"),
        *("SBG25FL-K1(ZZ)", "SBG25FL-K1 (MF, ZZ)", A + "[B]", A + " (II)", "SBG25-820L(10/30)"),
        *("SH25-50/420", "HGW25CC1R640ZAP"),
    ],
)
def test_a_broken_code_is_taken_whole(code):
    assert found(f"Guide {code}, X axis") == found(code) == [code]
    assert not check(code).valid


def test_the_next_column_does_not_complete_a_cut_code():
    assert found("040  SBG25FL-2-K1-1000          N    4") == ["SBG25FL-2-K1-1000"]


@pytest.mark.parametrize("between", [", ", " / ", "/", "+", " + ", " and ", "\n", "; ", " - ", " "])
def test_two_codes_in_one_text(between):
    assert found(f"SBG25FL-K1{between}SBG25-820L") == ["SBG25FL-K1", "SBG25-820L"]


@pytest.mark.parametrize(
    "text",
    [
        *("Bolt M6x20 DIN 912", "Motor 1FK7042-2AF71-1RH0", "HG-KR43", "SGM7J-04A7C21", "ST37-2"),
        *("SPS 24V", "SPS-Steuerung S7-1200", "SB20", "STK2005", "2 ST 15,00", "SKF 6204-2RS"),
        *("SBC Linear Co.", "USB20-K1000", "SMC CDQ2B20-50D"),
        *(
            "SPG 25W motor S8I25GX",
            "Motor SM24-K1",
            "Shoulder bolt SB10-50L",
            "SHS10X30",
            "ST 20-25",
        ),
        *("SUS304-100L", "SS400-100L", "SM45C-200L", "Stahlrohr ST45-30x3", "Keilriemen SPZ-1250L"),
        *("SPS 20A Netzteil", "SPS-Eingang K1", "Hardness RC 45", "SBG25FL-K1.jt", f"{A} (1).pdf"),
        f"https://shop.example/p/{A}?x=1",
        f"shop.example.com/{A}",
        f"{A}.pdf",
        f"drawing_{A}_rev2.STEP",
        rf"C:\cad\{A}\part",
        f"{A}@example.com",
    ],
)
def test_other_things_are_left_alone(text):
    assert found(text) == []


@given(codes, st.sampled_from(["{}", "Guide {}, X axis", "({})", "10\t{}\t2", "{} for the lift"]))
def test_any_code_is_found_in_either_spelling(code, sentence):
    for spelling in (code, check(code).printed, code.lower()):
        assert found(sentence.format(spelling)) == [spelling]


def test_capitals_that_touch_a_code_cast_doubt_on_it():
    assert told(f"ITEM{A}") == [f"{A} unclear-start"]


def test_a_code_is_given_as_it_was_typed():
    typed = "ＳＢＧ25FL\u200b–2–K1–1000–N–Ⅱ"
    (code,) = checked_rows(["Größe\u00ad Ⅲ", f"für {typed}, 2 Stück"])[0].codes
    assert (code.input, code.location.column, code.quantity) == (typed, "B", 2)
