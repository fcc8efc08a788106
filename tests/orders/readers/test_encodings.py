import pytest
from support.order_lines import cells, everything

from railcode import InputError

WORDS = {
    "cp1252": [
        "Größe",
        "20°±1 PÄÄTY",
        "für",
        "pièce",
        "Quantité à livrer",
        "Benämning på",
        "Ø25 – 3 €",
        "quantità",
        "tamaño",
        "peças",
        "Føringsskinne",
        "20 m²",
    ],
    "cp1250": [
        "Ilość",
        "Ilość Führung für",
        "Wózek łożyskowy",
        "część",
        "Cena zł",
        "Ilość Größe",
        "Długość",
        "Množství",
        "počet kusů",
        "Vozík lineární dlouhý",
        "Délka řezu",
        "hosszú sín 2 fő",
        "Količina",
        "şină",
    ],
    "cp1251": [
        "шт",
        "Количество",
        "Каретка",
        "Направляющая с кареткой",
        "Кількість",
        "РЕЛЬС",
        "2 шт.",
    ],
    "cp1254": ["Açıklama", "Kızak", "Sipariş", "Ürün adı", "Bağlantı", "İki adet"],
    "cp949": ["2개", "수량", "리니어 가이드", "품명 규격"],
    "utf-16-le": ["Ilość"],
    "utf-16-be": ["수량"],
    "utf-32-le": ["Größe"],
    "utf-16": ["Каретка"],
}


@pytest.mark.parametrize(
    ("encoding", "words"), [(name, words) for name, listed in WORDS.items() for words in listed]
)
def test_a_few_words_are_enough_to_keep_every_letter(encoding, words):
    content = f"Item;Note\nSBG25FL-K1;{words}\n".encode(encoding)
    assert cells(content)[1] == ["SBG25FL-K1", words]


def test_a_script_with_no_spelling_rules_here_is_left_to_the_detector():
    words = "Παρακαλούμε να μας στείλετε τους γραμμικούς οδηγούς και τα βαγονέτα της παραγγελίας"
    assert cells(words.encode("cp1253")) == [[words]]


def test_the_encoding_may_show_only_late():
    content = ("x" * 99 + "\n").encode() * 12000 + "SBG25FL–K1".encode("cp1252")
    assert cells(content)[-1] == ["SBG25FL–K1"]


@pytest.mark.parametrize(
    ("declared", "saved"), [("koi8-r", "koi8-r"), ("utf-16", "utf-8"), ("utf-8", "cp1251")]
)
def test_a_declaration_counts_if_the_bytes_agree(declared, saved):
    content = f'<?xml version="1.0" encoding="{declared}"?><a>Каретка</a>'.encode(saved)
    assert cells(content) == [["Каретка"]]


@pytest.mark.parametrize("saved", ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_a_chosen_wide_encoding_needs_no_byte_order_mark(saved):
    assert cells("RC30\n".encode(saved), encoding=saved[:6]) == [["RC30"]]


@pytest.mark.parametrize("encoding", ["idna", "undefined", "hex", "punycode", "latin-99", "a\0"])
def test_a_codec_that_is_not_for_files(encoding):
    with pytest.raises(InputError, match="no such encoding"):
        everything("RC30\n", encoding=encoding)
