# SPDX-License-Identifier: GPL-2.0
"""Turns the overlay's member names into a profile's fields, and finds the members it missed."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import reduce
from operator import or_

from driver import Driver
from layout import Absent, Member, Refusal
from overlay import Line

WORD = 0xFFFFFFFF
STATUS_NAMES = ("status", "Status", "rmStatus")
# Fields of these types are runs of bytes, whatever their members' types.
SPANS = ("value", "null", "hide", "restore", "scrub", "clamp", "charge")
POINTERS = ("buffer", "params", "pin")
SUSPECTS = (
    ("a client", re.compile(r"[cC]lient|^hRoot$")),
    ("a descriptor", re.compile(r"(^|_)fd($|_|[A-Z])|F[dD]($|[A-Z])|[dD]escriptor")),
    ("a process id", re.compile(r"(^|_)pid|Pid|PID|(?i:proc(ess)?_?id)")),
    ("a GPU", re.compile(r"(?i:gpu_?(ids?|mask|instance)($|grp)|^device(instance|ids?$))")),
    ("a pointer", re.compile(r"^p[A-Z]")),
    ("a host address", re.compile(r"(?i:(phys|dma|bus)\w*addr)")),
)


def suspicion(member: Member) -> str:
    """Why a member cannot pass until the overlay says what it is."""
    name = member.path.rpartition(".")[2]
    if member.kind == "pointer":
        return "is a pointer"
    if member.kind == "aggregate" or member.size < 4:
        return ""
    for what, pattern in SUSPECTS:
        if pattern.search(name):
            return f"looks like {what}"
    if re.match(r"h(?!Class$)[A-Z]", name) and "NvHandle" not in member.typedefs:
        return "looks like a handle"
    return ""


def status_member(members: list[Member]) -> Member | None:
    return next((member for member in members if member.size == 4 and not member.arms and
                 member.path.rpartition(".")[2] in STATUS_NAMES), None)


class Structure:
    """A call's structure, with one arm of a union chosen if @arm names it."""

    def __init__(self, driver: Driver, name: str | None, arm: str = "") -> None:
        self._driver = driver
        self._name = name or "the call"
        self.size = driver.headers.sizeof(name) if name else 0
        self.members = driver.headers.members(name) if name else []
        self._arm = ""
        if arm:
            self._arm = self._member(arm).path
            if self._arm not in self._member(arm).arms:
                raise Refusal(f"{arm} is not an arm of a union in {name}")
            union = self._arm.rpartition(".")[0]
            self.members = [member for member in self.members
                             if member.within(self._arm) or not member.within(union)]

    def _matches(self, name: str) -> list[Member]:
        found = ([member for member in self.members if fnmatchcase(member.path, name)] or
                 [member for member in self.members if fnmatchcase(member.path, f"*.{name}")])
        if not found:
            raise Absent(f"{self._name} has no member {name}")
        if len(found) > 1 and "*" not in name:
            raise Refusal(f"{name} could be any of " + ", ".join(m.path for m in found))
        return found

    def _member(self, name: str, size: int = 0) -> Member:
        member, *others = self._matches(name)
        if others or member.arrays:
            raise Refusal(f"{name} must be a single member")
        if size and member.size != size:
            raise Refusal(f"{name} has {member.size} bytes, and must have {size}")
        return member

    def _bits(self, member: Member, text: str) -> tuple[int, int, int]:
        """The offset, mask and value of the aligned word in which @member is as @text says."""
        constant = self._driver.constant
        whole = WORD >> 8 * max(4 - member.size, 0)
        if text.startswith(("+", "-")):
            mask = reduce(or_, map(constant, text[1:].split(",")))
            value = mask if text[0] == "+" else 0
        elif ":" in text:
            bits, _, choice = text.partition(":")
            high, low = self._driver.bit_range(bits)
            number = constant(choice if choice.isdigit() else f"{bits}_{choice}")
            mask, value = (2 << high) - (1 << low), number << low
        else:
            mask, value = whole, constant(text)
        if not mask or mask & ~whole or value & ~mask:
            raise Refusal(f"{text} does not fit in {member.path}")
        skew = member.offset % 4
        if member.offset - skew + 4 > self.size:
            raise Refusal(f"{member.path} does not lie in a whole 32-bit word")
        return member.offset - skew, mask << 8 * skew, value << 8 * skew

    def conditions(self, line: Line) -> list[str]:
        """A when= word for each alternative of the line's condition."""
        if "when" not in line.options:
            return [""]
        name, _, choices = line.options["when"].partition("=")
        return ["when={}&{:#x}=={:#x}".format(*self._bits(self._member(name), choice))
                for choice in choices.split("|")]

    def _extents(self, kind: str, member: Member) -> Iterator[str]:
        size, arrays = member.size, list(member.arrays)
        if kind in SPANS:
            while arrays and arrays[-1][1] == size:
                size *= arrays.pop()[0]
        elif kind == "gpu" and member.kind == "aggregate":
            pass
        elif member.kind != "integer" or size not in ((4, 8) if kind == "fd" else (4,)):
            raise Refusal(f"{member.path} is not a 32-bit integer, so it cannot be {kind}")
        else:
            size = 4
        if arrays and kind in ("owner", "fd"):
            raise Refusal(f"{member.path} is an array, so it cannot be {kind}")

        # A field has one stride, so the outer arrays of a nest are unrolled.
        offsets = [member.offset]
        for count, stride in arrays[:-1]:
            offsets = [offset + i * stride for offset in offsets for i in range(count)]
        repeat = " count={} stride={}".format(*arrays[-1]) if arrays else ""
        for offset in offsets:
            yield f"at={offset} size={size}{repeat}"

    def _pointer(self, line: Line, member: Member) -> str:
        options = line.options
        if member.size != 8 or member.arrays:
            raise Refusal(f"{member.path} is not a single pointer")
        if line.kind == "params":
            return f"at={member.offset} size=8 table={options['table']}"
        if line.kind == "pin":
            if "readonly" not in options:
                return f"at={member.offset} size=8"
            name, _, text = options["readonly"].partition("=")
            return "at={} size=8 stride={} mask={:#x} value={:#x}".format(
                member.offset, *self._bits(self._member(name), text))

        element = options["of"]
        for inner in self._driver.headers.members(element):
            if why := suspicion(inner):
                raise Refusal(f"a buffer holds plain data, but {element}.{inner.path} {why}")
        return (f"at={member.offset} size={self._driver.headers.sizeof(element)} "
                f"count={self._driver.constant(options['max'])}")

    def _fields(self, line: Line, member: Member) -> Iterator[str]:
        options = line.options
        words = []
        if "size" in options:
            member = replace(member, size=self._driver.constant(options["size"]))
        if line.kind == "force":
            offset, mask, value = self._bits(member, options["to"])
            member = replace(member, offset=offset, size=4)
            words.append(f"mask={mask:#x} value={value:#x}")
        if line.kind in ("clamp", "charge"):
            words += (f"{key}={self._driver.constant(options[key])}"
                      for key in ("min", "max", "granule") if key in options)
        words += (f"{key}={options[key]}" for key in ("memory", "as") if key in options)
        if "link" in options:
            link = self._member(options["link"], 8 if line.kind == "pin" else 4)
            words.append(f"link={link.offset}")
        if "role" in options:
            words.append(f"role={options['role']}")
        if line.flags:
            words.append("flags=" + ",".join(line.flags))
        for extent in ([self._pointer(line, member)] if line.kind in POINTERS
                       else self._extents(line.kind, member)):
            for when in self.conditions(line):
                yield " ".join(filter(None, (line.kind, member.label, extent, *words, when)))

    def fields(self, rule: Line) -> list[str]:
        """The overlay's fields in its order, then those that need no word from it."""
        fields: list[str] = []
        named: list[str] = []
        for line in rule.fields:
            if line.kind == "watch":
                continue
            try:
                for member in (m for name in line.names for m in self._matches(name)):
                    self._check_passing(line, member)
                    if line.kind != "plain":
                        fields += self._fields(line, member)
                    if "when" not in line.options:
                        named.append(member.path)
            except Refusal as error:
                if line.if_present and isinstance(error, Absent):
                    continue
                raise Refusal(f"{line.kind} {' '.join(line.names)}: {error}") from error

        rest = [member for member in self.members if not any(map(member.within, named))]
        status = status_member(rest) if rule.kind in ("escape", "uvm") else None
        if status:
            fields.append(f"status {status.path} at={status.offset} size=4")
        other_client = any(line.kind == "client" for line in rule.fields)
        for member in rest:
            why = suspicion(member)
            if not why and "NvHandle" in member.typedefs:
                why = self._doubt(member, other_client)
            if why:
                raise Refusal(f"{self._name}.{member.path} {why}, and is not classified")
            if "NvHandle" in member.typedefs:
                fields += (f"object {member.label} {extent}"
                           for extent in self._extents("object", member))
        return fields

    def _doubt(self, handle: Member, other_client: bool) -> str:
        if other_client:
            return "could be an object of either client"
        if any(arm != self._arm for arm in handle.arms):
            return "is a handle in a union"
        return ""

    def _check_passing(self, line: Line, member: Member) -> None:
        """The driver sees a guest's pointer only as a key, or after a handler has replaced it."""
        passes = line.kind in ("plain", "scrub", "value") and "role" not in line.options
        for inner in self.members:
            if passes and inner.within(member.path) and inner.kind == "pointer":
                raise Refusal(f"{member.path} holds a pointer, which {line.kind} would pass on")
            if (line.kind in ("plain", "scrub", "value", "restore") and inner != member and
                    inner.within(member.path) and (why := suspicion(inner))):
                raise Refusal(f"{inner.path} {why}; name it on its own")
