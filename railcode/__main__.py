"""The entry point of the `railcode` command.

It sets up signal handling and the garbage collector before anything slow is imported.
"""

import gc
import os
import signal
import sys

_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000
_SIGNAL_STATUS_BASE = 128
_CANNOT_START = 2


def _exit_on_signal(number: int, _frame: object) -> None:
    """Exit by raising SystemExit, so that cleanup runs and no half-written file is left."""
    sys.exit(_SIGNAL_STATUS_BASE + number)


def _run() -> int:
    """Import the command line, run it with this process's arguments, and return the exit status."""
    from railcode.diagnostics import RailcodeError  # noqa: PLC0415
    from railcode.support.missing_packages import explain_missing_packages  # noqa: PLC0415
    from railcode.support.windows import enable_escape_codes  # noqa: PLC0415

    try:
        with explain_missing_packages():
            from railcode.cli import console, run  # noqa: PLC0415
    except RailcodeError as error:  # a light install has no click
        sys.stderr.write(f"railcode: {error}\n")
        return _CANNOT_START
    enable_escape_codes()
    console.prepare_streams()
    return run(sys.argv[1:])


def main() -> None:
    """Run the `railcode` command, and exit the process with its status."""
    try:
        for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):  # the last is Windows' Ctrl-Break
            number = getattr(signal, name, None)
            if number and signal.getsignal(number) == signal.SIG_DFL:  # not under nohup
                signal.signal(number, _exit_on_signal)
        # No search of every installed package for pydantic plug-ins, fewer collections while
        # little is garbage, and none at exit.
        os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
        gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
        status = _run()
        if "weasyprint" not in sys.modules:  # it deletes its folder of fonts as it is collected
            gc.freeze()
    except KeyboardInterrupt:
        status = _SIGNAL_STATUS_BASE + signal.SIGINT
    sys.exit(status)


if __name__ == "__main__":
    main()
