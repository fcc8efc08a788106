"""Single codes: the verdict, the whole answer, and the command's start."""

import multiprocessing
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import railcode
from benchmarks.measuring import RAILCODE, Line, Setting, in_turns, timed
from benchmarks.samples import CODE, check_ibans, ibans, valid_codes

_CODES_IN_A_TURN = 1000

Work = Callable[[list[str]], None]


def check(setting: Setting) -> Iterator[Line]:
    codes = valid_codes(setting.scaled(100_000))
    yield Line(f"check, {len(codes):,} distinct codes", *_first_pass(_verdicts, codes), 1.2)
    yield Line("the same, with diagnostics and suggestions", *_first_pass(_diagnostics, codes))


def answer(setting: Setting) -> Iterator[Line]:
    codes = valid_codes(setting.scaled(100_000))
    yield Line("a whole answer for a new code, as JSON", *_first_pass(_answers, codes), 18)


def decode(setting: Setting) -> Iterator[Line]:
    # pip compiles what it installs, but a checkout has no bytecode until it is first run.
    compiled = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    run = partial(subprocess.run, stdout=subprocess.DEVNULL, env=compiled, check=True)
    works = (
        partial(run, [RAILCODE, "decode", CODE]),
        partial(run, [sys.executable, "-c", "import lark; from pydantic import BaseModel"]),
    )
    in_turns(1, *works)
    yield Line("decode, whole process", *in_turns(setting.scaled(41), *works), 2.6)


def _verdicts(codes: list[str]) -> None:
    for code in codes:
        assert railcode.check(code).valid


def _diagnostics(codes: list[str]) -> None:
    for code in codes:
        assert railcode.check(code).diagnostics is not None


def _answers(codes: list[str]) -> None:
    for code in codes:
        assert railcode.check(code).model_dump_json()


def _first_pass(work: Work, codes: list[str]) -> tuple[float, float]:
    """Seconds for a code and for an IBAN, in a fresh process, so that no cache is warm."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        return fresh.submit(_beside_ibans, work, codes).result()


def _beside_ibans(work: Work, codes: list[str]) -> tuple[float, float]:
    assert railcode.check  # imports it, which is not timed
    numbers, ours, theirs = ibans(len(codes)), 0.0, 0.0
    for start in range(0, len(codes), _CODES_IN_A_TURN):
        turn = slice(start, start + _CODES_IN_A_TURN)
        ours += timed(partial(work, codes[turn]))
        theirs += timed(partial(check_ibans, numbers[turn]))
    return ours / len(codes), theirs / len(codes)
