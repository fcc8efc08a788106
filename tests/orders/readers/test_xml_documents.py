import base64

import pytest
from support.order_lines import cells, everything, lines, marked, texts

from railcode import InputError


def test_a_standard_line_keeps_its_number_and_repeated_labels():
    line = "<OrderLine><LineItem><Quantity>4</Quantity><Item><Description>a</Description><Description>b</Description></Item></LineItem></OrderLine>"  # noqa: E501
    note, first, second, end = lines(f"<Order><Note>RC30</Note>{line * 2}<End>RC45</End></Order>")
    assert (note.cells, end.cells) == (["RC30"], ["RC45"])
    assert (first.number, second.number, first.quantity, first.layout) == (1, 2, "4", "record")
    assert first.labels == ["LineItem/Quantity", "Item/Description", "Item/Description"]


def test_elements_that_repeat_are_the_lines_of_any_other_xml():
    content = '<a id="7"><l><no>x</no><q>1</q></l><l no="y" q="2"/><cs><c>v</c><c>w</c></cs></a>'
    assert cells(content) == [["x", "1"], ["y", "2"], ["v"], ["w"], ["7"]]
    assert {line.quantity for line in lines(content)} == {None}


@pytest.mark.parametrize("name", ["Entry", "OrderLine"])
def test_plain_xml_keeps_what_is_outside_its_lines_and_has_no_roles(name):
    line = f"<{name}><No>RC30</No><Qty>4</Qty></{name}>"
    read = lines(f'<Order state="void">{line * 2}<Note>twice</Note></Order>')
    fields = [pair for each in read for pair in zip(each.labels, each.cells, strict=True)]
    assert {("Order/state", "void"), ("Order/Note", "twice")} < set(fields)
    assert [each.cells for each in read if "RC30" in each.cells] == [["RC30", "4"]] * 2
    assert not any(each.roles or each.doubts for each in read)


def test_markup_within_a_text_does_not_cut_it():
    assert cells("<note>SBG25FL<em>-ZZ</em>-K1<nl/>next</note>") == [["SBG25FL-ZZ-K1\nnext"]]


def test_an_idocs_long_text_is_one_cell_and_a_deleted_item_is_marked():
    text = "".join(
        f"<E1EDPT2><TDLINE>{each}</TDLINE><TDFORMAT>*</TDFORMAT></E1EDPT2>" for each in "abc"
    )
    content = f"<IDOC><E1EDP01><ACTION>003</ACTION>{text}</E1EDP01></IDOC>"
    assert marked(content)["a\nb\nc"] == "struck a\nb\nc"


def test_an_embedded_attachment_is_read():
    data = base64.b64encode(b"RC30").decode()
    attached = (
        f'<EmbeddedDocumentBinaryObject filename="a.txt">{data}</EmbeddedDocumentBinaryObject>'
    )
    assert texts(f"<Order>{attached}</Order>") == [("a.txt", "RC30")]


def test_a_doctype_is_accepted_and_its_file_is_not_loaded(write):
    dtd = write("own.dtd", '<!ENTITY more "-ZZ">')
    assert cells(f'<!DOCTYPE cXML SYSTEM "{dtd}"><cXML>RC30</cXML>') == [["RC30"]]
    with pytest.raises(InputError, match="never loaded"):
        everything(f'<!DOCTYPE cXML SYSTEM "{dtd}"><cXML>SBG25FL&more;</cXML>')


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "DTD"),
        ("<?xml version='1.0'?><a><b></a>", "not well-formed XML"),
        ("<?xml version='1.0'?>" + "<a>" * 101, "limit of 100 levels"),
    ],
    ids=range(3),
)
def test_refusals(content, message):
    with pytest.raises(InputError, match=message):
        everything(content)


def test_a_comment_is_read_as_one():
    assert marked("<a><!-- also RC45 --><b>RC30</b></a>") == {"also RC45": "comment"}
