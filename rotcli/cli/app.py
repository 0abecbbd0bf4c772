"""The `rotd` program. A command imports what it needs when it runs, so that `--help` stays quick."""

import gc
import os
import signal
import sys
from typing import Annotated

import typer

from rotcli import __version__
from rotcli.cli import blocks, build, check, console, find, listing, plot, schema, table
from rotcli.errors import LimitError, RotdError

app = typer.Typer(
    name="rotd",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        console.emit(f"rotd {__version__}\n")
        raise typer.Exit


@app.callback()
def rotd(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Solve, verify and write rotatable response-surface designs.

    \b
    Example:
      rotd build -e 'a(v=3,k=2)x2^2 + (b 0..0)x2^1'
    """


app.command()(build.build)
app.command()(table.table)
app.command("list")(listing.list_recipes)
app.command()(blocks.blocks)
app.command()(check.check)
app.command()(find.find)
app.command()(plot.plot)
app.command()(schema.schema)


def main() -> None:
    # Leaving by an exception lets a write in progress remove its scratch file.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    # Start-up makes many objects and no garbage, so collecting often only slows it.
    gc.set_threshold(100_000)
    # Starting a thread for each core costs more time and memory than most designs win back.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        app(prog_name="rotd")
    except RotdError as error:
        console.report(error)
        sys.exit(error.exit_code)
    except MemoryError:
        console.report(LimitError("out of memory: the design is too large for this machine"))
        sys.exit(LimitError.exit_code)
    finally:
        gc.freeze()  # spares the interpreter a last collection on its way out
