"""`wardrota solve`: rosters with no service."""

import io
import json
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from cli.grid import print_schedule
from cli.progress import progress_bar
from cli.ward_files import print_faults, read_ward, ward_paths
from solver import Options
from solver.algorithms import warm_up
from solver.options import ALGORITHMS
from ward import InvalidInputError, Ward, load_options, solve_ward

BAD_INPUT = 2
INTERRUPTED = 128 + signal.SIGINT
_FLAGS = {"/seed": "--seed", "/time_limit_seconds": "--time-limit"}


@click.command()
@click.argument("wards", metavar="WARD...", nargs=-1, required=True, type=click.Path(path_type=Path, allow_dash=True))
@click.option("--algorithm", type=click.Choice(ALGORITHMS), default=Options.algorithm, show_default=True)
@click.option("--seed", type=int, default=Options.seed, show_default=True, help="The same seed gives the same roster.")
@click.option(
    "--time-limit",
    type=float,
    default=Options.time_limit_seconds,
    show_default=True,
    metavar="SECONDS",
    help="For each ward. After it, the best roster so far is given.",
)
@click.option(
    "--format",
    "output_format",
    type=click.Choice(["table", "json"]),
    default="table",
    show_default=True,
    help="json prints one schedule a line, in order.",
)
def solve(wards: tuple[Path, ...], algorithm: str, seed: int, time_limit: float, output_format: str) -> None:
    """Roster wards here, with no service.

    Each WARD is a JSON file, a folder of them, or - for standard input. If any has a fault, none is solved and
    the exit status is 2. A ward that cannot be covered is no fault. Ctrl-C prints the best roster so far.
    """
    options = _options({"algorithm": algorithm, "seed": seed, "time_limit_seconds": time_limit})
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        loaded = _read_all(ward_paths(wards))
        for number, ward in enumerate(loaded, 1):
            schedule, interrupted = _solve_one(ward, options, f"{ward.name} ({number}/{len(loaded)})")
            if output_format == "json":
                click.echo(json.dumps(schedule, ensure_ascii=False, separators=(",", ":")).encode())
            else:
                click.echo("\n" * (number > 1), nl=False)
                print_schedule(schedule)
            if interrupted:
                raise KeyboardInterrupt
    except KeyboardInterrupt:
        click.echo("Interrupted.", err=True)
        sys.exit(INTERRUPTED)


def _options(document: dict[str, Any]) -> Options:
    try:
        return load_options(document)
    except InvalidInputError as error:
        raise click.BadParameter(error.faults[0].detail, param_hint=_FLAGS[error.faults[0].pointer]) from None


def _read_all(paths: list[Path]) -> list[Ward]:
    wards = []
    for path in paths:
        try:
            wards.append(read_ward(path))
        except InvalidInputError as error:
            print_faults(path, error.faults)
    if len(wards) < len(paths):
        sys.exit(BAD_INPUT)
    return wards


def _solve_one(ward: Ward, options: Options, label: str) -> tuple[dict[str, Any], bool]:
    with progress_bar(label, options) as on_progress:
        warm_up()  # Compiling cannot be asked to stop, so Ctrl-C must still interrupt it.
        with _polite_interrupt() as interrupted:
            schedule = solve_ward(ward, options, should_stop=interrupted, on_progress=on_progress).schedule
            return schedule, interrupted()


@contextmanager
def _polite_interrupt() -> Iterator[Callable[[], bool]]:
    """Turn the first Ctrl-C into a request to stop. A second one interrupts as usual."""
    pressed = False

    def note(*_: object) -> None:
        nonlocal pressed
        pressed = True
        signal.signal(signal.SIGINT, previous)

    previous = signal.signal(signal.SIGINT, note)
    try:
        yield lambda: pressed
    finally:
        signal.signal(signal.SIGINT, previous)
