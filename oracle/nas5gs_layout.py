"""Print where pycrate finds the IEs and fields of 5GS NAS messages.

Reads one message a line, in hex, and writes one line of JSON for each.
"""

import json
import sys
from collections.abc import Iterator
from typing import Any

from pycrate_core.base import Buf
from pycrate_core.elt import Alt, Atom
from pycrate_mobile.NAS5G import parse_NAS5G


def parts(element: Any, start: int) -> Iterator[tuple[Any, int]]:
    """Yield each part that is on the wire, with its first bit."""
    for part in element:
        if not part.get_trans():
            yield part, start
            start += part.get_bl()


def span(element: Any, start: int) -> dict[str, Any]:
    return {"name": element._name, "start": start, "end": start + element.get_bl()}


def atoms(element: Any, start: int) -> Iterator[dict[str, Any]]:
    if isinstance(element, Atom):
        unread = isinstance(element, Buf) or element._name.lower().startswith("spare")
        yield span(element, start) | {"unread": unread}
    elif isinstance(element, Alt):
        yield from atoms(element.get_alt(), start)
    else:
        for part, first in parts(element, start):
            yield from atoms(part, first)


def main() -> None:
    for line in sys.stdin:
        message, error = parse_NAS5G(bytes.fromhex(line), inner=False)
        if error:
            print(json.dumps({"error": error}))
            continue
        ies = [span(ie, start) for ie, start in parts(message, 0)]
        print(json.dumps({"name": message._name, "ies": ies, "fields": list(atoms(message, 0))}))


if __name__ == "__main__":
    main()
