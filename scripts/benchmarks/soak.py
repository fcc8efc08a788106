"""Mixed work on every route, in every language, to show that the server's memory is level."""

import math
import random
import re
import time
import tomllib
from collections import Counter
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from starlette.routing import compile_path

import railcode
from benchmarks import samples
from benchmarks.measuring import RAILCODE, Line, Setting, list_memory_mb
from benchmarks.server import Call, call, send_all, serving

_AXIS_FILE = Path(__file__).parents[2] / "examples" / "axes" / "gantry.toml"
_MAIL = _AXIS_FILE.parents[1] / "quote" / "mail.txt"
_STOCK = _AXIS_FILE.parents[1] / "cut" / "stock.csv"
_CHECKS_IN_A_ROUND = 1000
_LEVEL = 1.05
_FOREIGN = ("HGH20CA2R{}ZAH", "HGW25CC2R{}Z0C", "HSR25A2SS+{}L")


def soak(setting: Setting) -> Iterator[Line]:
    work = _MixedWork(setting)
    _refuse_a_route_left_out(work.round())
    calls, readings, answers = work.calls(), [], Counter[tuple[str, int]]()
    with serving(RAILCODE, "serve") as server:
        start = time.monotonic()
        for count in range(1, math.ceil(setting.soak_minutes) + 1):
            minute = min(count, setting.soak_minutes)
            answers += send_all(server, _until(start + 60 * minute, calls))
            own, *workers = list_memory_mb(server.pid)
            readings.append((own, max(workers)))
            shown = ", ".join(f"{each:.0f}" for each in workers)
            print(
                f"  minute {minute:g}: {answers.total():,} requests, "
                f"server {own:.0f} MB, its other processes {shown} MB",
                flush=True,
            )
    if refused := {key: count for key, count in answers.items() if key[1] != 200}:
        raise SystemExit(f"not answered with 200: {refused}")
    remark = f"{answers.total():,} requests in {', '.join(work.languages)}, all answered 200"
    half = (len(readings) + 1) // 2
    # A worker's memory falls when it is replaced, so each half of the run gives its highest.
    for name, figures in zip(("server", "a worker"), zip(*readings, strict=True), strict=True):
        late, early = max(figures[-half:]), max(figures[:half])
        yield Line(f"memory of {name}, second half and first", late, early, _LEVEL, remark, "MB")


def _until(end: float, calls: Iterator[Call]) -> Iterator[Call]:
    while time.monotonic() < end:
        yield next(calls)


def _refuse_a_route_left_out(calls: list[Call]) -> None:
    from railcode.web import pages, routes  # noqa: PLC0415 - the other benchmarks start without

    called = {each.route for each in calls}
    for router in (*routes.list_routers(), pages.router):
        for route in router.routes:
            pattern = compile_path(route.path)[0].pattern.removeprefix("^")
            for method in route.methods:
                if not any(re.match(f"{method} {pattern}", each) for each in called):
                    raise SystemExit(f"the soak has no work for {method} {route.path}")


class _MixedWork:
    """Rounds of many checks and one call of each other route, with codes and figures that vary."""

    def __init__(self, setting: Setting) -> None:
        from railcode.languages import languages  # noqa: PLC0415 - as above

        self.languages = languages()
        self._rng, self._folder = random.Random(7), setting.folder
        self._plan = railcode.cut(text="9 pcs SBG20-1000L").model_dump(mode="json")
        self._codes = samples.valid_codes_in_bulk(setting.scaled(1_000_000))
        self._rows = samples.parts_rows(max(setting.scaled(20_000), samples.ROWS_ON_A_PAGE))

    def calls(self) -> Iterator[Call]:
        while True:
            yield from self.round()

    def round(self) -> list[Call]:
        checks = [self._check() for _ in range(_CHECKS_IN_A_ROUND)]
        calls = [*checks, *self._of_codes(), *self._of_axes(), *self._of_files(), *self._reading()]
        calls += self._of_enquiries()
        self._rng.shuffle(calls)
        return calls

    def _locale(self) -> dict[str, str]:
        choose = self._rng.choice
        return {"language": choose(self.languages), "units": choose(["mm", "inch"])}

    def _post(self, path: str, **body: Any) -> Call:
        return call("POST", path, json=body | self._locale())

    def _code(self) -> str:
        return self._rng.choice(self._codes)

    def _foreign(self) -> str:
        return self._rng.choice(_FOREIGN).format(self._rng.randint(400, 2900))

    def _check(self) -> Call:
        faulty = samples.mistyped(self._code(), self._rng), self._code()[:-3], self._foreign()
        catalog = self._rng.choice(["sbc", "sbc", "rollco"])
        codes = [self._code(), self._rng.choice(faulty)]
        return self._post("/v1/check", codes=codes, catalog=catalog)

    def _of_codes(self) -> Iterator[Call]:
        rng, customer = self._rng, f"Customer {self._rng.random()}"
        yield self._post("/v1/decode", code=self._code())
        yield call("GET", "/v1/decode", params={"code": self._code(), **self._locale()})
        yield self._post("/v1/options", selection={"series": "SBG", "size": rng.choice([15, 25])})
        yield self._post("/v1/alternatives", code=self._foreign())
        yield self._post("/v1/identify", height=rng.randint(20, 60), width=rng.randint(30, 100))
        yield self._post("/v1/compare", codes=[self._code(), self._foreign()])
        yield self._post("/v1/check-line", item=self._code(), description=self._foreign())
        yield self._post("/v1/accessories", code=self._code())
        yield self._post("/v1/datasheet", code=self._code(), customer=customer)
        yield self._post("/v1/replacement-sheet", code=self._foreign(), customer=customer)
        yield self._post("/v1/cad", code=self._code(), format="dxf")
        if find_spec("OCP"):
            yield self._post("/v1/cad", code=self._code(), format="step")
        for text in (self._code(), samples.mistyped(self._code(), rng), self._foreign()):
            yield self._post("/desk/code", text=text)

    def _of_axes(self) -> Iterator[Call]:
        axis = tomllib.loads(_AXIS_FILE.read_text(encoding="utf-8"))
        axis["mass"][0]["kg"] *= self._rng.uniform(0.5, 1.5)
        for path in ("/v1/life", "/v1/life/summary", "/v1/select"):
            yield self._post(path, axis=axis)
        for path in ("/desk/axis", "/desk/axis/sketch", "/desk/axis/file"):
            yield self._post(path, axis=axis)
        yield self._post("/desk/axis/guide", code=self._code())
        yield self._upload("/desk/axis/open", _AXIS_FILE)

    def _of_files(self) -> Iterator[Call]:
        rng = self._rng
        for write in (samples.write_csv, samples.write_xlsx, samples.write_pdf):
            order = write(rng.sample(self._rows, samples.ROWS_ON_A_PAGE), self._folder / "order")
            yield self._upload("/v1/check-file", order, format=rng.choice(["json", "csv", "xlsx"]))
            yield self._upload("/desk/list", order)

    def _of_enquiries(self) -> Iterator[Call]:
        rng = self._rng
        codes = [self._code(), *(f"SBG20-{rng.randint(200, 2000)}L" for _ in range(3))]
        enquiry = {"line": [{"code": code, "quantity": rng.randint(1, 3)} for code in codes]}
        yield self._post("/v1/quote", text=f"2 pcs {self._foreign()}", **enquiry)
        yield self._post(
            "/v1/quote/file",
            enquiry=enquiry,
            format=rng.choice(["pdf", "xlsx", "txt"]),
            sheets=False,
        )
        yield self._post("/desk/enquiry", enquiry=enquiry)
        for path in ("/v1/quote/upload", "/desk/enquiry/read"):
            yield self._upload(path, _MAIL)
        for path in ("/v1/cut", "/desk/cut"):
            yield self._post(path, **enquiry)
        yield self._post("/v1/cut/file", plan=self._plan, format=rng.choice(["pdf", "csv"]))
        yield call("POST", "/desk/cut/stock", files={"file": ("stock.csv", _STOCK.read_bytes())})

    def _upload(self, path: str, file: Path, **fields: str) -> Call:
        files = {"file": (file.name, file.read_bytes())}
        return call("POST", path, files=files, data=fields | self._locale())

    def _reading(self) -> Iterator[Call]:
        for path in ("/", "/v1/rules", "/v1/rules/syntax", "/v1/symbols/K1", "/v1/catalogs"):
            yield call("GET", path, params=self._locale())
        for path in ("/docs", "/openapi.json", "/healthz", "/static/desk.css"):
            yield call("GET", path)
        yield call("HEAD", "/")
