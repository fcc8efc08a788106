import subprocess
import sys

import pytest

from railcode import check_text

WORDS = {
    "status": "Status",
    "canonical": "Normvorm",
    "problem": "Problem",
    "suggestion": "Voorstel",
    "invalid": "ongeldig",
}
MARKED = "Item;Status;Normvorm;Problem;Voorstel\nRC30;ongeldig;;nee;SBG15FL-K2\n"
GERMAN = "Artikel;Status;Normalform;Problem;Vorschlag\nRC30;ungültig;;nein;SBG15FL-K2\n"


def test_a_copy_marked_in_another_language_is_known(tmp_path, monkeypatch):
    assert [code.input for code in check_text(MARKED)] == ["RC30", "SBG15FL-K2"]
    entries = (f'msgctxt "marked copy"\nmsgid "{k}"\nmsgstr ""\n"{v}"\n' for k, v in WORDS.items())
    (tmp_path / "nl.po").write_text("\n".join(entries), "utf-8")
    monkeypatch.setenv("RAILCODE_LOCALES", str(tmp_path))
    assert [code.input for code in check_text(MARKED)] == ["RC30"]


def run_python(program):
    command = [sys.executable, "-c", f"import sys, railcode\n{program}"]
    return subprocess.run(command, capture_output=True, check=True, text=True).stdout.strip()


@pytest.mark.parametrize(
    "order",
    [
        "Item;Status;Problem;Quantity;Length\nRC30;Status;2;3;4",
        "Item;status;canonical;problem;suggestion\nRC30;valid;RC30;;\nRC25;ask Kim;;;",
    ],
)
def test_an_english_order_loads_no_translation(order):
    program = (
        f"list(railcode.check_text({order!a}))\n"
        "print({'babel', 'railcode.messages.translations'} & set(sys.modules))"
    )
    assert run_python(program) == "set()"


@pytest.mark.parametrize("setup", ["", "sys.modules['babel'] = None"])
def test_a_german_copy_is_known_with_or_without_babel(setup):
    program = f"{setup}\nprint(*(code.input for code in railcode.check_text({GERMAN!a})))"
    assert run_python(program) == "RC30"


def test_the_headers_count_only_in_their_order():
    swapped = GERMAN.replace("Normalform;Problem", "Problem;Normalform")
    assert [code.input for code in check_text(swapped)] == ["RC30", "SBG15FL-K2"]
