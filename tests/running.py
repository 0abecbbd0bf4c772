"""Run the `rotd` program as a user does."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def rotd(*arguments, stdin=None, **options):
    """The finished process, with text output. A traceback always fails the test."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8", **options}
    command = [sys.executable, "-m", "rotcli", *map(str, arguments)]
    done = subprocess.run(command, input=stdin or "", **options)
    assert "Traceback" not in done.stderr, done.stderr
    return done
