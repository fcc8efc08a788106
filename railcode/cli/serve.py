"""The `serve` command: the HTTP API and the sales-desk page, run by uvicorn."""

import ipaddress
import os
import socket
from pathlib import Path
from typing import Any

import click

from railcode.cli import arguments, console
from railcode.cli.locale_options import get_locale_choice
from railcode.diagnostics import InputError
from railcode.messages import joined, msg
from railcode.support.files import describe_os_error
from railcode.support.processes import count_usable_cores
from railcode.web import addresses


@click.command("serve")
@click.option("--host", default="127.0.0.1", show_default=True)
@click.option(
    "--port",
    default=8000,
    type=click.IntRange(0, 65535),
    show_default=True,
    help="0 takes a free one.",
)
@click.option(
    "--workers", default=1, type=click.IntRange(1, 256), help="Server processes; 1 if not given."
)
@click.option(
    "--render-processes",
    type=click.IntRange(1, 256),
    help="For PDFs and uploads, in each worker. The cores are shared out if not given.",
)
@click.option(
    "--queue",
    default=16,
    type=click.IntRange(0),
    show_default=True,
    help="Jobs that may wait for a render process.",
)
@click.option("--open", "is_open", is_flag=True, help="Serve the network with no API key.")
@click.option(
    "--root-path",
    default="",
    metavar="PREFIX",
    callback=lambda _context, _parameter, given: addresses.normalize_root_path(given),
    help="The prefix that a proxy serves it under, whether or not the proxy strips it.",
)
@click.option(
    "--cors-origin",
    "cors_origins",
    multiple=True,
    metavar="ORIGIN",
    callback=lambda _context, _parameter, given: tuple(map(addresses.normalize_origin, given)),
    help="A site whose scripts may call the API. Repeat it for several. None if not given.",
)
@click.option(
    "--allowed-host",
    "allowed_hosts",
    multiple=True,
    metavar="NAME",
    callback=lambda _context, _parameter, given: tuple(map(addresses.normalize_host, given)),
    help="A Host to answer to, beside loopback. Repeat it for several. Any if not given.",
)
@click.option("--access-log", is_flag=True, help="Log each request.")
@click.option(
    "--catalog",
    "catalogs",
    multiple=True,
    metavar="NAME|PATH",
    help="Repeat it to offer several; the first is the default. sbc and rollco if not given.",
)
@click.option(
    "--prices",
    metavar="FILE",
    envvar="RAILCODE_PRICES",
    show_envvar=True,
    help="The price list for quotations. It is read again whenever it changes.",
)
@arguments.document_options("brand", "templates")
@arguments.joints_option
def command(
    host: str,
    port: int,
    workers: int,
    render_processes: int | None,
    is_open: bool,
    access_log: bool,
    catalogs: tuple[str, ...],
    page_setup: dict[str, Path | None],
    **settings: Any,
) -> None:
    """Serve the HTTP API and the sales-desk page.

    On an address other than loopback it needs an API key in RAILCODE_API_KEY, or --open.
    --language and --units are for this terminal: each request names its own.
    """
    import uvicorn  # noqa: PLC0415 - `railcode --help` should not wait for the web stack

    from railcode.web import app, config  # noqa: PLC0415

    has_key = bool(os.environ.get(config.API_KEY_VARIABLE, "").strip())
    if not (has_key or is_open or _is_loopback(host)):
        exposed = (
            msg("{host} can be reached from other machines", host=host)
            if host
            else msg("that address can be reached from other machines")
        )
        advice = msg(
            "set {variable}, or add --open to serve anyone", variable=config.API_KEY_VARIABLE
        )
        raise InputError(joined([exposed, advice], ": "))
    if catalog_names := catalogs or tuple(filter(None, [os.environ.get("RAILCODE_CATALOG")])):
        settings["catalogs"] = catalog_names
    settings |= {name: str(path) for name, path in page_setup.items() if path}
    server_config = config.ServerConfig(
        render_processes=render_processes or max(count_usable_cores() // workers, 1),
        **settings,
    )
    # A broken catalog, brand or price list is reported now, and only once.
    service = config.Service.load(server_config)
    get_locale_choice().activate(service.get_catalog(None))
    os.environ[config.CONFIG_VARIABLE] = server_config.model_dump_json()
    port = _find_free_port(host, port)
    name = f"[{host}]" if ":" in host else host
    address = f"http://{name}:{port}{server_config.root_path}/"
    console.print_status(str(msg("Serving on {address} (Ctrl-C stops it)", address=address)))
    uvicorn.run(
        f"{app.__name__}:create_app",  # by name, for each worker to import
        factory=True,
        host=host,
        port=port,
        workers=workers,
        log_level="info" if access_log else "warning",
        access_log=access_log,
        server_header=False,
        timeout_graceful_shutdown=10,
    )


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _find_free_port(host: str, port: int) -> int:
    """Check that the port can be listened on, and return it. For port 0, return any free port."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        with socket.create_server((host, port), family=family) as trial:
            return int(trial.getsockname()[1])
    except OSError as error:
        cause = describe_os_error(error).partition(" (")[0]
        raise InputError(
            msg("cannot listen on {host} port {port}: {reason}", host=host, port=port, reason=cause)
        ) from error
