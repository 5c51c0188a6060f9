"""Users' text on a terminal."""

import re

# Control characters start escape sequences, and the bidirectional controls reorder what follows them.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(value: object) -> str:
    """Spell out every character that a terminal would act on and not show."""
    return _UNSAFE.sub(lambda found: ascii(found[0])[1:-1], str(value))
