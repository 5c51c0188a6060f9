"""The shapes of requests and answers. Those of a ward and a schedule are in `ward.schemas`."""
