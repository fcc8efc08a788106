import base64
import json

import pytest
from support import binary_files as binary
from support.order_lines import cells, everything, lines, texts

from railcode import InputError
from railcode.support import limits


def labelled(content):
    return [list(zip(line.labels, line.cells, strict=True)) for line in lines(content)]


def test_an_item_is_a_line_and_its_parent_follows():
    order = {"id": 7, "lines": [{"item": {"no": "RC30"}, "tags": ["a"], "qty": 2.50}]}
    assert labelled(json.dumps(order)) == [
        [("item.no", "RC30"), ("tags.1", "a"), ("qty", "2.5")],
        [("id", "7")],
    ]


def test_what_stands_outside_the_lines_keeps_its_labels():
    order = {"head": {"status": "void"}, "notes": ["twice"], "lines": [{"no": "RC30"}], "by": "Kim"}
    assert labelled(json.dumps(order)) == [
        [("notes", "twice")],
        [("no", "RC30")],
        [("head.status", "void"), ("by", "Kim")],
    ]


def test_arrays_of_arrays_are_rows():
    assert cells('[[null, "a"], [10, "b"]]') == [["", "a"], ["10", "b"]]


def test_a_part_number_may_be_a_key():
    assert labelled('{"SBG25FL-K1": 2, "sbg20fl": {"qty": 3}, "address2": "x"}') == [
        [("key", "SBG25FL-K1"), ("value", "2")],
        [("key", "sbg20fl"), ("qty", "3")],
        [("address2", "x")],
    ]


def test_a_key_given_twice_loses_nothing():
    assert cells('{"item": "a", "item": "b"}') == [["a", "b"]]


def test_json_lines_keep_their_numbers():
    read = lines('{"a": "x"}\n\n{"a": "y"}\n')
    assert [(line.number, *line.cells) for line in read if any(line.cells)] == [(1, "x"), (3, "y")]


def test_a_large_document_reads_as_a_small_one_does():
    item = {"item": "RC30", "text": "x " * 500}
    assert cells(json.dumps([item] * 1100)) == cells(json.dumps([item])) * 1100


def test_an_embedded_file_is_read():
    document = base64.b64encode(binary.pdf([binary.pdf_words(50, 700, "RC30")])).decode()
    assert texts(json.dumps({"pdf": document})) == [("pdf/page 1", "RC30")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('[{"a": 1}, {"b": ', "not valid JSON"),
        ('{"a": 1}\n{"b": \n', "line 2 is not valid JSON"),
        ('{"a":' * 101 + "1" + "}" * 101, "limit of 100 levels"),
        ('{"a":' * 101, "limit of 100 levels"),
        ('["' + "x" * 2 * limits.LINE_CHARACTERS, "limit of 1,048,576 characters"),
    ],
    ids=range(5),
)
def test_refusals(content, message):
    with pytest.raises(InputError, match=message):
        everything(content)
