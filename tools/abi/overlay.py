# SPDX-License-Identifier: GPL-2.0
"""Reads the overlay: which calls are allowed, and what their members mean."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from layout import Refusal

FORMAT = "1"
HERE = Path(__file__).resolve().parent
# An installation has the generator, its data and the format's header in one directory.
INSTALLED = (HERE / "overlay").is_file()
DATA = HERE if INSTALLED else HERE.parents[1] / "common/abi"
FORMAT_HEADER = (DATA if INSTALLED else DATA.parent) / "profile_format.h"

# The words that may follow each kind of line. Those that end in "=" take a value.
ANY_LINE_WORDS = ["if=", "unless="]
RULE_WORDS = {
    "escape": "struct= arm= when= nodes= handler= array",
    "uvm": "handler= tables",
    "control": "struct= when= handler= unmetered",
    "class": "when= nodes= handler= opaque mappable channel group unmetered tables",
    "deny": "number=",
    "firmware": "number= size=",
    "opaque": "mask= value=",
}
FIELD_WORDS = {
    "plain": "",
    "watch": "",
    "value": "role= size=",
    "owner": "role=",
    "client": "role= link= when= optional self",
    "object": "role= link= when=",
    "fd": "role=",
    "pid": "link= out",
    "buffer": "role= of= link= max= in squared optional",
    "params": "table=",
    "pin": "role= link= readonly=",
    "null": "when=",
    "hide": "role= when=",
    "restore": "when=",
    "scrub": "when=",
    "force": "to= when=",
    "clamp": "min= max=",
    "charge": "memory= granule= when= last",
    "gpu": "as= size= out",
}
REQUIRED = {
    "escape": "nodes", "firmware": "number size", "opaque": "mask value", "deny": "number",
    "buffer": "of max", "params": "table", "pin": "link", "force": "to",
    "clamp": "min max", "charge": "memory granule", "gpu": "as",
}


@dataclass
class Line:
    """A rule, or one of its fields."""

    place: str
    kind: str
    names: list[str]
    options: dict[str, str]
    flags: list[str]
    fields: list["Line"] = field(default_factory=list)
    if_present: bool = False


def read_text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise Refusal(f"{path}: {error.strerror}") from error
    except UnicodeDecodeError as error:
        raise Refusal(f"{path}: not UTF-8 text") from error


def format_words() -> dict[str, list[str]]:
    """The values that the binary format has for each option."""
    header = read_text(FORMAT_HEADER)
    prefixes = {"handler": "HANDLER", "role": "ROLE", "nodes": "NODE", "caps": "CAP",
                "memory": "MEMORY", "as": "GPU"}
    words = {option: [name.lower() for name in
                      re.findall(rf"^(?:\t|#define )NVB_{prefix}_(\w+)", header, re.MULTILINE)
                      if name not in ("NONE", "COUNT")]
             for option, prefix in prefixes.items()}
    return words | {"table": ["control", "class"]}


def check_value(option: str, value: str, known: dict[str, list[str]]) -> None:
    if option not in known:
        return
    for word in value.split(",") if option in ("nodes", "caps") else [value]:
        if word not in known[option]:
            raise Refusal(f'"{word}" is not among the {option} values: {", ".join(known[option])}')


def parse_line(place: str, kind: str, words: list[str], known: dict[str, list[str]]) -> Line:
    allowed = (RULE_WORDS | FIELD_WORDS)[kind].split() + ANY_LINE_WORDS
    line = Line(place, kind, [], {}, [])
    for word in words:
        option, equals, value = word.partition("=")
        if word == "ifpresent":
            line.if_present = True
        elif not equals:
            (line.flags if word in allowed else line.names).append(word)
        elif f"{option}=" not in allowed:
            raise Refusal(f"{kind} takes no {option}=")
        elif option in line.options:
            raise Refusal(f"{option}= is given twice")
        else:
            check_value(option, value, known)
            line.options[option] = value
    if not line.names:
        raise Refusal(f"{kind} needs a name")
    for option in REQUIRED.get(kind, "").split():
        if option not in line.options:
            raise Refusal(f"{kind} needs {option}=")
    return line


def logical_lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """The words of each line, with its number. A backslash joins the next line on."""
    joined, first = "", 0
    for number, line in enumerate([*text.split("\n"), ""], 1):
        first = first if joined else number
        joined += line.partition("#")[0].strip()
        if joined.endswith("\\"):
            joined = joined[:-1]
        elif joined:
            yield first, joined.split()
            joined = ""


def read_overlay(path: Path) -> list[Line]:
    """The rules of an overlay. Each gets the caps of the last caps line among its options."""
    known = format_words()
    rules: list[Line] = []
    caps = ""
    started = False
    for number, words in logical_lines(read_text(path)):
        place, kind = f"{path}:{number}", words[0]
        try:
            if not started:
                if words != ["format", FORMAT]:
                    raise Refusal(f'the first line must be "format {FORMAT}"')
                started = True
            elif kind == "caps":
                caps = "".join(words[1:])
                check_value("caps", caps, known)
            elif kind in RULE_WORDS:
                if not caps:
                    raise Refusal("a caps line must come before the first rule")
                rules.append(parse_line(place, kind, words[1:], known))
                rules[-1].options["caps"] = caps
            elif kind not in FIELD_WORDS:
                raise Refusal(f'unknown keyword "{kind}"')
            elif not rules:
                raise Refusal(f"{kind} must follow a rule")
            else:
                rules[-1].fields.append(parse_line(place, kind, words[1:], known))
        except Refusal as error:
            raise Refusal(f"{place}: {error}") from error
    if not rules:
        raise Refusal(f"{path}: allows no call")
    return rules
