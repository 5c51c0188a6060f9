"""Wards from files, and their faults on a terminal."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from cli.text import printable
from ward import Fault, InvalidInputError, Ward, load_ward, parse_json
from ward.limits import MAX_WARD_BYTES

STANDARD_INPUT = Path("-")
_MOST_FAULTS = 100


def ward_paths(arguments: Sequence[Path]) -> list[Path]:
    """Replace each folder by the ward files in it, in order of name."""
    paths = []
    for path in arguments:
        found = []
        if path.is_dir():
            # A leading dot marks what editors and macOS leave beside a file.
            found = sorted(file for file in path.iterdir() if file.suffix.lower() == ".json" and file.name[0] != ".")
        paths += found or [path]
    return paths


def read_bytes(path: Path) -> bytes:
    """Read one byte past the limit at most, which is enough for the file to be refused."""
    if path == STANDARD_INPUT:
        return sys.stdin.buffer.read(MAX_WARD_BYTES + 1)
    try:
        with path.open("rb") as file:
            return file.read(MAX_WARD_BYTES + 1)
    except IsADirectoryError:
        raise InvalidInputError([Fault("", "This folder has no ward files.")]) from None
    except OSError as error:
        raise InvalidInputError([Fault("", f"Cannot be read: {error.strerror}.")]) from None


def read_ward(path: Path) -> Ward:
    """Raises InvalidInputError with the faults of the JSON and of the ward together."""
    document, faults = parse_json(read_bytes(path), limit=MAX_WARD_BYTES)
    try:
        ward = load_ward(document)
    except InvalidInputError as error:
        listed = {fault.pointer for fault in faults}
        raise InvalidInputError(faults + [fault for fault in error.faults if fault.pointer not in listed]) from None
    if faults:
        raise InvalidInputError(faults)
    return ward


def print_faults(path: Path, faults: Sequence[Fault]) -> None:
    for fault in faults[:_MOST_FAULTS]:
        click.echo(printable(f"{path}: {fault}"), err=True)
    if len(faults) > _MOST_FAULTS:
        click.echo(printable(f"{path}: ... and {len(faults) - _MOST_FAULTS} more faults"), err=True)
