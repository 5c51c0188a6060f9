"""A schedule on a terminal: the verdict, the nurse-by-date grid, and what needs attention."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from cli.text import printable

Json = dict[str, Any]

_STOPS = {
    "generations": "the BOA ran its generations",
    "target": "the target was reached",
    "time_limit": "the time limit was reached",
    "cancelled": "the search was cancelled",
}
_LEGEND = "leave: on leave   x: unavailable   *: pinned   !: request refused, or cover short   cover: assigned/required"
_MOST_LINES = 30


def print_schedule(schedule: Json, console: Console | None = None) -> None:
    """Print a schedule, as `ward.solve_ward` or the service gives it."""
    console = console or Console()
    grid = _grid(schedule)
    if not console.is_terminal:
        # A file or a pipe has no width, so nothing need be folded.
        console = Console(file=console.file, width=10_000)
    console.print(_text(f"Ward {schedule['ward']}, week of {schedule['week_start']}", "bold"))
    console.print(_text(_verdict(schedule), "green" if schedule["feasible"] else "bold red"))
    console.print(grid)
    console.print(_text(_LEGEND, "dim"))
    for title, lines in _notes(schedule):
        if lines:
            console.print(_text(title, "bold"))
            for line in lines[:_MOST_LINES]:
                console.print(_text(f"  {line}"))
            if len(lines) > _MOST_LINES:
                console.print(_text(f"  ... and {len(lines) - _MOST_LINES} more, which the schedule's JSON lists"))


def _text(value: object, style: str = "") -> Text:
    """Rich reads no markup in a Text."""
    return Text(printable(value), style)


def _verdict(schedule: Json) -> str:
    bank, totals = schedule["totals"]["bank_shifts"], schedule["totals"]
    parts = [
        "Fully covered." if schedule["feasible"] else f"Not covered: {bank} bank shift{'s' * (bank != 1)} to book."
    ]
    if schedule["proven_optimal"]:
        parts.append(f"Cost {schedule['cost']}, proven best.")
    else:
        why = _STOPS.get(schedule["stop_reason"], schedule["stop_reason"])
        parts.append(f"Cost {schedule['cost']}, not proven best: {why}.")
        if not schedule["feasible"]:
            parts[0] = f"This roster is {bank} shift{'s' * (bank != 1)} short, but a better one may exist."
    if requests := totals["requests_granted"] + totals["requests_refused"]:
        parts.append(f"Requests granted: {totals['requests_granted']} of {requests}.")
    return " ".join([*parts, f"({schedule['algorithm']}, {schedule['solve_seconds']:.3f} s)"])


def _grid(schedule: Json) -> Table:
    table = Table(box=box.SIMPLE_HEAD, padding=0, collapse_padding=True, pad_edge=False)
    for heading in ("Nurse", "Grade"):
        table.add_column(heading, overflow="fold")
    for day in schedule["dates"]:
        table.add_column(f"{date.fromisoformat(day):%a %d}", justify="center", overflow="fold")
    for heading in ("Hours", "Cost"):
        table.add_column(heading, justify="right", overflow="fold")
    nights = {shift["id"] for shift in schedule["shifts"] if shift["kind"] == "night"}
    names = [row["name"] for row in schedule["assignments"]]
    for row in schedule["assignments"]:
        name = row["name"] or row["nurse"]
        if row["name"] and names.count(name) > 1:
            name = f"{name} ({row['nurse']})"
        cells = [_cell(row, day, nights) for day in schedule["dates"]]
        table.add_row(_text(name), _text(row["grade"]), *cells, f"{row['hours']:g}", str(row["cost"]))
    table.add_row()
    for row in schedule["cover"]:
        cells = [
            _text(f"{assigned}/{required}!", "bold red") if assigned < required else _text(f"{assigned}/{required}")
            for assigned, required in zip(row["assigned"], row["required"], strict=True)
        ]
        grade = "any" if row["grade"] == schedule["grades"][-1] else f"{row['grade']}+"
        table.add_row(_text(row["shift"], "bold"), _text(grade), *cells)
    return table


def _cell(row: Json, day: str, nights: set[str]) -> Text:
    def on_day(entries: Sequence[Json]) -> list[str | None]:
        return [entry["shift"] for entry in entries if entry["date"] == day]

    if shifts := on_day(row["shifts"]):
        cell = _text("+".join(map(str, shifts)), "magenta" if nights & set(shifts) else "")
    else:
        cell = _text("leave" if day in row["leave"] else "x" if None in on_day(row["unavailable"]) else ".", "dim")
    if on_day(row["pinned"]):
        cell.append("*")
    if on_day(row["requests_refused"]):
        cell.append("!", "bold yellow")
    return cell


def _notes(schedule: Json) -> Iterator[tuple[str, list[str]]]:
    def place(row: Json) -> str:
        return f"{date.fromisoformat(row['date']):%a} {row['date']} {row.get('shift') or ''}".rstrip()

    def shifts(ids: list[str]) -> str:
        return "+".join(ids) or "off"

    yield "Bank shifts", [f"{place(row)}: {row['count']} of grade {row['grade']}" for row in schedule["bank_shifts"]]
    yield "Shortfalls", [f"{place(row)}: {row['missing']} short. {row['detail']}" for row in schedule["shortfalls"]]
    refused = [
        f"{row['name'] or row['nurse']} asked to be {request['want']}: {place(request)} (weight {request['weight']})"
        for row in schedule["assignments"]
        for request in row["requests_refused"]
    ]
    yield "Requests refused", refused
    changes = schedule["changes"] or []
    yield (
        "Changes",
        [f"{row['nurse']}, {place(row)}: {shifts(row['before'])} to {shifts(row['after'])}" for row in changes],
    )
    yield "Broken rules", [f"{row['nurse']}: {row['detail']}" for row in schedule["violations"]]
