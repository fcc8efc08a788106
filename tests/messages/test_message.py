import pickle

import pytest

from railcode.messages import (
    Locale,
    all_of,
    any_of,
    catalog_text,
    msg,
    plural,
    use_locale,
    with_page_variant,
    with_suggestion,
)
from railcode.messages.quantities import Distance, Force, Length


def test_a_message_survives_pickling():
    message = msg("{a} by {b:bare}", a=Length(17.50), b=Length(3))
    assert str(pickle.loads(pickle.dumps(message))) == "17.5 mm by 3"


@pytest.mark.parametrize(("count", "text"), [(0, "0 holes"), (1, "1 hole"), (2, "2 holes")])
def test_plurals(count, text):
    assert str(plural("{count} hole", "{count} holes", count=count)) == text


def test_lists():
    assert [str(any_of(items)) for items in ("", "A", "AB", "ABC")] == [
        "",
        "A",
        "A or B",
        "A, B or C",
    ]
    assert str(all_of([Length(1), msg("more")])) == "1 mm and more"


def test_values_and_catalog_text_are_never_templates():
    assert str(msg("got {text}", text="{x}")) == "got {x}"
    assert str(catalog_text("a {brace")) == "a {brace"


def test_quantities():
    assert str(Distance(20674.4, significant=3, grouped=True)) == "20 700 km"
    assert str(Force(-4, 2, between=None, typeset=True)) == "−4 to 2\u00a0N"
    assert str(Length(57, 45)) == "57 × 45 mm"


def test_a_message_has_its_own_wording_on_the_page():
    setting = with_page_variant("--flag", on_page="the box")
    with use_locale(Locale(on_page=True)):
        assert str(setting) == "the box"
    assert str(setting) == "--flag"


def test_a_suggestion_only_when_one_is_close():
    assert str(with_suggestion("no", "sise", ["size"])) == "no; did you mean size?"
    assert str(with_suggestion("no", "x", ["size"], "see the list")) == "no; see the list"
