"""Documents in another language: nothing escapes translation, and no figure changes."""

import copy
import html
import io
import json
import os
import pickle
import re
import subprocess
import sys

import ezdxf
import pypdf
import pytest
from support import DATA, FULL, pdf_text
from support.axes import MILLING, NO_ACCELERATION, NO_LEVER_ARM, PLAIN, TABLE, mass
from support.pseudo_language import PSEUDO, escaped_words, pseudo_folder

from railcode import (
    InputError,
    alternatives,
    cad,
    check,
    datasheet,
    life,
    life_summary,
    load_catalog,
    replacement_sheet,
    select,
)
from railcode.documents.batch import write_in_parallel
from railcode.documents.document import build_datasheet_document, build_life_document
from railcode.documents.page_setup import PageSetup
from railcode.documents.replacement import build_replacement_document
from railcode.languages import localized
from railcode.messages import msg
from railcode.sizing import Life, translate_life

HOUSE = 'name = "OWN"\ntitle = "OWN"\nextends = "sbc"\n[method]\npreload_lift_off = 3.5'
RELEASED_TEMPLATES = DATA / "format-1" / "templates"


@pytest.fixture(params=["mm", "inch"])
def _in_the_pseudo_language(request, monkeypatch):
    monkeypatch.setenv("RAILCODE_LOCALES", pseudo_folder())
    with localized(PSEUDO, request.param):
        yield


def words_of(document):
    """Also those that only a screen reader or the style sheet says."""
    markup = document.markup()
    unseen = [
        *re.findall(r'(?:aria-label|alt)="([^"]*)"', markup),
        *re.findall(r'"([^"]*)"', "".join(re.findall(r"content:[^;]*", document.css()))),
    ]
    return html.unescape(" ".join([re.sub(r"<[^>]+>", " ", markup), *unseen]))


def attachments(pdf):
    return {k: json.loads(v[0]) for k, v in pypdf.PdfReader(io.BytesIO(pdf)).attachments.items()}


def without_texts(value):
    if isinstance(value, dict):
        kept = ("code", "rule", "key", "model", "thread")
        return {k: v if k in kept else without_texts(v) for k, v in value.items()}
    if isinstance(value, list):
        return list(map(without_texts, value))
    return "" if isinstance(value, str) else value


@pytest.mark.usefixtures("_in_the_pseudo_language")
class TestNothingEscapesTranslation:
    @pytest.mark.parametrize("name", ["sbc", "rollco"])
    def test_datasheets(self, name):
        catalog = load_catalog(name)
        codes = [
            *(f"{block.model}-K1" for block in catalog.blocks),
            *(fitting.model for fitting in catalog.fittings),
            *(FULL, "SBG25FL", "SBG45SLL-N-DF-KK-12-K3-99000-P-FCR-XII", "SBI15FL-HT-K0"),
            *("SBMW15-1001L-B", "SBG25-820L", "SH25A-70/420", "ST65-4000L", "RC15"),
        ]
        results = [check(code, catalog, allow_joints=True) for code in codes]
        page_setup = PageSetup.from_options("X " * 60, "Q-1")
        texts = [
            words_of(build_datasheet_document(each, page_setup)) for each in results if each.spec
        ]
        assert len(texts) > 50
        assert escaped_words(" ".join(texts)) == []

    @pytest.mark.parametrize(
        "keys",
        [
            {"axis": TABLE, "required_life_km": 1e7, "temperature_c": 120, "tilt_x_deg": 5},
            {"axis": PLAIN, "mass": [mass(9, 1, 2, 3)], "motion": {"stroke_mm": 50}},
            {"axis": TABLE, "moving_rail": True, "mounting": "wall"},
            {"axis": MILLING},
            {"axis": NO_ACCELERATION},
            {"axis": NO_LEVER_ARM, "code": "SBG25FL"},
            *({"code": "SBG25FL", "load": load} for load in ("500@3,200@7", "1..9", "sine:500")),
        ],
    )
    def test_life_summaries_of_results_in_english(self, keys):
        with localized("en", "mm"):
            result = life(**keys)
        typed = re.findall(r'"name":"([^"]+)"', result.axis.model_dump_json())
        assert escaped_words(words_of(build_life_document(result, PageSetup())), *typed) == []

    @pytest.mark.parametrize(
        "text",
        [
            *("SR15TB2QZKKHHC0M+1010LPZM-II/XY", "MGN7C2R100ZFSPM+KK/E2/SE/RC", "LWESG15"),
            *("HGW45HC2R1010ZAHII+ZZ/E2", "SBG25FL-2-K1-820-N"),
        ],
    )
    def test_replacement_sheets(self, text):
        found = alternatives(text)
        sheet = build_replacement_document(
            found, found.chosen(), PageSetup(), "sbc", allow_joints=False
        )
        names = found.original.maker, found.original.figures.edition
        assert escaped_words(words_of(sheet), *names) == []

    @pytest.mark.parametrize("code", [FULL, "SBG25-820L", "RC15"])
    def test_dxf_files(self, code):
        drawing = ezdxf.read(io.StringIO(cad(code, format="dxf").decode()))
        texts = [each.plain_text() for block in drawing.blocks for each in block.query("MTEXT")]
        assert len(texts) > 5
        assert escaped_words(" ".join(texts)) == []

    def test_a_selection(self):
        found = select(TABLE, life_km=1e9, max_height_mm=30)
        texts = [*(each.text for each in found.assumptions), *found.nearest.changes]
        texts += [each.message for each in found.nearest.obstacles]
        assert escaped_words(" ".join(texts)) == []


def test_a_german_datasheet_says_so_and_attaches_the_same_figures(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    english = datasheet(TABLE["code"], axis=TABLE)
    german = datasheet(TABLE["code"], axis=TABLE, language="de", units="inch")
    assert pypdf.PdfReader(io.BytesIO(german)).root_object["/Lang"] == "de"
    text = pdf_text(german)
    assert all(each in text for each in ("14. November 2023", "Seite 1 von", "1,417 in (36 mm)"))
    assert without_texts(attachments(german)) == without_texts(attachments(english))


@pytest.mark.parametrize(
    "carry", [lambda x: x, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_a_life_of_a_house_catalog_is_translated_however_it_is_passed(write, carry):
    keys = {"axis": TABLE, "catalog": write("catalog.toml", HOUSE)}
    english, german = life(**keys), life(**keys, language="de")
    assert carry(english) == english != german
    assert Life.model_validate_json(english.model_dump_json()) == english
    assert translate_life(carry(german)) == english
    with localized("de", None):
        assert translate_life(carry(english)) == german


def test_a_stored_life_is_translated_only_with_a_packaged_catalog(write, caplog):
    packaged, house = (
        Life.model_validate_json(life(axis=TABLE, catalog=each).model_dump_json())
        for each in ("sbc", write("catalog.toml", HOUSE))
    )
    german = life(axis=TABLE, language="de").verdict
    assert german in pdf_text(life_summary(packaged, language="de"))
    assert not caplog.records
    assert house.verdict in pdf_text(life_summary(house, language="de"))
    assert "OWN" in caplog.text


def test_translating_a_life_never_changes_a_figure(write):
    house = write("catalog.toml", HOUSE)
    stored = pickle.dumps(life("SBG20SL-K3", load=1000, catalog=house))
    house.write_text(HOUSE.replace("3.5", "2.25"))
    with localized("de", None):
        assert translate_life(pickle.loads(stored)) is None
        house.unlink()
        assert translate_life(pickle.loads(stored)) is None


def test_a_brand_gives_the_default_and_the_caller_wins(write):
    brand = write("brand.toml", 'language = "sv"\nunits = "inch"')
    assert "0,906 in (23 mm)" in pdf_text(datasheet("SBG25-820L", brand=brand))
    assert "0.906 in (23 mm)" in pdf_text(datasheet("SBG25-820L", brand=brand, language="en"))
    with pytest.raises(InputError, match=r"brand\.toml: units"):
        datasheet("SBG25-820L", brand=write("brand.toml", 'units = "feet"'))


def test_an_unknown_language_names_the_brand_file_only_if_it_is_the_brands(write):
    brand = write("brand.toml", 'language = "xx"')
    with pytest.raises(InputError, match=r"brand\.toml: language: .* not 'xx'"):
        datasheet("SBG25-820L", brand=brand)
    with pytest.raises(InputError, match=r"^language: .* not 'yy'"):
        datasheet("SBG25-820L", brand=brand, language="yy")


def test_worker_processes_write_in_the_callers_language():
    with localized("de", None):
        assert list(write_in_parallel([msg("Datasheet").__str__] * 4, jobs=2)) == ["Datenblatt"] * 4


@pytest.mark.parametrize("language", ["de", "sv", "ko"])
def test_the_released_templates_render_with_right_figures(language):
    keys = {"language": language, "units": "inch", "templates": RELEASED_TEMPLATES}
    pdf = datasheet(TABLE["code"], axis=TABLE, **keys)
    assert pypdf.PdfReader(io.BytesIO(pdf)).root_object["/Lang"] == language
    # Their own headings say mm and N, so the figures below those are metric or name their unit.
    assert re.search(r"H = 1[.,]417 in \(36\)", pdf_text(pdf)) and "0 / 0 / 100" in pdf_text(pdf)


@pytest.mark.parametrize(
    "make",
    [
        lambda **keys: datasheet("SBI25FL-N-MF-KK-4-K2-1480-H-II", axis=MILLING, **keys),
        lambda **keys: replacement_sheet("HGW45HC2R1010ZAHII+ZZ/E2", **keys),
    ],
)
def test_a_korean_sheet_is_a_small_pdf_a_whose_words_can_be_copied(make):
    pdf = make(language="ko", customer="한국정밀기계")
    assert len(pdf) < 200_000
    assert b"pdfaid:part" in pypdf.PdfReader(io.BytesIO(pdf)).root_object["/Metadata"].get_data()
    assert "한국정밀기계" in pdf_text(pdf)


def test_a_korean_page_embeds_no_korean_font():
    with localized("ko", None):
        korean = build_datasheet_document(check(FULL), PageSetup()).html()
    assert b'<html lang="ko">' in korean
    assert len(korean) < 1.05 * len(build_datasheet_document(check(FULL), PageSetup()).html())


@pytest.mark.skipif(sys.platform != "linux", reason="it hides the fonts through Fontconfig")
def test_korean_is_refused_on_a_machine_with_no_font_for_it(write):
    no_fonts = {"FONTCONFIG_FILE": str(write("fonts.conf", "<fontconfig/>"))}
    script = "import railcode; railcode.datasheet('RC15', language='ko')"
    run = subprocess.run(
        [sys.executable, "-c", script],
        env=os.environ | no_fonts,
        capture_output=True,
        text=True,
        check=False,
    )
    assert re.search(r"RailcodeError: a PDF .* apt-get install fonts-noto-cjk", run.stderr)
