"""What a shell and a terminal do for a command elsewhere, and on Windows leave to it."""

import glob
import os
import sys
from collections.abc import Iterable

IS_WINDOWS = sys.platform == "win32"

_OFFICE_LOCK = "~$"  # starts the name of a hidden file beside each document that is open
_OUTPUT_HANDLES = (-11, -12)  # standard output and standard error
_PROCESS_ESCAPE_CODES = 0x0004


def with_wildcards_expanded(words: Iterable[str]) -> tuple[str, ...]:
    """Each word with * or ? as the files that it matches. One that matches none stays."""
    if not IS_WINDOWS:
        return tuple(words)
    return tuple(name for word in words for name in _files_matching(word) or [word])


def _files_matching(word: str) -> list[str]:
    if "*" not in word and "?" not in word:
        return []
    names = glob.glob(word.replace("[", "[[]"))  # noqa: PTH207 - a bracket is no wildcard here
    files = filter(os.path.isfile, names)
    return sorted(name for name in files if not os.path.basename(name).startswith(_OFFICE_LOCK))  # noqa: PTH119


def enable_escape_codes() -> None:
    """Without this, the classic console prints colours and the progress line as ←[31m."""
    if sys.platform == "win32":
        import ctypes  # noqa: PLC0415 - no other system should wait for it

        kernel = ctypes.WinDLL("kernel32")
        kernel.GetStdHandle.restype = ctypes.c_void_p
        for number in _OUTPUT_HANDLES:
            handle, mode = ctypes.c_void_p(kernel.GetStdHandle(number)), ctypes.c_ulong()
            if kernel.GetConsoleMode(handle, ctypes.byref(mode)):  # fails for a file or a pipe
                kernel.SetConsoleMode(handle, mode.value | _PROCESS_ESCAPE_CODES)
