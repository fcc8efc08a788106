"""Cut plans, held against a checker and a brute force that share no code with the planner."""

import itertools
import random
from collections import Counter
from fractions import Fraction
from functools import cache

import pytest

import railcode

# From the catalog's rail tables: the pitch, and the rail that a series runs on.
PITCH = {"SBG20": 60, "SBI15": 60, "SBI30": 80, "SBM12": 25, "SBG20-B": 60}


def order(*lines):
    return {"line": [{"code": code, "quantity": quantity} for code, quantity in lines]}


def bar(length, first_hole=20, count=1, rail="SBG20"):
    return {"rail": rail, "length_mm": length, "first_hole_mm": first_hole, "count": count}


def exact(number):
    return Fraction(str(number))


def assert_can_be_sawn(plan, lines, stock=None, kerf=3):
    """Check each piece against its own spec, and the counts against the order and the stock."""
    for each in plan.bars:
        free_from = 0
        for piece in each.pieces:
            rail = railcode.decode(piece.code).rail
            start = exact(piece.start_mm)
            assert piece.length_mm == rail.length_mm
            assert start >= free_from
            assert start + exact(rail.length_mm) <= exact(each.length_mm)
            from_first_hole = start + exact(rail.end_distances_mm[0]) - exact(each.first_hole_mm)
            assert from_first_hole >= 0
            assert from_first_hole % PITCH[each.rail] == 0
            free_from = start + exact(rail.length_mm) + exact(kerf)
        if each.remnant:
            assert exact(each.remnant.length_mm) == exact(each.length_mm) - free_from
            hole = free_from + exact(each.remnant.first_hole_mm)
            assert (hole - exact(each.first_hole_mm)) % PITCH[each.rail] == 0
    served = Counter(piece.line for each in plan.bars for piece in each.pieces)
    for each in plan.not_cut:
        served[each.line] += each.quantity
    assert served == {number: quantity for number, (_, quantity) in enumerate(lines, 1)}
    if stock is not None:
        left = Counter()
        for row in stock:
            left[row["rail"], row["length_mm"], row["first_hole_mm"]] += row["count"] or 10**6
        left.subtract((each.rail, each.length_mm, each.first_hole_mm) for each in plan.bars)
        assert min(left.values()) >= 0


def count_fewest_bars(codes, length, first_hole, pitch, kerf=3):
    """Try every order of the pieces, sawing each bar until the next piece does not fit."""
    rails = [railcode.decode(code).rail for code in codes]

    @cache
    def find_end(free_from, piece):
        starts = (hole - piece[1] for hole in range(first_hole, length + 1, pitch))
        return next((s + piece[0] for s in starts if free_from <= s <= length - piece[0]), None)

    def count_bars(pieces):
        bars, free_from = 1, 0
        for piece in pieces:
            if find_end(free_from, piece) is None:
                bars, free_from = bars + 1, 0
            free_from = find_end(free_from, piece) + kerf
        return bars

    pieces = [(rail.length_mm, rail.end_distances_mm[0]) for rail in rails]
    return min(map(count_bars, set(itertools.permutations(pieces))))


@pytest.mark.parametrize("seed", range(12))
def test_a_random_job_can_be_sawn_from_its_stock(seed):
    draw = random.Random(seed)
    rails = draw.sample(["SBG20", "SBI15", "SBI30", "SBM12"], 2)
    lines = [
        (f"{rail}-{length}L", draw.randint(1, 3))
        for rail in rails
        for length in draw.sample(range(150, 1100), 4)
    ]
    stock = [
        bar(draw.randint(300, 1190), draw.randint(0, PITCH[rail] * 2) / 2, draw.randint(1, 3), rail)
        for rail in rails * 3
    ]
    stock += [bar(1195, 10, None, rails[0])] * (seed % 2)
    kerf = draw.choice([0, 1.6, 3])
    plan = railcode.cut(order(*lines), stock=stock, kerf=kerf, time_limit=1)
    assert plan.bars
    assert_can_be_sawn(plan, lines, stock, kerf)


@pytest.mark.parametrize("seed", range(15))
def test_a_small_job_needs_as_few_bars_as_brute_force_finds(seed):
    draw = random.Random(seed)
    lines = [(f"SBG20-{length}L", 1) for length in draw.sample(range(300, 1000), 7)]
    stock = [bar(2000, count=None)]
    plan = railcode.cut(order(*lines), stock=stock, shortest_remnant=2000, time_limit=120)
    assert_can_be_sawn(plan, lines, stock)
    assert plan.optimal
    assert plan.new_bars == count_fewest_bars([code for code, _ in lines], 2000, 20, 60)


def test_the_solver_beats_the_simple_plan_and_only_then_claims_the_best():
    # With their kerfs these take 1800, 1200 and 1020 mm. The simple plan pairs the two longest.
    lines = [("SBG20-1780L", 2), ("SBG20-1180L", 2), ("SBG20-1000L", 2)]
    simple, best = (railcode.cut(order(*lines), time_limit=limit) for limit in (0, 60))
    assert (simple.new_bars, simple.fewest_new_bars, simple.optimal) == (3, 2, False)
    assert "no plan needs fewer than 2 new bars" in simple.summary
    assert (best.new_bars, best.optimal) == (2, True)
    assert_can_be_sawn(simple, lines)
    assert_can_be_sawn(best, lines)


def test_a_piece_may_start_and_end_at_the_bars_own_ends():
    plan = railcode.cut(order(("SBG20-4000L", 1)))
    assert [(piece.start_mm, piece.end_mm) for piece in plan.bars[0].pieces] == [(0, 4000)]
    assert plan.bars[0].waste_mm == 0


def test_a_piece_with_unequal_ends_is_not_turned_to_make_it_fit():
    lines = [("SBG20-1000L-10/30", 1)]
    assert railcode.cut(order(*lines), stock=[bar(1000, first_hole=10)]).complete
    turned = railcode.cut(order(*lines), stock=[bar(1000, first_hole=30)])
    assert [(each.reason, each.quantity) for each in turned.not_cut] == [("no-stock", 1)]
    assert not turned.complete


def test_only_rails_of_one_series_and_mounting_share_a_bar():
    codes = ["SBG20-400L", "SBS20SL-2-K1-400-N", "SBG20-400L-B", "SBI20-400L"]
    plan = railcode.cut(order(*((code, 1) for code in codes)))
    assert {each.rail: len(each.pieces) for each in plan.bars} == {
        "SBG20": 2,
        "SBG20-B": 1,
        "SBI20": 1,
    }


@pytest.mark.parametrize(
    "code", ["SBG20FL-2-K1-800-H", "SBG20FL-2-K1-800-P", "SBG20FL-2-K1-800-N-R", "SBG20-5000L"]
)
def test_what_comes_from_the_factory_is_listed_and_leaves_the_plan_complete(code):
    plan = railcode.cut(order((code, 2)), allow_joints=True)
    assert not plan.bars
    assert [(each.reason, each.quantity) for each in plan.not_cut] == [("factory", 2)]
    assert plan.complete


def test_a_line_in_review_is_not_cut():
    plan = railcode.cut(text="about 4 pcs SBG20-1000L\n2 pcs SBG20FL-K1")
    assert not plan.bars
    assert [each.reason for each in plan.not_cut] == ["review"]
    assert not plan.complete


def test_a_remnant_is_used_even_if_a_new_bar_has_room():
    stock = [bar(4000, count=None), bar(500)]
    plan = railcode.cut(order(("SBG20-1000L", 1), ("SBG20-400L", 1)), stock=stock)
    used = [(each.length_mm, [piece.length_mm for piece in each.pieces]) for each in plan.bars]
    assert used == [(500, [400]), (4000, [1000])]


def test_one_long_remnant_is_left_rather_than_two_short_ones():
    # 2500 + 1000 + 400 fill one bar, and leave 4000 - 1600 - 3 of the other.
    lines = [(f"SBG20-{length}L", 1) for length in (2500, 1600, 1000, 400)]
    plan = railcode.cut(order(*lines))
    assert [each.length_mm for each in plan.stock_left if each.count] == [2397]


def test_the_stock_that_is_left_opens_as_the_next_stock(write):
    stock = write("stock.csv", "rail;length_mm;first_hole_mm;count\nsbs20;4.000;20;2\n")
    first = railcode.cut(order(("SBG20-1000L", 1)), stock=stock, kerf=2.5)
    # The remnant begins at 1002.5 mm, and the next hole is at 20 + 17 × 60 = 1040 mm.
    assert first.dump_stock_left().split() == [
        "rail,length_mm,first_hole_mm,count",
        "SBG20,4000,20,1",
        "SBG20,2997.5,37.5,1",
    ]
    left = write("left.csv", first.dump_stock_left())
    second = railcode.cut(order(("SBG20-1000L", 1)), stock=left)
    assert [(each.length_mm, each.pieces[0].start_mm) for each in second.bars] == [(2997.5, 17.5)]


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("SBG21,4000,20,1", "rail"),
        ("SBG20FL,4000,20,1", "rail"),
        ("SBG20,long,20,1", "length_mm"),
        ("SBG20,0,0,1", "length_mm"),
        ("SBG20,4000,,1", "first_hole_mm"),
        ("SBG20,4000,61,1", "first_hole_mm"),
        ("SBG20,4000,20,-1", "count"),
        ("SBG20,4000,20,1.5", "count"),
    ],
)
def test_a_bad_stock_row_is_named_by_its_line(write, row, column):
    stock = write("stock.csv", f"rail,length_mm,first_hole_mm,count\nSBG20,4000,20,\n{row}\n")
    with pytest.raises(railcode.InputError, match=f"stock.csv:3: {column}"):
        railcode.cut(order(("SBG20-1000L", 1)), stock=stock)


@pytest.mark.parametrize("kerf", [-1, float("nan"), 51, "3", True])
def test_a_bad_kerf_is_refused(kerf):
    with pytest.raises(railcode.InputError, match="kerf"):
        railcode.cut(order(("SBG20-1000L", 1)), kerf=kerf)


def test_too_many_pieces_are_refused():
    with pytest.raises(railcode.InputError, match="2,000 pieces"):
        railcode.cut(order(("SBG20-1000L", 2001)))


def test_several_of_the_longest_bars_in_stock_are_new_even_if_short():
    plan = railcode.cut(order(("SBG20-1000L", 3)), stock=[bar(3000, count=4), bar(1100)])
    assert [(each.length_mm, each.is_remnant) for each in plan.bars] == [
        (1100, True),
        (3000, False),
    ]


def test_a_piece_that_is_short_enough_but_misses_the_holes_says_so():
    # Its end distances are 30 mm, and the 3000 mm bar has its first hole at 20 mm.
    assert "has its holes where" in railcode.cut(order(("SBG15-3000L", 1))).not_cut[0].message


def test_the_sheet_warns_of_a_cut_that_may_pass_through_a_hole():
    plan = railcode.cut(order(("SBG20-1036L-58/18", 1)))
    assert b"may pass through a hole" in railcode.saw_sheet(plan, format="html")
