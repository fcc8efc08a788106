"""A client made by openapi-python-client, against a real server, on every JSON route there is."""

import io
import re
import sys
from importlib import import_module
from pathlib import Path

import httpx
import pytest
from support import EXAMPLES
from support.installing import run

from railcode.web.app import create_app
from railcode.web.config import ServerConfig

PACKAGE = "generated_railcode_client"
JSON = "application/json"
ORDER = (EXAMPLES / "orders" / "order.csv").read_bytes()
DOCUMENT = create_app(ServerConfig()).openapi()
ROUTES = [
    pytest.param(method, path, operation, id=f"{method} {path}")
    for path, item in DOCUMENT["paths"].items()
    for method, operation in item.items()
    if JSON in operation["responses"]["200"]["content"]
]


def generated(name):
    return import_module(f"{PACKAGE}.{name}")


@pytest.fixture(scope="module")
def warnings(address, tmp_path_factory):
    """Generates the client, and gives what the generator had to say."""
    folder = tmp_path_factory.mktemp("client")
    (folder / "openapi.json").write_bytes(
        httpx.get(f"{address}openapi.json", trust_env=False).content
    )
    (folder / "config.json").write_text('{"post_hooks": []}')
    command = [Path(sys.executable).with_name("openapi-python-client"), "generate"]
    command += ["--path", "openapi.json", "--config", "config.json", "--meta", "none"]
    said = run(*command, "--output-path", PACKAGE, cwd=folder, with_stderr=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        yield re.split("^WARNING", said, flags=re.M)[1:]


@pytest.fixture(scope="module")
def client(address, warnings):
    with generated("client").Client(address, timeout=120, httpx_args={"trust_env": False}) as made:
        yield made


def example_of(operation):
    """The client's arguments, from the document's own examples."""
    required = (each for each in operation.get("parameters", ()) if each["required"])
    parameters = {each["name"]: each["schema"]["examples"][0] for each in required}
    for media_type, body in operation.get("requestBody", {}).get("content", {}).items():
        schema = DOCUMENT["components"]["schemas"][body["schema"]["$ref"].rpartition("/")[2]]
        model = getattr(generated("models"), schema["title"])
        if media_type == JSON:
            return parameters | {"body": model.from_dict(schema["examples"][0])}
        file = generated("types").File(io.BytesIO(ORDER), "order.csv")
        return parameters | {"body": model(file=file)}
    return parameters


@pytest.mark.parametrize(("method", "path", "operation"), ROUTES)
def test_the_answer_is_parsed_whole(client, method, path, operation):
    route = generated(f"api.default.{operation['operationId']}")
    response = route.sync_detailed(client=client, **example_of(operation))
    assert response.status_code == 200, response.content
    assert response.parsed.to_dict() == httpx.Response(200, content=response.content).json()


def test_the_generator_leaves_out_nothing_but_files(warnings):
    assert [each for each in warnings if "Unsupported content_type" not in each] == []


def test_a_refusal_is_parsed_too(client):
    body = generated("models").CodeRequest(code="not a code")
    problem = generated("api.default.alternatives").sync(client=client, body=body)
    assert (type(problem).__name__, problem.status) == ("Problem", 422)
