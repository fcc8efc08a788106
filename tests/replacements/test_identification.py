import json

import pytest

from railcode import InputError, identify


def models(**measurements):
    return [match.model for match in identify(**measurements).matches]


def test_a_match_allows_a_calipers_error_and_swapped_hole_spacings():
    exact = models(height=36, width=70, holes="57x45")
    assert {"SBG25FL", "HGW25CC", "HSR25A", "LWHT25", "MSA25E"} <= set(exact)
    assert set(models(height=35.6, width="70,3 mm", holes=(45.5, 56.4))) == set(exact)
    assert models(height=37, width=70, holes="57x45") == []


def test_the_best_comes_first_with_its_replacement():
    match = identify(height=30, width=44, holes="32x36", length=77.5).matches[0]
    assert (match.maker, match.model) == ("HIWIN", "HGH20CA")
    assert (match.replacement, match.weaker, match.drop_in) == ("SBI20SL", True, True)


def test_one_hole_spacing_finds_blocks_with_two_holes_first():
    found = identify(height=24, width=47, holes=38)
    assert [match.model for match in found.matches[:2]] == ["SBI15FV", "SBS15FV"]
    assert "more than two holes" in found.matches[2].remarks[0]
    assert "SBI15FV" not in models(height=24, width=47, holes="38x30")


def test_a_length_over_extra_seals_matches_after_the_plain_ones():
    found = identify(height=36, width=70, holes="57x45", length=92).matches
    assert [match.model for match in found[:2]] == ["SBI25FL", "SHS25C"]
    assert "seals" in next(match for match in found if match.model == "HGW25CC").remarks[0]
    assert "SBI25FLL" not in [match.model for match in found]


def test_what_to_measure_next():
    assert identify(height=36, width=70, holes="57x45").next_measurement == "length"
    alike = identify(height=33, width=48, holes="35x50", length=102, rail_height=19)
    assert [match.model for match in alike.matches] == ["MESG25", "LWESG25"]
    assert (alike.next_measurement, "no further measurement" in alike.summary) == (None, True)


def test_the_nearest_says_what_is_off():
    found = identify(height=38, width=70, holes="57x45")
    assert (found.matches, found.nearest[0].misses) == ((), ("height",))


@pytest.mark.parametrize(
    "given",
    [{}, {"height": 0}, {"width": "nan"}, {"holes": "1x2x3"}, {"holes": ""}, {"thread": "big"}],
)
def test_bad_measurements(given):
    with pytest.raises(InputError):
        identify(**given)


def test_on_the_command_line(cli):
    run = cli("identify", "--height", 13, "--width", 27, "--holes", "20x20", "--json")
    assert "MGN12H" in [match["model"] for match in json.loads(run.out)["matches"]]
    assert "(--length)" in cli("identify", "--height", 36, "--width", 70).out
    assert cli("identify", "--height", 500).status == 1
    refused = cli("identify", "--rail-width", "wide")
    assert (refused.status, "--rail-width: should be a length" in refused.err) == (2, True)
