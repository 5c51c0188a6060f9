"""What the solver's benchmarks share: their wards, their clock and their tables."""

import argparse
import time
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from benchmarks.generator import KINDS, generate_ward
from solver import Options, Result, solve
from ward import Ward, build_problem, load_ward, read_json


def command_line(description: str | None, count: int = 10) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="*", type=Path, help="a set of JSON wards each; default: generated wards")
    parser.add_argument("--count", type=int, default=count, help="generated wards in each set")
    return parser


def ward_sets(arguments: argparse.Namespace, kinds: Sequence[str] = KINDS) -> Iterator[tuple[str, list[Ward]]]:
    for folder in arguments.folders:
        if not (paths := sorted(folder.glob("*.json"))):
            raise SystemExit(f"{folder} holds no JSON file")
        yield folder.name, [load_ward(read_json(path.read_bytes())) for path in paths]
    if not arguments.folders:
        for kind in kinds:
            yield f"generated {kind}", [load_ward(generate_ward(kind, seed)) for seed in range(arguments.count)]


def timed_solve(ward: Ward, options: Options) -> tuple[Result, float]:
    """Time one solve from the validated ward, so building the arrays counts."""
    started = time.perf_counter()
    result = solve(build_problem(ward), options)
    return result, time.perf_counter() - started


def print_heading(*names: str) -> None:
    print_row(names)
    print_row(["---"] * len(names))


def print_row(cells: Iterable[object]) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
