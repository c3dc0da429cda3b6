"""Print the values that pycrate reads from messages that are not ASN.1.

Each input line is a protocol's Wireshark name, "up" or "down", and the message in hex. Each output
line is a JSON list of `[path, first bit, end bit, value]`, or an error as a string. A value is the
field's bits as a decimal number.
"""

import json
import sys
from collections.abc import Iterator
from typing import Any

from pycrate_core.base import Buf
from pycrate_core.elt import Alt, Atom
from pycrate_crypto.EAP import EAP
from pycrate_crypto.IKEv2 import IKEv2
from pycrate_diameter.Diameter3GPP import Diameter3GPP
from pycrate_mobile.NAS5G import parse_NAS5G
from pycrate_mobile.NASLTE import parse_NASLTE_MO, parse_NASLTE_MT
from pycrate_mobile.TS29244_PFCP import parse_PFCP
from pycrate_mobile.TS29274_GTPC import (
    ERR_GTPC_MAND_IE_MISS,
    GTPCIEs,
    GTPCIETags_dict,
    parse_GTPC,
)

PARSERS = {"nas-5gs": parse_NAS5G, "pfcp": parse_PFCP}
CLASSES = {"isakmp": IKEv2, "eap": EAP, "diameter": Diameter3GPP}

CAUSE, FIRST_REJECTION, EPS_MM_CONTEXT, FORWARD_RELOCATION_REQUEST = 2, 64, 107, 133

# pycrate fails inside this IE and then reads no further, so it is left as octets. tshark reads it.
GTPCIETags_dict[EPS_MM_CONTEXT] = (Buf, -1, "MM Context")


def parse_gtp(octets: bytes) -> Any:
    """Read a message whole, and fail if it lacks a mandatory IE for no good reason.

    A rejection needs only its Cause (TS 29.274 6.1.1), and pycrate knows the MM Context of a
    Forward Relocation Request under only one of its types.
    """
    GTPCIEs.VERIF_MAND = True
    _, error = parse_GTPC(octets)
    # Otherwise it stops at a grouped IE that lacks a member.
    GTPCIEs.VERIF_MAND = False
    message, _ = parse_GTPC(octets)
    if error == ERR_GTPC_MAND_IE_MISS:
        contents = {ie.get_type(): ie[1].to_bytes() for ie in message[1]}
        is_rejection = contents.get(CAUSE, b"\0")[0] >= FIRST_REJECTION
        if is_rejection or (octets[1] == FORWARD_RELOCATION_REQUEST and EPS_MM_CONTEXT in contents):
            return message
    if error:
        raise ValueError(f"error {error}")
    return message


def parse(protocol: str, direction: str, octets: bytes) -> Any:
    if protocol in CLASSES:
        message = CLASSES[protocol]()
        message.from_bytes(octets)
        return message
    if protocol == "gtpv2":
        return parse_gtp(octets)
    eps = parse_NASLTE_MO if direction == "up" else parse_NASLTE_MT
    parser = PARSERS.get(protocol, eps)
    options = {"null_cipher": True} if protocol.startswith("nas-") else {}
    message, error = parser(octets, **options)
    if error:
        raise ValueError(f"error {error}")
    return message


def fields(element: Any, path: str, start: int) -> Iterator[tuple[str, int, int, str]]:
    if isinstance(element, Alt):
        element = element.get_alt()
    path = f"{path}/{element._name}"
    if isinstance(element, Atom):
        bits = element.get_bl()
        value = int.from_bytes(element.to_bytes(), "big") >> (-bits % 8)
        yield path, start, start + bits, str(value)
        return
    for part in element:
        if not part.get_trans():
            yield from fields(part, path, start)
            start += part.get_bl()


def main() -> None:
    for line in sys.stdin.readlines():
        protocol, direction, octets = line.split()
        try:
            message = parse(protocol, direction, bytes.fromhex(octets))
            print(json.dumps(list(fields(message, "", 0))))
        except Exception as error:
            print(json.dumps(repr(error)))


if __name__ == "__main__":
    main()
