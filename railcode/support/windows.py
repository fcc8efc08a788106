"""Jobs that Unix leaves to the shell or terminal, and that a command does itself on Windows."""

import glob
import os
import sys
from collections.abc import Iterable

IS_WINDOWS = sys.platform == "win32"

_OFFICE_LOCK = "~$"  # the prefix of the lock file that Office keeps beside an open document
_OUTPUT_HANDLES = (-11, -12)  # standard output and standard error
_PROCESS_ESCAPE_CODES = 0x0004


def expand_wildcards(words: Iterable[str]) -> tuple[str, ...]:
    """Replace each argument that has * or ? with the files that it matches, on Windows only.

    An argument that matches no file is kept as it is.
    """
    if not IS_WINDOWS:
        return tuple(words)
    return tuple(name for word in words for name in _find_matching_files(word) or [word])


def _find_matching_files(word: str) -> list[str]:
    """List the files that a wildcard pattern matches, leaving out Office's lock files."""
    if "*" not in word and "?" not in word:
        return []
    names = glob.glob(word.replace("[", "[[]"))  # noqa: PTH207 - a bracket is no wildcard here
    files = filter(os.path.isfile, names)
    return sorted(name for name in files if not os.path.basename(name).startswith(_OFFICE_LOCK))  # noqa: PTH119


def enable_escape_codes() -> None:
    """Turn on ANSI escape codes in the Windows console. On other systems, do nothing.

    Without this, the classic console prints colours and the progress line as ←[31m.
    """
    if sys.platform == "win32":
        import ctypes  # noqa: PLC0415 - no other system should wait for it

        kernel = ctypes.WinDLL("kernel32")
        kernel.GetStdHandle.restype = ctypes.c_void_p
        for number in _OUTPUT_HANDLES:
            handle, mode = ctypes.c_void_p(kernel.GetStdHandle(number)), ctypes.c_ulong()
            if kernel.GetConsoleMode(handle, ctypes.byref(mode)):  # fails for a file or a pipe
                kernel.SetConsoleMode(handle, mode.value | _PROCESS_ESCAPE_CODES)
