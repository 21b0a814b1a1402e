"""Finds the subcommands, and turns errors into exit codes."""

import gc
import io
import os
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from pierfe import __version__
from pierfe.errors import AnalysisError, InputError

# Each is a module beside this one that holds a click `command`, and imports nothing heavy until that is called.
COMMANDS = [
    "new",
    "check",
    "run",
    "crosscheck",
    "calibrate",
    "sweep",
    "view",
    "export",
    "schema",
]

BAD_INPUT = 2
FAILED = 3


class Commands(click.Group):
    """The subcommands, in the order in which one meets them."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"pierfe.cli.{cmd_name}").command if cmd_name in COMMANDS else None

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        gc.set_threshold(200_000)  # Models and summaries are many small objects, and none of them is garbage.
        try:
            return super().invoke(ctx)
        except (InputError, AnalysisError) as error:
            click.echo(str(error), err=True)
            ctx.exit(BAD_INPUT if isinstance(error, InputError) else FAILED)
        except KeyboardInterrupt:
            click.echo("\nInterrupted.", err=True)
            ctx.exit(130)
        except BrokenPipeError:
            raise
        except (FileExistsError, NotADirectoryError, IsADirectoryError, PermissionError) as error:
            problem = "it is not a folder" if isinstance(error, FileExistsError) else str(error.strerror).lower()
            path = Path(error.filename or "")
            place = path.parent if isinstance(error, PermissionError) and not os.path.lexists(path) else path
            click.echo(f"{place} cannot be used: {problem}. Choose another path.", err=True)
            ctx.exit(BAD_INPUT)
        except OSError as error:
            click.echo(f"{error.filename or 'A file'} could not be used: {error.strerror or error}.", err=True)
            ctx.exit(1)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="pierfe")
def main() -> None:
    """Piers, wharves and dolphins in OpenSees, beside the hand calculation that checks them.

    Exit codes: 0, all ran; 2, bad input, and nothing ran; 3, an analysis failed.
    """
