"""Print Li and Aickelin's Table 1 for any folder of wards.

    python -m benchmarks.table1 [FOLDER ...]

Figures are fitness, formula (7), which is the cost when a roster is feasible. As in the paper, a run stops on
reaching the optimum. Rd-1 and Rd-2 are the best of their runs, and N/A means that none of those was feasible.
"""

from statistics import mean
from typing import Any

from benchmarks.harness import command_line, print_heading, print_row, ward_sets
from solver import BoaOptions, Options, Result, solve
from ward import Ward, build_problem

Row = list[float | None]


def fitness(result: Result) -> int:
    return result.cost + BoaOptions().demand_weight * result.undercover


def measure(ward: Ward, run_count: int) -> Row:
    problem = build_problem(ward)
    optimum = solve(problem, Options("exact"))
    if not optimum.proven_optimal:
        raise SystemExit(f"{ward.name}: the optimum was not proven in time")

    def runs(**settings: Any) -> list[Result]:
        boa = BoaOptions(target=fitness(optimum), **settings)
        return [solve(problem, Options("boa", seed, boa=boa)) for seed in range(run_count)]

    def best_feasible(results: list[Result]) -> int | None:
        return min((result.cost for result in results if not result.undercover), default=None)

    results = runs()
    gaps = [result.cost - optimum.cost for result in results if result.undercover == optimum.undercover]
    return [
        fitness(optimum),
        best_feasible(runs(rules=("random",))),
        best_feasible(runs(learn=False)),
        min(map(fitness, results)),
        mean(map(fitness, results)),
        sum(not result.undercover for result in results),
        gaps.count(0),
        sum(gap <= 3 for gap in gaps),
    ]


def shown(value: float | None) -> str:
    return "N/A" if value is None else f"{round(value, 1):g}"


def average(column: tuple[float | None, ...]) -> str:
    known = [value for value in column if value is not None]
    if 0 < len(known) < len(column):
        return f"{shown(mean(known))} on {len(known)} wards"
    return shown(mean(known) if known else None)


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--runs", type=int, default=20)
    arguments = parser.parse_args()
    for name, wards in ward_sets(arguments, ["week"]):
        print(f"\n{name}, {arguments.runs} runs a ward\n")
        print_heading("Ward", "Optimum", "Rd-1", "Rd-2", "Best", "Mean", "Feasible", "Optimal", "Within 3")
        rows = []
        for ward in wards:
            rows.append(measure(ward, arguments.runs))
            print_row([ward.name, *map(shown, rows[-1])])
        print_row(["Average", *map(average, zip(*rows, strict=True))])


if __name__ == "__main__":
    main()
