"""Read input with a bound on its size, and write output whole or not at all."""

import contextlib
import os
import stat
import sys
from pathlib import Path

from rotcli.errors import InputError, LimitError


def read_bytes(path: str | Path, limit: int, what: str) -> bytes:
    """The contents of a file, or of standard input for `-`. `what` names it in the limit's message."""
    too_large = LimitError(f"{path} is past the limit of {limit // 1_000_000} MB for {what}")
    try:
        if str(path) == "-":
            data = sys.stdin.buffer.read(limit + 1) if sys.stdin else b""
        else:
            with open(path, "rb") as file:
                size = os.fstat(file.fileno()).st_size
                if size > limit:
                    raise too_large
                data = file.read() if size else file.read(limit + 1)  # a pipe has no size
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {_reason(error)}") from None
    if len(data) > limit:
        raise too_large
    return data


def write_atomically(path: str | Path, data: bytes) -> None:
    """Replace the file in one step, so that a failure or an interrupt leaves the old one as it was."""
    try:
        given = Path(path)
        if given.exists() and not given.is_file():
            given.write_bytes(data)  # a device or a pipe must not be replaced
        else:
            _replace(given.resolve(), data)
    except BrokenPipeError:
        raise
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot write {path}: {_reason(error)}") from None


def _replace(target: Path, data: bytes) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(0, "Permission denied")
    if not target.parent.exists():
        target.parent.mkdir(parents=True)
    scratch = target.with_name(f".rotd-{os.urandom(6).hex()}.tmp")
    try:
        with open(scratch, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            scratch.chmod(stat.S_IMODE(target.stat().st_mode))
        scratch.replace(target)
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


def _reason(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
