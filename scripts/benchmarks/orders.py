"""Order files: the cost of a row or a page, and how it grows with the file."""

import random
import statistics
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pdfplumber

import railcode
from benchmarks import samples
from benchmarks.measuring import RAILCODE, Line, Setting, Usage, in_turns, run, timed, usage
from benchmarks.samples import ROWS_ON_A_PAGE, Row

_CHECK = (RAILCODE, "check", "--format", "jsonl")
_LINEAR = 11  # for ten times the file, with a tenth for noise


def parts_list(setting: Setting) -> Iterator[Line]:
    rows = samples.parts_rows(setting.scaled(50_000))
    ibans = samples.ibans(4 * len(rows))  # to last as long as the work, and so meet the same noise
    for work, write, at_most in (
        (f"a row of a {len(rows):,}-row CSV, whole process", samples.write_csv, 4),
        ("the same as xlsx", samples.write_xlsx, 4.5),
    ):
        path = write(rows, setting.folder / "parts")
        ours, theirs = in_turns(
            setting.scaled(5), partial(run, *_CHECK, path), partial(samples.check_ibans, ibans)
        )
        yield Line(work, ours / len(rows), theirs / len(ibans), at_most)


def pdf_order(setting: Setting) -> Iterator[Line]:
    """Each round has an order of its own. The first only loads the libraries."""
    pages, rounds = setting.scaled(20), setting.scaled(5)
    size = pages * ROWS_ON_A_PAGE
    rows = samples.parts_rows(size * (rounds + 1))
    paths = [
        samples.write_pdf(rows[start : start + size], setting.folder / f"order-{start}")
        for start in range(0, len(rows), size)
    ]
    ours, theirs = iter(paths), iter(paths)

    def check() -> None:
        assert [found.model_dump_json() for found in railcode.check_file(next(ours))]

    def extract_words() -> None:
        with pdfplumber.open(next(theirs)) as document:
            for page in document.pages:
                assert page.extract_words()
                page.close()

    in_turns(1, check, extract_words)
    yield Line(f"a {pages}-page PDF order", *in_turns(rounds, check, extract_words), 1.5)


def growth(setting: Setting) -> Iterator[Line]:
    few_rows, few_pages = setting.scaled(5000), setting.scaled(10)
    on_few_pages = few_pages * ROWS_ON_A_PAGE
    rows = samples.parts_rows(10 * max(few_rows, on_few_pages))
    one_code: Row = (1, samples.CODE, "Linear guide", 1, "pcs", 1.0)
    for what, write, few in (
        (f"CSV, {few_rows:,} to {10 * few_rows:,} rows", samples.write_csv, few_rows),
        (f"xlsx, {few_rows:,} to {10 * few_rows:,} rows", samples.write_xlsx, few_rows),
        (f"PDF, {few_pages} to {10 * few_pages} pages", samples.write_pdf, on_few_pages),
    ):
        start, small, large = _usages(setting, write, [one_code], rows[:few], rows[: 10 * few])
        times = large.seconds - start.seconds, small.seconds - start.seconds
        yield Line(f"{what}: time after the start", *times, _LINEAR)
        remark = f"{start.peak_mb:.0f} MB for one row"
        yield Line(f"{what}: peak memory", large.peak_mb, small.peak_mb, _LINEAR, remark, "MB")


def _usages(
    setting: Setting, write: Callable[[list[Row], Path], Path], *files: list[Row]
) -> list[Usage]:
    """The medians for each file, of runs in turns."""
    paths = [write(rows, setting.folder / f"file-{index}") for index, rows in enumerate(files)]
    rounds = [[usage(*_CHECK, path) for path in paths] for _ in range(setting.scaled(3))]
    return [
        Usage(*map(statistics.median, zip(*runs, strict=True)))
        for runs in zip(*rounds, strict=True)
    ]


def order_file(setting: Setting) -> Iterator[Line]:
    rng, large, small = random.Random(7), setting.folder / "large.csv", setting.folder / "small.csv"
    lines = [
        f"{number},{code if number % 10 else samples.mistyped(code, rng)},{rng.randint(1, 9)}\n"
        for number, code in enumerate(samples.valid_codes_in_bulk(setting.scaled(1_000_000)))
    ]
    large.write_text("".join(lines))
    small.write_text("".join(lines[: len(lines) // 10]))
    # One run lasts minutes, so the baseline is repeated beside it, not in turns with it.
    baselines: list[float] = []
    with ThreadPoolExecutor(1) as beside:
        long_run = beside.submit(usage, *_CHECK, large)
        while not (baselines and long_run.done()):
            baselines.append(timed(partial(run, *_CHECK, small)))
    seconds, peak_mb = long_run.result()
    baseline = statistics.mean(baselines[:-1] or baselines)
    yield Line(f"check, CSV of {len(lines):,} rows", seconds, baseline, _LINEAR)
    yield Line("the same, peak memory against its limit", peak_mb, 200, 1, unit="MB")
