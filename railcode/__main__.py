"""Starting the command: signals and start-up time are seen to before anything slow is imported."""

import gc
import os
import signal
import sys

_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000
_SIGNAL_STATUS = 128


def _stop(number: int, _frame: object) -> None:
    """Unwind, so that no draft of a file is left."""
    sys.exit(_SIGNAL_STATUS + number)


def main() -> None:
    try:
        for name in ("SIGTERM", "SIGHUP"):
            number = getattr(signal, name, None)
            if number and signal.getsignal(number) == signal.SIG_DFL:  # not under nohup
                signal.signal(number, _stop)
        # No search of every installed package for pydantic plug-ins, fewer collections while
        # little is garbage, and none at exit.
        os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
        gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
        from railcode.cli import console, run  # noqa: PLC0415

        console.prepare()
        status = run(sys.argv[1:])
        gc.freeze()
    except KeyboardInterrupt:
        status = _SIGNAL_STATUS + signal.SIGINT
    sys.exit(status)


if __name__ == "__main__":
    main()
