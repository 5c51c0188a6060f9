"""What is wrong with an input, and where."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from ward.limits import MAX_FAULTS, MAX_TEXT

UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
"""Characters that PostgreSQL or UTF-8 cannot hold."""


@dataclass(frozen=True)
class Fault:
    """One thing to mend: its JSON pointer, a sentence, and the id of the nurse it concerns, if any.

    A fault in a workbook also has its sheet and, unless the sheet as a whole is at fault, its cell.
    """

    pointer: str
    detail: str
    nurse: str | None = None
    sheet: str | None = None
    cell: str | None = None

    def __post_init__(self) -> None:
        for name, text in self.to_json().items():
            object.__setattr__(self, name, UNSTORABLE.sub(lambda found: f"\\u{ord(found[0]):04x}", text))

    def to_json(self) -> dict[str, str]:
        return {name: text for name, text in vars(self).items() if text is not None}

    def __str__(self) -> str:
        place = self.pointer
        if self.sheet is not None:
            place = f"sheet {self.sheet}" + (f", cell {self.cell}" if self.cell else "")
        place += "" if self.nurse is None else f" (nurse {self.nurse})"
        return f"{place}: {self.detail}" if place else self.detail


class InvalidInputError(Exception):
    """The input cannot be used. `faults` says why."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(islice(faults, MAX_FAULTS + 1))
        if len(self.faults) > MAX_FAULTS:
            self.faults[-1] = Fault(self.faults[-1].pointer, "There are more faults from here on. Mend these first.")
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class UnreadableJsonError(InvalidInputError):
    """The bytes are not JSON."""


class UnreadableWorkbookError(InvalidInputError):
    """The bytes are not an xlsx workbook."""


class InputTooLargeError(InvalidInputError):
    """There are more bytes than the limit allows."""


def child(pointer: str, *steps: object) -> str:
    """Extend a JSON pointer (RFC 6901)."""
    return pointer + "".join("/" + str(step)[:MAX_TEXT].replace("~", "~0").replace("/", "~1") for step in steps)


def shown(value: object) -> str:
    """Quote a user's value briefly, for a fault's detail."""
    if isinstance(value, str):
        return json.dumps(value if len(value) <= 60 else value[:60] + "...", ensure_ascii=False)
    if isinstance(value, int) and abs(value) >= 10**30:
        return "a huge number"
    if value is None or isinstance(value, int | float):
        return json.dumps(value)
    return "a list" if isinstance(value, list) else "an object"


def listing(values: Iterable[object]) -> str:
    return ", ".join(map(shown, values))
