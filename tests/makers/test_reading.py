import shutil

import pytest
from hypothesis import given, strategies as st
from support import ROOT

from railcode import makers
from railcode.makers.library import Library, load_packaged_library


def summarize(text):
    guide = makers.read_guide(text)
    symbols = " ".join(w.text for w in guide.words if w.field in ("preload", "accuracy", "seal"))
    return guide.name, guide.count, guide.length_mm, guide.rails, symbols


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("HG W 25 C A 2 R 1600 ZA P II + DD/E2/RC", ("HGW25CA", 2, 1600, 2, "ZA P DD")),
        ("HGW25CA2R1600ZAPII+DD/E2/RC", ("HGW25CA", 2, 1600, 2, "ZA P DD")),
        ("HGH20HAZ0H", ("HGH20HA", None, None, 1, "Z0 H")),
        ("MGN 12 C 2 R1600 Z1 P M II", ("MGN12C", 2, 1600, 2, "Z1 P")),
        ("HSR25 A 2 QZ UU C0 M +1200L P Z T M -II", ("HSR25A", 2, 1200, 2, "UU C0 P")),
        ("2 SRS12M UU C1 +220L P M", ("SRS12M", 2, 220, 1, "UU C1 P")),
        ("SSR15XV1UU(GK)", ("SSR15XV", 1, None, 1, "UU")),
        ("SHS25C1C1+1000LSP", ("SHS25C", 1, 1000, 1, "C1 SP")),
        ("HSR25RM", ("HSR25R", None, None, 1, "")),
        ("MSA25 A 2 SS F0 +R 1200 -20/40 P II", ("MSA25A", 2, 1200, 2, "SS F0 P")),
        ("MSA25SSSFCN", ("MSA25S", None, None, 1, "SS FC N")),
        ("LWESG 25 C2 R640 SL T1 P S2 /FU", ("LWESG25", 2, 640, 1, "T1 P")),
        ("ｍｇｎ１２ｈ–400ｍｍ", ("MGN12H", None, 400, 1, "")),
        ("MGN12 400mm linear rail with 2 MGN12H carriages", ("MGN12H", 2, 400, 1, "")),
        ("MGN12H 12mm linear guide L=400", ("MGN12H", None, 400, 1, "")),
        ("HGR20-800mm x2 + HGH20CA x4", ("HGH20CA", 2, 800, 2, "")),
        ("2pcs HGR20 L800 + 4pcs HGH20CA", ("HGH20CA", 2, 800, 2, "")),
        ("6x HGR20/800 + 12x HGH20CA", ("HGH20CA", 2, 800, 1, "")),
        ("HGH20CA 1.2m 2 blocks", ("HGH20CA", 2, 1200, 1, "")),
        ("HGH20CA 1,200 mm", ("HGH20CA", None, 1200, 1, "")),
        ("HSR25A 2 pcs", ("HSR25A", None, None, 1, "")),
        ("LWL12C1R200BHS2", ("LWL12", 1, 200, 1, "H")),
        ("LWH25C2R660BT1H/QW2", ("LWH25", 2, 660, 2, "T1 H")),
        ("SHS25LV2SSC1+640L", ("SHS25LV", 2, 640, 1, "SS C1")),
        ("HGR20 rail kit, 2 x 1500 mm + 4 HGH20CA blocks", ("HGH20CA", 2, 1500, 2, "")),
        ("THKHSR25A", ("HSR25A", None, None, 1, "")),
        ("please send me 25 HGW25CC for our router", ("HGW25CC", None, None, 1, "")),
        ("HGH20CA with preload ZA", ("HGH20CA", None, None, 1, "ZA")),
    ],
)
def test_numbers_as_printed_and_as_written(text, expected):
    assert (summarize(text), makers.read_guide(text).unread) == (expected, [])


@pytest.mark.parametrize(
    ("text", "unread"),
    [
        ("HGW25CC-XYZ", ["XYZ"]),
        ("HGW25CC-TOP", ["TOP"]),
        ("LWES15C1QHS2", ["Q"]),  # the quiet model, and not the option /Q
        ("HGH20CA2R1000 E2=20", ["E2=20"]),
        ("HGH20CA G1=15", ["G1=15"]),
        ("HGH20CA2R1000 from below", ["below"]),
        ("HGH20CA 1000mm stroke 500mm", ["stroke 500mm"]),
        ("HGH20CA heavy preload", ["heavy"]),
        ("HGH20CA ZA ZB", ["ZB"]),
        ("MGN12H ZA", ["ZA"]),
        ("HGW25CC, HSR25A", ["HSR25A"]),
        ("HGR25-800 + HGH20CA", ["HGR25-800"]),
        ("2x HGR20/800 + 3x HGH20CA", ["3x"]),
        ("EGH20CA2U1000", ["U"]),
        ("HGH20CA2R1000 800mm", ["800mm"]),
    ],
)
def test_text_that_is_not_understood_is_listed(text, unread):
    assert makers.read_guide(text).unread == unread


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        *((t, "rail") for t in ("HGR25 R 1200 P", "MGNR12R1000", "HSR25-3000L", "LWE 25 R640 P")),
        *((t, "unknown-model") for t in ("HSR15CA", "HGH22CA", "HGH20", "HSR25")),
        *((t, "no-figures") for t in ("LH25", "THK XYZ25", "KUVE25-B", "TRS15VS", "KSA-025-SNS")),
    ],
)
def test_the_kind_of_a_text_with_no_known_block(text, kind):
    assert makers.read_guide(text).kind == kind


@pytest.mark.parametrize(
    ("text", "ends"),
    [
        ("HGH20CA2R1010Z0C-15/35", (15, 35)),
        ("HGH20CA2R1010Z0C (E1=12,5, E2=37,5)", (12.5, 37.5)),
        ("HSR25A2SS+1010L G1/G2=35/15", (35, 15)),
        ("HSR25A2SS+1010L G=15 mm", (15, 35)),  # 15 + 16 × 60 + 35
        ("HSR25A2SS+1010L G1=50", (50, 60)),  # the next hole would be on the very end
    ],
)
def test_end_distances_beside_any_number(text, ends):
    guide = makers.read_guide(text)
    assert (guide.end_distances_mm, guide.unread) == (ends, [])
    assert makers.find_guides(text) == [(0, len(text))]


@pytest.mark.parametrize(
    "text", ["HGH20CA stroke 500mm", "MGN12H 300 mm travel", "HSR25A Hub 1,2 m"]
)
def test_a_stroke_is_not_the_rails_length(text):
    assert makers.read_guide(text).length_mm is None


def test_each_pattern_recognises_its_example():
    for maker in load_packaged_library().makers:
        for row in maker.manifest.without_figures:
            guide = makers.read_guide(row.example)
            assert (guide.maker, guide.kind == "roller") == (maker, row.is_roller)


def test_every_built_in_feature_has_a_name():
    symbols = [row for maker in load_packaged_library().makers for row in maker.symbols]
    assert [row for row in symbols if (row.effect == "feature") != bool(row.feature)] == []


def test_every_row_names_its_source():
    for maker in load_packaged_library().makers:
        sources = set(maker.manifest.sources)
        figures = (*maker.blocks.values(), *maker.rails.values(), *maker.tolerances)
        assert {row.source for row in figures} <= sources
        words = (*maker.symbols, *maker.manifest.without_figures)
        assert {row.source for row in words} <= sources | {"assumed"}


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("Pos 3: 4x HGH20CA ZA, and one HSR25A2UU+1000L.", ["HGH20CA ZA", "HSR25A2UU+1000L"]),
        ("Kit: 2x HGR20/800 + 4x HGH20CA for the router", ["2x HGR20/800 + 4x HGH20CA"]),
        ("Schiene für Ｘ: MGN12H 400mm", ["MGN12H 400mm"]),
        ("HGR20R1000\nHGH20CA", ["HGR20R1000", "HGH20CA"]),
        ("spare SSR15XV1UU(GK) today", ["SSR15XV1UU(GK)"]),
        ("IKO ME25", ["IKO ME25"]),
        ("block ME25", ["ME25"]),
        ("ME25C2R640", ["ME25C2R640"]),
        ("SR20W2UU", ["SR20W2UU"]),
        ("Rexroth R1651 213 20", ["Rexroth R1651 213 20"]),
        *((t, []) for t in ("ME25", "SR20", "SR20W", "SR20DET", "SSR-25DA", "SHS 25x25x2", "LH25")),
        ("block 1621-714-10", ["1621-714-10"]),
        *((t, []) for t in ("1621-714-10", "Misumi HFS5-2020-500", "MR16 lamp", "ARC 20 welder")),
        *((t, []) for t in ("HG-KR43", "send me 25 rails", "SBG25FL-K1", "THK", "ML 500", "")),
    ],
)
def test_guides_are_found_in_free_text(text, found):
    assert [text[slice(*span)] for span in makers.find_guides(text)] == found


PIECES = "HGH20CA HGR20 HSR25A MSA25 LWES15 ME25 SRS12M THK 2 x R 1000 mm L C1 ZA P II E rail pcs"


@given(
    st.lists(st.sampled_from([*PIECES.split(), *"  -+/.,(\nⅡß블\u200b"]), max_size=12).map("".join)
)
def test_no_letter_or_digit_is_dropped(text):
    guide = makers.read_guide(text)
    assert all(0 <= start < end <= len(text) for start, end in makers.find_guides(text))
    if guide and guide.block and len(makers.find_guides(text)) == 1 and not guide.unread:
        covered = {at for word in guide.words for at in range(word.start, word.end)}
        assert [c for at, c in enumerate(text) if c.isalnum() and at not in covered] == []


@pytest.fixture
def toy(tmp_path, write):
    shutil.copy(ROOT / "grammar" / "common_terminals.lark", tmp_path)
    write(
        "toy.lark",
        "guide: series size preload?\nrail: series size length_mm\nseries: SERIES\nsize: SIZE\n"
        "preload: PRELOAD\nlength_mm: LONE_LENGTH\n%declare SERIES PRELOAD\n"
        "%import .common_terminals (SIZE, LONE_LENGTH)\n",
    )
    write("toy/maker.toml", 'name = "Toy"\nbrands = ["TOY"]\ngrammar = "toy.lark"')
    write("toy/symbols.csv", "field,symbol,meaning,source\nseries,QQ,toy,a\npreload,V1,light,a\n")
    write(
        "toy/rails.csv", "rail,width_mm,height_mm,pitch_mm,mounted_from,source\nQQ9,9,6,20,top,a\n"
    )
    write(
        "toy/blocks.csv",
        "model,series,size,height_mm,width_mm,length_mm,holes,mounted_from,rail,static_load_n,"
        "dynamic_load_n,rating_distance_km,source\n"
        "QQ9,QQ,9,10,20,30,4,top,QQ9,3000,2400,50,old\n"
        "QQ9,QQ,9,10,20,30,4,top,QQ9,3000,2000,100,new\n",
    )
    return Library(tmp_path, tmp_path)


def test_a_new_maker_is_data_and_its_highest_rated_edition_counts(toy):
    guide = makers.read_guide("toy QQ9V1", toy)
    assert (guide.maker.name, guide.kind, guide.list_texts("preload")) == ("Toy", "block", ["V1"])
    assert guide.block.source == "new"  # 2000 N over 100 km is 2520 N over 50 km


@pytest.mark.parametrize("word", ["Stück", "STÜCK"])
def test_a_word_with_an_umlaut_is_known_in_either_case(word):
    assert makers.find_guides(f"HGW25CC 2 {word}") == [(0, 7)]
