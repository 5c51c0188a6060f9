"""The history that a chain worked out for a week. It is kept with the job, so that a re-roster sees it too."""

from store.values import Record
from ward.limits import MAX_HISTORY


def history_of(ward_document: Record) -> Record:
    return {nurse["id"]: nurse["history"] for nurse in ward_document["nurses"] if nurse.get("history")}


def add_history(ward_document: Record, carried: Record) -> Record:
    """A copy of a valid ward, with the carried shifts on the dates of which a nurse's own history says nothing."""
    nurses = []
    for nurse in ward_document["nurses"]:
        own = nurse.get("history", [])
        dates = {entry["date"] for entry in own}
        history = own + [entry for entry in carried.get(nurse["id"], ()) if entry["date"] not in dates]
        nurses.append(nurse | {"history": sorted(history, key=lambda entry: entry["date"])[-MAX_HISTORY:]})
    return ward_document | {"nurses": nurses}
