import pytest
import tinycss2

from railcode.documents import templating
from railcode.messages import msg


@pytest.mark.parametrize("between", [" 쪽 중 ", '" \\ a\n', "</style>&b"])
def test_any_wording_and_word_order_stays_text_in_css(monkeypatch, between):
    reworded = "{pages}" + between + "{page}"
    monkeypatch.setattr(templating, "msg", lambda _, **values: msg(reworded, **values))
    css = templating.write_page_number_css()
    first, _, text, _, last = tinycss2.parse_component_value_list(str(css))
    assert (first.serialize(), last.serialize()) == ("counter(pages)", "counter(page)")
    assert text.value == between
    assert "<" not in css
