# SPDX-License-Identifier: GPL-2.0
"""Asks the C compiler what a set of headers means: constants and structure layouts."""

import re
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

ENTRY = re.compile(r" <(\d+)><([0-9a-f]+)>: Abbrev Number: \d+ \(DW_TAG_(\w+)\)")
ATTRIBUTE = re.compile(r"\s+<[0-9a-f]+>\s+DW_AT_(\w+)\s*: (?:\(.*\): )?(\S+)")
ALIASES = ("typedef", "const_type", "volatile_type")


class Refusal(Exception):
    """Why no profile can be made, in words for the user."""


class Absent(Refusal):
    """The source lacks a macro or a member."""


@dataclass(frozen=True)
class Member:
    """One member of a structure, at any depth."""

    label: str  # as in C, with [] for each index
    offset: int
    size: int  # of one element
    arrays: tuple[tuple[int, int], ...]  # (count, stride) of each enclosing array
    typedefs: tuple[str, ...]
    kind: str  # "integer", "pointer" or "aggregate"
    arms: tuple[str, ...]  # the paths of the union arms that hold it

    @property
    def path(self) -> str:
        return self.label.replace("[]", "")

    def within(self, path: str) -> bool:
        return self.path == path or self.path.startswith(path + ".")


@dataclass
class Entry:
    """A DWARF debugging information entry."""

    tag: str
    attributes: dict[str, str] = field(default_factory=dict)
    children: list["Entry"] = field(default_factory=list)

    def number(self, name: str) -> int:
        return int(self.attributes.get(name, "0"), 0)


def run(*command: str, text: str = "") -> str:
    try:
        done = subprocess.run(command, input=text, capture_output=True, text=True,
                              errors="replace", check=False)
    except OSError as error:
        raise Refusal(f"cannot run {command[0]}: {error.strerror}") from error
    if done.returncode:
        lines = done.stderr.splitlines()
        causes = [line for line in lines if "error" in line] or lines
        raise Refusal(f"{command[0]} failed: " + "; ".join(causes[:5]))
    return done.stdout


class Headers:
    """Headers that compile together."""

    def __init__(self, directories: Iterable[Path], headers: Iterable[Path]) -> None:
        self._gcc = ["gcc", "-xc", "-w", "-DNV_LINUX", *(f"-I{d}" for d in directories)]
        self._source = "".join(f'#include "{header}"\n' for header in headers)
        self._entries: dict[int, Entry] = {}
        self.macros = dict(re.findall(r"^#define (\w+) (.*)$",
                                      run(*self._gcc, "-E", "-dM", "-", text=self._source),
                                      re.MULTILINE))
        self._read_dwarf()
        self._typedefs = {entry.attributes["name"]: entry for entry in self._entries.values()
                          if entry.tag == "typedef"}

    def _read_dwarf(self) -> None:
        with tempfile.TemporaryDirectory() as scratch:
            run(*self._gcc, "-g", "-fno-eliminate-unused-debug-types", "-c", "-o",
                f"{scratch}/types.o", "-", text=self._source)
            dump = run("env", "LC_ALL=C", "readelf", "--debug-dump=info", f"{scratch}/types.o")
        stack: list[Entry] = []
        for line in dump.splitlines():
            if attribute := ATTRIBUTE.match(line):
                stack[-1].attributes[attribute[1]] = attribute[2]
            elif start := ENTRY.match(line):
                entry = self._entries[int(start[2], 16)] = Entry(start[3])
                del stack[int(start[1]):]
                if stack:
                    stack[-1].children.append(entry)
                stack.append(entry)

    def evaluate(self, expressions: Iterable[str]) -> dict[str, int]:
        """The value of each integer constant expression. Nothing from the source is run."""
        wanted = sorted(set(expressions))
        body = "".join(f'__asm__("#value %0" :: "n" ((long)(unsigned)({e})));\n' for e in wanted)
        code = run(*self._gcc, "-S", "-o", "-", "-",
                   text=f"{self._source}void values(void) {{\n{body}}}\n")
        values = re.findall(r"#value \$(\d+)", code)
        return dict(zip(wanted, map(int, values), strict=True))

    def has_type(self, name: str) -> bool:
        return name in self._typedefs

    def sizeof(self, name: str) -> int:
        return self._size(self._typedef(name))

    def members(self, name: str) -> list[Member]:
        """Every member of a type, parents first. A scalar has one, called "value"."""
        found = list(self._walk(self._typedef(name), "", 0, (), ()))
        if found[0].kind == "aggregate":
            return [member for member in found if member.path]
        return list(self._walk(self._typedef(name), "value", 0, (), ()))

    def _typedef(self, name: str) -> Entry:
        if name not in self._typedefs:
            raise Refusal(f"the source has no type {name}")
        return self._typedefs[name]

    def _target(self, entry: Entry) -> Entry:
        return self._entries[int(entry.attributes["type"].strip("<>"), 16)]

    @staticmethod
    def _counts(array: Entry) -> list[int]:
        return [bound.number("upper_bound") + 1 if "upper_bound" in bound.attributes
                else bound.number("count") for bound in array.children]

    def _size(self, entry: Entry) -> int:
        if "byte_size" in entry.attributes:
            return entry.number("byte_size")
        size = self._size(self._target(entry))
        if entry.tag == "array_type":
            for count in self._counts(entry):
                size *= count
        return size

    def _walk(self, entry: Entry, label: str, offset: int, arrays: tuple[tuple[int, int], ...],
              arms: tuple[str, ...]) -> Iterator[Member]:
        typedefs = []
        while entry.tag in (*ALIASES, "array_type"):
            if entry.tag == "typedef":
                typedefs.append(entry.attributes["name"])
            elif entry.tag == "array_type":
                stride = self._size(entry)
                for count in self._counts(entry):
                    stride //= count or 1
                    arrays += ((count, stride),)
                    label += "[]"
            entry = self._target(entry)

        if entry.tag in ("structure_type", "union_type"):
            kind = "aggregate"
        elif entry.tag == "pointer_type" or "NvP64" in typedefs:
            kind = "pointer"
        else:
            kind = "integer"
        yield Member(label, offset, self._size(entry), arrays, tuple(typedefs), kind, arms)
        if kind != "aggregate":
            return
        for child in entry.children:
            inner = ".".join(filter(None, (label, child.attributes.get("name"))))
            arm = (inner.replace("[]", ""),) if entry.tag == "union_type" else ()
            yield from self._walk(self._target(child), inner,
                                  offset + child.number("data_member_location"), arrays,
                                  arms + arm)
