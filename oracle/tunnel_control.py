"""Print what pycrate calls each IE of GTPv2-C and PFCP messages, and whether it is mandatory.

Reads "gtpv2 HEX" or "pfcp HEX", one message a line, and writes one line of JSON for each.
"""

import json
import sys
from collections.abc import Iterator
from typing import Any

from pycrate_mobile.TS29244_PFCP import PFCPIEs, parse_PFCP
from pycrate_mobile.TS29274_GTPC import GTPCIEs, parse_GTPC


def ies(group: Any) -> Iterator[tuple[str, bool]]:
    """Yield each IE in a group, followed by those inside it."""
    for ie in group:
        is_gtp = isinstance(group, GTPCIEs)
        key = (ie.get_type(), ie["Hdr"]["Inst"].get_val()) if is_gtp else ie["Type"].get_val()
        listed = key in group.MAND or key in group.OPT
        yield (ie._name if listed else "unlisted", key in group.MAND)
        if isinstance(ie[-1], (GTPCIEs, PFCPIEs)):
            yield from ies(ie[-1])


def main() -> None:
    for line in sys.stdin:
        protocol, octets = line.split()
        message, error = (parse_GTPC if protocol == "gtpv2" else parse_PFCP)(bytes.fromhex(octets))
        groups = [part for part in message or () if isinstance(part, (GTPCIEs, PFCPIEs))]
        found = [ie for group in groups for ie in ies(group)]
        print(json.dumps({"error": error, "ies": found}))


if __name__ == "__main__":
    main()
