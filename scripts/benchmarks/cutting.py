"""Cut lists: the bars of a plan beside the solver's bound, and beside first-fit-decreasing."""

import random
from collections import Counter
from collections.abc import Iterator

import railcode
from benchmarks.measuring import Line, Setting

_JOBS, _PIECES, _LENGTHS = 10, 200, 40
_NEAR_THE_BOUND = 1.03


def cut_list(setting: Setting) -> Iterator[Line]:
    for seed in range(setting.scaled(_JOBS)):
        enquiry = _make_job(seed, setting.scaled(_PIECES), setting.scaled(_LENGTHS))
        first_fit, plan = railcode.cut(enquiry, time_limit=0), railcode.cut(enquiry)
        if plan.not_cut:
            raise SystemExit(f"cut list {seed} leaves out a line: {plan.not_cut[0].message}")
        bars, proof = plan.new_bars, "proved best" if plan.optimal else ""
        work = f"cut list {seed}, beside"
        yield Line(f"{work} its bound", bars, plan.fewest_new_bars, _NEAR_THE_BOUND, proof, "bars")
        yield Line(f"{work} first-fit-decreasing", bars, first_fit.new_bars, 1, unit="bars")


def _make_job(seed: int, pieces: int, kinds: int) -> dict[str, object]:
    """Make an order of random lengths. Every second one has only short rails."""
    rng = random.Random(seed)
    lengths = rng.sample(range(200, 2500 if seed % 2 else 1500), kinds)
    counts = Counter(lengths + [rng.choice(lengths) for _ in range(pieces - kinds)])
    return {"line": [{"code": f"SBG20-{mm}L", "quantity": count} for mm, count in counts.items()]}
