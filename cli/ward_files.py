"""Wards from files, and their faults on a terminal."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from cli.text import printable
from ward import Fault, InvalidInputError, Ward, is_workbook, load_ward, parse_json, read_workbook
from ward.limits import MAX_WARD_BYTES

STANDARD_INPUT = Path("-")
_MOST_FAULTS = 100


def ward_paths(arguments: Sequence[Path]) -> list[Path]:
    """Replace each folder by the ward files in it, in order of name."""
    paths = []
    for path in arguments:
        found = sorted(filter(_is_ward_file, path.iterdir())) if path.is_dir() else []
        paths += found or [path]
    return paths


def _is_ward_file(path: Path) -> bool:
    # Editors and macOS leave files beside a ward that start with a dot, and Excel one that starts with ~$.
    return path.suffix.lower() in (".json", ".xlsx") and not path.name.startswith((".", "~$"))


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
    """Read and validate a JSON file or a workbook. Raises InvalidInputError."""
    return _validated(*_parse(path))


def read_document(path: Path, *, validate: bool = True) -> Any:
    """Read a JSON file or a workbook as a ward's JSON. A workbook is always validated. Raises InvalidInputError."""
    document, faults = _parse(path)
    if validate or faults:
        _validated(document, faults)
    return document


def _parse(path: Path) -> tuple[Any, list[Fault]]:
    data = read_bytes(path)
    if is_workbook(data) or path.suffix.lower() == ".xlsx":
        return read_workbook(data), []
    return parse_json(data, limit=MAX_WARD_BYTES)


def _validated(document: Any, faults: list[Fault]) -> Ward:
    """Raise the faults of the JSON and of the ward together."""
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
