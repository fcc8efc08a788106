"""Measure each speed target beside its baseline, in the same run.

Run scripts/test once first, to install what this needs. docs/performance.md has the method.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from benchmarks import codes, cutting, documents, orders, quotations, server, soak
from benchmarks.measuring import Line, Setting

BY_DEFAULT = (
    codes.check,
    codes.answer,
    codes.decode,
    orders.parts_list,
    orders.pdf_order,
    orders.growth,
    orders.order_file,
    documents.datasheet,
    documents.batch,
    documents.cad,
    quotations.quotation,
    quotations.pricing,
    cutting.cut_list,
    server.http,
)
BENCHMARKS = {each.__name__: each for each in (*BY_DEFAULT, soak.soak)}


def shown(value: float, unit: str) -> str:
    if unit != "s":
        return f"{value:.0f} {unit}"
    for size, name in ((1, "s"), (1e-3, "ms")):
        if abs(value) >= size:
            return f"{value / size:.3g} {name}"
    return f"{value * 1e6:.3g} µs"


def row(line: Line) -> str:
    figures = f"{shown(line.measured, line.unit):>10}{shown(line.baseline, line.unit):>10}"
    ratios = f"{line.ratio:7.2f}{line.at_most or '':>9}"
    verdict = "MISSED " if line.is_missed else ""
    return f"{line.work:52}{figures}{ratios} {verdict}{line.remark}".rstrip()


def positive(text: str) -> float:
    if not 0 < float(text) < float("inf"):
        raise ValueError(text)
    return float(text)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    names = f"{', '.join(BENCHMARKS)}; all but soak if none is given"
    parser.add_argument("names", nargs="*", metavar="NAME", help=names)
    parser.add_argument("--minutes", type=positive, default=10, help="of the soak; 10 if not given")
    parser.add_argument(
        "--scale",
        type=positive,
        default=1,
        help="a share of every size, such as 0.02 to try the script; the targets hold at 1",
    )
    given = parser.parse_args()
    if unknown := set(given.names) - set(BENCHMARKS):
        parser.error(f"no benchmark {unknown.pop()}; they are {', '.join(BENCHMARKS)}")
    missed = 0
    print(f"{'work':52}{'measured':>10}{'baseline':>10}{'ratio':>7}{'at most':>9}")
    for benchmark in [BENCHMARKS[name] for name in given.names] or BY_DEFAULT:
        with tempfile.TemporaryDirectory() as folder:
            for line in benchmark(Setting(Path(folder), given.scale, given.minutes)):
                missed += line.is_missed
                print(row(line), flush=True)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
