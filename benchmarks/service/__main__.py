"""python -m benchmarks.service {throughput,polling,chaos} [--postgresql URL]

Each runs the real service on loopback, on SQLite and, given a server, in a throwaway PostgreSQL schema too.
"""

import argparse
from functools import partial

from benchmarks.service import chaos, polling, throughput
from benchmarks.service.deployment import new_database


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.service", description=__doc__)
    commands = parser.add_subparsers(required=True)
    for module, sizes in (
        (throughput, {"wards": 500, "workers": 2, "rounds": 9}),
        (polling, {"jobs": 100_000, "requests": 300}),
        (chaos, {"jobs": 1_000, "kills": 20, "seed": 0}),
    ):
        command = commands.add_parser(module.__name__.rpartition(".")[2], help=module.__doc__)
        command.add_argument("--postgresql", metavar="URL", help="a server on which to make a throwaway schema")
        for name, default in sizes.items():
            command.add_argument(f"--{name}", type=int, default=default, help=f"default {default:,}")
        command.set_defaults(run=module.run)
    arguments = vars(parser.parse_args())
    run, server_url = arguments.pop("run"), arguments.pop("postgresql")
    for name, url in ({"SQLite": None} | ({"PostgreSQL": server_url} if server_url else {})).items():
        print(f"{name}: {run(partial(new_database, url), **arguments)}", flush=True)


if __name__ == "__main__":
    main()
