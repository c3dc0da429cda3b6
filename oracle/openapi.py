"""Holds every service-based message of every flow and preset against the 3GPP OpenAPI.

Usage: openapi.py FOLDER HANDOVER, where FOLDER has the TS*.yaml files and HANDOVER is the command.
It is stricter than a validator: an unlisted member or enumeration value is a fault too.
"""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

import yaml
from hpack import Decoder
from jsonschema import Draft4Validator, FormatChecker

APIS = [
    "Namf_Communication",
    "Nausf_UEAuthentication",
    "Nchf_ConvergedCharging",
    "Npcf_PolicyAuthorization",
    "Npcf_SMPolicyControl",
    "Nsmf_PDUSession",
    "Nudm_SDM",
    "Nudm_UECM",
]
# The keywords that lead to other schemas. The library checks the rest.
NESTING = {"allOf", "anyOf", "oneOf", "not", "properties", "additionalProperties", "items"}
HEADERS_FRAME = 1

Headers = dict[str, str]


@cache
def load(file: Path) -> Any:
    return yaml.safe_load(file.read_text(encoding="utf-8"))


@dataclass(frozen=True)
class Node:
    """A piece of an OpenAPI file, with references followed."""

    value: Any
    file: Path

    def at(self, key: str | int) -> "Node":
        node = Node(self.value[key], self.file)
        while isinstance(node.value, dict) and "$ref" in node.value:
            name, path = node.value["$ref"].split("#")
            file = node.file.with_name(name) if name else node.file
            node = Node(load(file), file)
            for part in path.strip("/").split("/"):
                node = Node(node.value[part], file)
        return node

    def each(self, key: str) -> list["Node"]:
        return [self.at(key).at(index) for index in range(len(self.value.get(key, [])))]

    def members(self) -> set[str]:
        parts = [part for key in ("allOf", "anyOf", "oneOf") for part in self.each(key)]
        return set(self.value.get("properties", {})).union(*(part.members() for part in parts))


def faults(value: Any, schema: Node, place: str, is_whole: bool = True) -> Iterator[str]:
    rules = schema.value
    if value is None and rules.get("nullable"):
        return
    for part in schema.each("allOf"):
        yield from faults(value, part, place, False)
    for key in ("anyOf", "oneOf"):
        parts = schema.each(key)
        if any(part.value.get("type") == "string" and "enum" in part.value for part in parts):
            parts = [part for part in parts if "enum" in part.value]
        outcomes = [list(faults(value, part, place, False)) for part in parts]
        yield from min(outcomes, key=len, default=[])
        if key == "oneOf" and outcomes.count([]) > 1:
            yield f"{place} fits several alternatives"
    if "not" in rules and not any(faults(value, schema.at("not"), place, False)):
        yield f"{place} has what is ruled out"
    own = {key: rule for key, rule in rules.items() if key not in NESTING}
    for error in Draft4Validator(own, format_checker=FormatChecker()).iter_errors(value):
        yield f"{place} {error.message}"
    if isinstance(value, list) and "items" in rules:
        for item in value:
            yield from faults(item, schema.at("items"), f"{place}/N")
    for name, member in value.items() if isinstance(value, dict) else []:
        if name in rules.get("properties", {}):
            yield from faults(member, schema.at("properties").at(name), f"{place}/{name}")
        elif isinstance(rules.get("additionalProperties"), dict):
            yield from faults(member, schema.at("additionalProperties"), f"{place}/KEY")
        elif is_whole and name not in schema.members():
            yield f"{place}/{name} is no member"


def body_faults(holder: Node, headers: Headers, body: bytes) -> Iterator[str]:
    """`holder` is a request body or a response."""
    media_type = headers.get("content-type", "").split(";")[0]
    if media_type not in holder.value.get("content", {}):
        yield f"content type {media_type} is not listed"
        return
    content = holder.at("content").at(media_type)
    if media_type != "multipart/related":
        yield from faults(json.loads(body), content.at("schema"), "")
        return
    boundary = re.findall(r'boundary="?([^";]+)', headers["content-type"])[0]
    parts = [part.split(b"\r\n\r\n", 1) for part in body.split(f"--{boundary}".encode())[1:-1]]
    heads, text = b"".join(head for head, _ in parts).decode(), parts[0][1].decode()
    yield from faults(json.loads(text), content.at("schema").at("properties").at("jsonData"), "")
    ids = re.findall(r"Content-Id: (\S+)", heads)
    if sorted(ids) != sorted(re.findall(r'"contentId":"([^"]*)', text)):
        yield "the parts are not those that the JSON refers to"
    listed = {part["contentType"] for part in content.value["encoding"].values()}
    for unlisted in set(re.findall(r"Content-Type: (\S+)", heads)) - listed:
        yield f"part type {unlisted} is not listed"


def frames(data: bytes) -> tuple[int, Headers, bytes]:
    stream, headers, body = int.from_bytes(data[5:9], "big"), {}, b""
    while data:
        end = 9 + int.from_bytes(data[:3], "big")
        if data[3] == HEADERS_FRAME:
            headers = {str(name): str(value) for name, value in Decoder().decode(data[9:end])}
        else:
            body += data[9:end]
        data = data[end:]
    return stream, headers, body


class Checker:
    def __init__(self, folder: Path) -> None:
        self.operations: list[tuple[str, str, Node]] = []
        self.callbacks: dict[str, Node] = {}
        self.messages = 0
        self.distinct: set[str] = set()
        for api in APIS:
            file = next(folder.glob(f"TS*_{api}.yaml"))
            root = load(file)["servers"][0]["url"].removeprefix("{apiRoot}")
            for path, methods in load(file)["paths"].items():
                pattern = re.sub(r"\{(\w+)\}", r"(?P<\1>[^/]+)", root + path)
                for method in methods.keys() - {"parameters"}:
                    self.operations.append((method.upper(), pattern, Node(methods[method], file)))
                    for name, uris in methods[method].get("callbacks", {}).items():
                        callback = Node(next(iter(uris.values()))["post"], file)
                        self.callbacks[f"{api}_{name}".lower()] = callback

    def operation(self, headers: Headers) -> tuple[Node | None, dict[str, str]]:
        """With the values in its path and its query."""
        if "3gpp-sbi-callback" in headers:
            return self.callbacks.get(headers["3gpp-sbi-callback"].lower()), {}
        path, _, query = headers[":path"].partition("?")
        for method, pattern, operation in self.operations:
            if method == headers[":method"] and (match := re.fullmatch(pattern, path)):
                return operation, match.groupdict() | dict(parse_qsl(query))
        return None, {}

    def check(self, trace: Any) -> Iterator[str]:
        asked = {}
        for event in trace["events"]:
            if event["protocols"][:1] != ["http2"]:
                continue
            stream, headers, body = frames(bytes.fromhex(event["hex"]))
            if ":method" in headers:
                operation, values = self.operation(headers)
                asked[event["from"], stream] = operation
                found = request_faults(operation, values, headers, body)
            else:
                found = response_faults(asked.get((event["to"], stream)), headers, body)
            # What an edit has changed is not the node's work.
            if not event["edits"]:
                self.messages += 1
                if (key := repr((event["messages"][0], headers, body))) not in self.distinct:
                    self.distinct.add(key)
                    yield from (f"{event['messages'][0]}: {fault}" for fault in found)


def request_faults(
    operation: Node | None, values: dict[str, str], headers: Headers, body: bytes
) -> Iterator[str]:
    if operation is None:
        yield f"{headers[':method']} {headers[':path']} is no operation"
        return
    parameters = {own.value["name"]: own for own in operation.each("parameters")}
    for name, value in values.items():
        if name in parameters:
            schema = parameters[name].at("schema")
            is_number = schema.value.get("type") == "integer"
            yield from faults(int(value) if is_number else value, schema, name)
        else:
            yield f"{name} is no parameter"
    for name in parameters.keys() - values.keys():
        if parameters[name].value.get("required"):
            yield f"parameter {name} is missing"
    if body:
        yield from body_faults(operation.at("requestBody"), headers, body)
    elif operation.value.get("requestBody", {}).get("required"):
        yield "the body is missing"


def response_faults(operation: Node | None, headers: Headers, body: bytes) -> Iterator[str]:
    if operation is None:
        return
    if headers[":status"] not in operation.value["responses"]:
        yield f"status {headers[':status']} is not listed"
        return
    response = operation.at("responses").at(headers[":status"])
    for name, header in response.value.get("headers", {}).items():
        if header.get("required") and name.lower() not in headers:
            yield f"header {name} is missing"
    if body:
        yield from body_faults(response, headers, body)
    elif "content" in response.value:
        yield "the body is missing"


def main(folder: str, handover: str) -> int:
    def ask(*arguments: str) -> Any:
        command = [handover, *arguments, "--json"]
        return json.loads(subprocess.run(command, capture_output=True, check=False).stdout)

    checker, runs, count = Checker(Path(folder)), 0, 0
    for flow in ask("list")["flows"]:
        presets = [["--preset", preset["id"]] for preset in flow["presets"]]
        pdn_types = [["--set", f"pdn-type={value}"] for value in ("ipv6", "ipv4v6")]
        for what_if in [[], *presets, *pdn_types]:
            runs += 1
            for fault in checker.check(ask("run", flow["id"], *what_if)):
                count += 1
                print(flow["id"], *what_if, fault)
    messages, distinct = checker.messages, len(checker.distinct)
    print(f"{runs} runs, {messages} messages, {distinct} distinct, {count} faults")
    return min(count, 1)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
