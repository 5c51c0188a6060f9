"""What a chain adds to a week's nurses: the weeks before as history, and shifts kept free for the week after.

It is stored with the job, so that a rerun or a re-roster of that week keeps to it too.
"""

from store.values import Record
from ward.limits import MAX_ENTRIES, MAX_HISTORY


def carried_by(chained_ward: Record, sent_ward: Record) -> Record:
    return {
        nurse["id"]: {
            "history": nurse.get("history", []),
            "unavailable": nurse.get("unavailable", [])[len(sent.get("unavailable", ())) :],
        }
        for nurse, sent in zip(chained_ward["nurses"], sent_ward["nurses"], strict=True)
    }


def with_carried(ward: Record, carried: Record) -> Record:
    """A copy of a valid ward. A nurse's own history for a date wins over the chain's, and so does a pin."""
    nurses = [_nurse(nurse, **carried[nurse["id"]]) if nurse["id"] in carried else nurse for nurse in ward["nurses"]]
    return ward | {"nurses": nurses}


def _nurse(nurse: Record, history: list[Record], unavailable: list[Record]) -> Record:
    own = nurse.get("history", [])
    dates = {entry["date"] for entry in own}
    past = sorted(own + [entry for entry in history if entry["date"] not in dates], key=lambda entry: entry["date"])
    away = nurse.get("unavailable", [])
    away = away + [entry for entry in unavailable if entry not in (*away, *nurse.get("pinned", ()))]
    return nurse | {"history": past[-MAX_HISTORY:], "unavailable": away[:MAX_ENTRIES]}
