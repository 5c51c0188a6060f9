"""The largest input that is accepted."""

MAX_NURSES = 1_000
MAX_GRADES = 10
MAX_SHIFTS = 6
MAX_PAIRS = 1_000_000
MAX_WARD_BYTES = 32 * 2**20
MAX_BATCH_WARDS = 1_000
MAX_BATCH_BYTES = 128 * 2**20
MAX_DEPTH = 32

MAX_WORKBOOK_BYTES = 10 * 2**20
"""All the parts of an xlsx file, unpacked."""
MAX_WORKBOOK_PARTS = 1_000
MAX_WORKBOOK_ELEMENTS = 250_000
"""XML elements in all parts. Reading takes time and memory by these, more than by bytes."""
MAX_CELL_TEXT = 1_000
MAX_SHEET_CELLS = 100_000
"""Filled cells on one sheet."""

MAX_TEXT = 200
"""Characters in a name or an id."""
MAX_ENTRIES = 100
"""Items in a nurse's contract, leave, unavailable, pinned or requests."""
MAX_HISTORY = 400
MAX_WEIGHT = 100
MAX_DIGITS = 100
"""Digits in a JSON integer."""
MAX_FAULTS = 5_000
"""Faults listed in one answer."""

# Some zones had offsets with seconds in the 1970s, and RFC 3339 cannot write those.
FIRST_YEAR = 1980
LAST_YEAR = 2999
