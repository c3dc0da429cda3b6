"""Decodes PER with pycrate, as an independent reading of the bytes that `wire` writes.

Each input line is a JSON object: `type` ("NGAP.NGAP_PDU_Descriptions.NGAP-PDU"), `aligned`, `hex`,
and `message`, the name of the component or type at which to start. Each output line is a JSON
list with a `[path, value, constraint]` for every component below that one, or an error as a string.
"""

import importlib
import json
import re
import sys
from collections.abc import Iterator
from typing import Any

from pycrate_asn1rt.asnobj import ASN1Obj
from pycrate_asn1rt.asnobj_str import OCT_STR
from pycrate_asn1rt.codecs import ASN1CodecPER

Row = tuple[str, str, str]

ASN1Obj._SILENT = True
# Only what is on the wire: a DEFAULT that was left out stays out.
ASN1CodecPER.GET_DEFVAL = False
# What an octet string contains is a message of its own, and is compared as bytes here.
OCT_STR._const_cont = property(lambda _: None, lambda _, __: None)

# S1AP's misprint, and a name that only later releases of NGAP give to the same alternative.
RESPELT = {"unsuccessfull": "unsuccessful", "n3iwfwithportnumber": "n3iwf"}
# What RRC has renamed or taken into use since Release 16.
RESPELT |= {"fivegctoepc": "fivegctoepcr15", "plmnidentityinfolist": "plmnidentitylist"}
RESPELT |= {"rel17": "spare6", "rel18": "spare5"}


def letters(name: str) -> str:
    return re.sub("[^a-z0-9]", "", name.lower())


def bits(octets: bytes) -> str:
    return "".join(f"{octet:08b}" for octet in octets)


def bounds(constraint: Any) -> str:
    """The range of the root, which is all that PER looks at."""
    if constraint is None:
        return ""
    first, last = constraint.root[0], constraint.root[-1]
    return f"{getattr(first, 'lb', first)}..{getattr(last, 'ub', last)}"


def table_row(field: Any, key: str, value: dict[str, Any]) -> dict[str, Any]:
    """The row of the object set that a protocol IE or a procedure belongs to."""
    rows = field._cont[key]._const_tab._val.getv()
    row: dict[str, Any] | None = next((row for row in rows if row[key] == value[key]), None)
    if row is None:
        raise ValueError(f"{key} {value[key]} has no place in {field.fullname()}")
    if row["criticality"] != value["criticality"]:
        raise ValueError(f"{key} {value[key]} takes criticality {row['criticality']}")
    return row


def is_protocol_ie(asn1: Any) -> bool:
    return bool(asn1.TYPE == "SEQUENCE" and list(asn1._cont)[:2] == ["id", "criticality"])


class Flattener:
    def __init__(self, compiled: Any) -> None:
        constants = getattr(compiled, compiled.__name__.split(".")[-1] + "_Constants", None)
        self.ie_names: dict[int, str] = {
            constant._val: constant._name.removeprefix("id-")
            for constant in (constants._all_ if constants else [])
            if constant._name.startswith("id-") and constant._typeref.called[1] == "ProtocolIE-ID"
        }

    def rows(self, path: str, asn1: Any, value: Any) -> Iterator[Row]:
        if asn1.TYPE == "SEQUENCE OF":
            yield path, "", "" if path.endswith("/ieextensions") else bounds(asn1._const_sz)
        else:
            yield path, *leaf(asn1, value)
        yield from self.inside(path, asn1, value)

    def inside(self, path: str, asn1: Any, value: Any) -> Iterator[Row]:
        if is_protocol_ie(asn1):
            row = table_row(asn1, "id", value)
            inner = row.get("Value", row.get("Extension"))
            presence = "mandatory" if row["presence"] == "mandatory" else "optional"
            name = f"{letters(self.ie_names[value['id']])}({presence})"
            content = value.get("value", value.get("extensionValue"))[1]
            yield from self.rows(f"{path}/{name}", inner, content)
        elif asn1.TYPE == "CHOICE":
            yield from self.rows(f"{path}/{letters(value[0])}", asn1._cont[value[0]], value[1])
        elif asn1.TYPE == "SEQUENCE OF":
            for item in value:
                if is_protocol_ie(asn1._cont):
                    yield from self.inside(path, asn1._cont, item)
                else:
                    yield from self.rows(f"{path}/item", asn1._cont, item)
        elif asn1.TYPE == "SEQUENCE":
            if unknown := set(value) - set(asn1._cont):
                raise ValueError(f"{path} has unknown additions {unknown}")
            for name, component in asn1._cont.items():
                if name == "protocolIEs":
                    require_mandatory_ies(component, value[name])
                    yield from self.inside(path, component, value[name])
                elif name in value:
                    yield from self.rows(f"{path}/{letters(name)}", component, value[name])


def require_mandatory_ies(container: Any, ies: list[dict[str, Any]]) -> None:
    for row in container._cont._cont["id"]._const_tab._val.getv():
        if row["presence"] == "mandatory" and all(ie["id"] != row["id"] for ie in ies):
            raise ValueError(f"the mandatory IE {row['id']} is missing")


def leaf(asn1: Any, value: Any) -> tuple[str, str]:
    match asn1.TYPE:
        case "INTEGER":
            return str(value), bounds(asn1._const_val)
        case "ENUMERATED":
            # An extension that is newer than pycrate has no name to compare.
            return "?" if value.startswith("_ext_") else value, " ".join(asn1._root)
        case "BOOLEAN":
            return str(value).lower(), ""
        case "BIT STRING":
            return f"{value[0]:0{value[1]}b}" if value[1] else "", ""
        case "OCTET STRING":
            return bits(value), ""
        case "PrintableString" | "VisibleString":
            return bits(value.encode()), ""
        case _:
            return "", ""


def descend(asn1: Any, value: Any, message: str) -> tuple[Any, Any]:
    """Goes through the wrappers around a message, each of which holds one thing."""
    name = asn1._name
    while letters(name) != letters(message):
        if asn1.TYPE == "CHOICE":
            (name, value) = value
            asn1 = asn1._cont[name]
        elif asn1.TYPE == "SEQUENCE" and "procedureCode" in value:
            asn1 = table_row(asn1, "procedureCode", value)[name[0].upper() + name[1:]]
            (name, value) = value["value"]
        elif asn1.TYPE == "SEQUENCE" and len(value) == 1:
            [(name, value)] = value.items()
            asn1 = asn1._cont[name]
        else:
            raise ValueError(f"it is {name}, not {message}")
    return asn1, value


def decode(request: dict[str, Any]) -> list[Row]:
    file, module, name = request["type"].split(".")
    compiled = importlib.import_module(f"pycrate_asn1dir.{file}")
    asn1 = getattr(getattr(compiled, module), name.replace("-", "_"))
    (asn1.from_aper if request["aligned"] else asn1.from_uper)(bytes.fromhex(request["hex"]))
    return list(Flattener(compiled).inside("", *descend(asn1, asn1.get_val(), request["message"])))


def main() -> None:
    for line in sys.stdin.readlines():
        try:
            answer = json.dumps(decode(json.loads(line)))
            print(re.sub("|".join(RESPELT), lambda found: RESPELT[found[0]], answer))
        except Exception as error:
            print(json.dumps(repr(error)))


if __name__ == "__main__":
    main()
