"""Reads EPS NAS messages with pycrate, a line of hex each.

Prints a line for each: pycrate's name for the message, then the hex of every optional IE.
"""

import sys

from pycrate_mobile.NASLTE import parse_NASLTE_MO, parse_NASLTE_MT
from pycrate_mobile.TS24007 import IE


def describe(data: bytes) -> str:
    """Tries both directions, since only DETACH REQUEST differs between them."""
    for parse in (parse_NASLTE_MO, parse_NASLTE_MT):
        message, error = parse(data, inner=False)
        if error or message.to_bytes() != data:
            continue
        known = [ie for _, _, ie in message._opts if not ie.get_trans()]
        return " ".join([type(message).__name__, *sorted(ie.to_bytes().hex() for ie in known)])
    return "unreadable"


if __name__ == "__main__":
    # Only the framing is compared, and pycrate rewrites contents that it has decoded.
    IE.DECODE_INNER = False
    for line in sys.stdin:
        print(describe(bytes.fromhex(line)))
