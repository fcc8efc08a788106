"""railcode with lark and pydantic alone, in a real environment that has nothing else."""

import io
import pickle
import subprocess
import sys
import zipfile
from email.message import EmailMessage

import openpyxl
import pytest
from support import EXAMPLES, FULL, ROOT
from support.installing import Venv, run

import railcode
from railcode.support.missing_packages import explain_missing_packages

AXIS = str(EXAMPLES / "axes" / "gantry.toml")
PDF = b"%PDF-1.7\n"


def light_venv(folder, *others):
    venv = Venv(folder)
    venv.install("--no-deps", ROOT)
    venv.install("--constraint", ROOT / "requirements-dev.txt", "lark", "pydantic", *others)
    return venv


@pytest.fixture(scope="module")
def light(tmp_path_factory):
    return light_venv(tmp_path_factory.mktemp("light"))


def python(venv, *arguments):
    command = [venv.python, "-I", *arguments]
    return subprocess.run(command, capture_output=True, text=True, env=venv.variables, check=False)


def error_from(venv, statement):
    script = f"import railcode\ntry: {statement}\nexcept railcode.RailcodeError as e: print(e)"
    done = python(venv, "-c", script)
    return done.stdout + done.stderr


def test_the_six_functions_work(light):
    script = f"""if True:
        import railcode
        print(railcode.check("SGB20FL-K1").diagnostics[0].suggestions[0])
        print(railcode.check("HGH20CA").diagnostics[0].rule)
        print(railcode.decode({FULL!r}).rail.holes)
        for text in ("2 x sbg25fl-k1 för", "a;b\\nRC30;1", '[["RC30"]]', "<div><p>RC30</p></div>"):
            print(*(code.canonical for code in railcode.check_text(text)))
        print(railcode.check_line("RC30", "<p>RC25</p>").errors[0].rule)
        print(railcode.options(series="SBM", size=9, preload="K1").code)
        print(railcode.life(axis={AXIS!r}).life_km > 0)
        print(len(railcode.select({AXIS!r}).candidates) > 0)
    """
    done = python(light, "-c", script)
    expected = (
        "SBG20FL-K1 other-product 14 SBG25FL-K1 RC30 RC30 RC30 codes-differ SBM09-K1 True True"
    )
    assert (done.stderr, done.stdout.split()) == ("", expected.split())


@pytest.mark.parametrize(
    ("statement", "packages"),
    [
        ("railcode.datasheet('RC30')", ["markupsafe", "jinja2", "defusedxml", "pillow"]),
        ("railcode.cad('SBG25FL', format='dxf')", ["ezdxf"]),
        ("railcode.check('RC30', language='de')", ["babel"]),
        ("import railcode.web.app", ["python-multipart"]),
    ],
)
def test_anything_else_names_a_package_and_its_command(light, statement, packages):
    assert error_from(light, statement) in [
        f"this needs the package {name}, which is not installed: pip install {name}\n"
        for name in packages
    ]


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["SBG25FL-K1"])
    book.save(file)
    return file.getvalue()


def mailed(content):
    mail = EmailMessage()
    mail["From"], mail["Subject"] = "buyer@example.com", "Order"
    mail.set_content("SBG25FL-K1, and see the attachment")
    mail.add_attachment(content, "application", "octet-stream", filename="order")
    return mail.as_bytes()


def zipped(content):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("order", content)
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "command"),
    [
        (workbook(), "pip install python-calamine"),
        (mailed(PDF), "pip install pdf"),
        (zipped(mailed(workbook())), "pip install python-calamine"),
    ],
    ids=["workbook", "pdf in a mail", "workbook in a mail in a zip"],
)
def test_an_order_is_never_called_damaged_because_a_package_is_missing(
    light, write, content, command
):
    path = write("order", content)
    assert command in error_from(light, f"list(railcode.check_file({str(path)!r}))")
    assert command in error_from(light, f"railcode.check_file({str(path)!r}).totals")


def test_importing_and_using_railcode_leaves_sys_meta_path_alone(light):
    script = """if True:
        import sys
        before = list(sys.meta_path)
        import railcode
        railcode.check("RC30")
        print(sys.meta_path == before)
    """
    assert python(light, "-c", script).stdout == "True\n"


def test_a_public_function_can_be_sent_to_another_process():
    assert pickle.loads(pickle.dumps(railcode.check)) is railcode.check


def test_an_unknown_module_is_not_blamed_on_the_install():
    with pytest.raises(ModuleNotFoundError), explain_missing_packages():
        import no_such_module  # noqa: F401, PLC0415


def test_the_server_names_a_package_that_a_worker_lacks(write):
    hidden = write("hidden/ezdxf.py", "raise ModuleNotFoundError(name='ezdxf')").parent
    script = f"""if True:
        import sys
        sys.path.insert(0, {str(hidden)!r})
        from starlette.testclient import TestClient
        from railcode.web.app import create_app
        with TestClient(create_app()) as client:
            body = dict(code="SBG25FL", format="dxf", language="de")
            response = client.post("/v1/cad", json=body)
        print(response.status_code, response.json()["detail"])
    """
    output = run(sys.executable, "-c", script)
    assert output.startswith("503 ") and "Paket ezdxf" in output and "pip install ezdxf" in output


def test_the_program_around_railcode_gets_its_usual_import_error(light):
    script = "import railcode, importlib.util as u; print(u.find_spec('PIL')); import PIL"
    done = python(light, "-c", script)
    assert done.stdout == "None\n"
    assert done.stderr.endswith("ModuleNotFoundError: No module named 'PIL'\n")


def test_the_command_asks_for_click(light):
    done = python(light, "-m", "railcode", "decode", FULL)
    assert (done.returncode, done.stderr) == (
        2,
        "railcode: this needs the package click, which is not installed: pip install click\n",
    )


def test_with_click_the_same_jobs_work_as_commands(tmp_path):
    venv = light_venv(tmp_path, "click")
    jobs = [
        ("decode", FULL),
        ("check", FULL),
        ("options",),
        *((job, "--axis", AXIS) for job in ("life", "select")),
    ]
    for job in [*jobs, ("--help",)]:
        done = python(venv, "-m", "railcode", *job)
        assert done.returncode == 0, (job, done.stderr)
    done = python(venv, "-m", "railcode", "datasheet", FULL, "-o", tmp_path / "sheet.pdf")
    assert (done.returncode, "pip install" in done.stderr) == (2, True)
