#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0
"""Writes the ABI profile of an NVIDIA driver, from its source and the overlay."""

import argparse
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from driver import Call, Driver
from fields import Structure, status_member
from layout import Refusal
from overlay import DATA, FORMAT, Line, read_overlay, read_text
from review import check_assumptions, facts_of, read_facts, render_facts

TABLES = ("escape", "uvm", "control", "class", "opaque")
MAX_BASES = 8
HEADING = """\
# SPDX-License-Identifier: GPL-2.0
# Written by tools/abi/generate.py from the driver's source and the overlay.
# Change the overlay, not this file: see Documentation/profiles.md.
"""

# The lines of all variants of each call, by table and number.
Rules = dict[tuple[str, int], list[str]]


def variants(driver: Driver, line: Line, call: Call) -> Iterator[str]:
    if call.barred:
        raise Refusal(f"it is {call.barred}, and cannot be allowed")
    options = line.options
    struct = options.get("struct", call.struct)
    if call.table == "control" and call.struct not in (None, struct):
        raise Refusal(f"the driver takes {call.struct}, not {struct}")
    if call.table == "escape" and not struct:
        raise Refusal("the source does not name its structure; give struct=")

    conditions = Structure(driver, struct).conditions(line)
    arms = options["arm"].split("|") if "arm" in options else [""] * len(conditions)
    if len(arms) != len(conditions):
        raise Refusal("arm= needs one arm for each alternative of when=")
    nodes = options.get("nodes", {"uvm": "uvm", "class": "ctl"}.get(call.table))
    for when, arm in zip(conditions, arms, strict=True):
        structure = Structure(driver, struct, arm)
        yield " ".join(filter(None, (
            f"{call.table} {call.number:#x} {call.name} size={structure.size}",
            nodes and f"nodes={nodes}",
            f"caps={options['caps']}",
            f"handler={options['handler']}" if "handler" in options else "",
            "flags=" + ",".join(line.flags) if line.flags else "",
            when,
            struct and f"# {struct}")))
        fields = structure.fields(line)
        if call.name in driver.nested and not any(
                field.startswith(("buffer ", "null ", "hide ")) for field in fields):
            raise Refusal("the driver follows a pointer in it, and no field says where")
        yield from (f"\t{field}" for field in fields)


def family(driver: Driver, line: Line) -> tuple[int, int]:
    mask, value = (driver.constant(line.options[key]) for key in ("mask", "value"))
    if value & ~mask or not driver.goes_to_firmware(mask, value):
        raise Refusal("the family has controls that are privileged or not the firmware's")
    return mask, value


def allow(driver: Driver, line: Line, name: str) -> tuple[tuple[str, int], list[str]]:
    caps = line.options["caps"]
    if line.kind in ("opaque", "firmware", "deny") and line.fields:
        raise Refusal("its layout is unknown, so it can have no fields")
    if line.kind == "deny":
        number = driver.constant(line.options["number"])
        return ("control", number), [f"deny control {number:#x} {name}"]
    if line.kind == "opaque":
        mask, value = family(driver, line)
        return ("opaque", value), [
            f"opaque {value:#x} {name} size=0 caps={caps} flags=opaque "
            f"when=0&{mask:#x}=={value:#x}"]
    if line.kind == "firmware":
        number, size = (driver.constant(line.options[key]) for key in ("number", "size"))
        if not driver.goes_to_firmware(0xFFFFFFFF, number):
            raise Refusal(f"{number:#x} is privileged or not the firmware's")
        if any(call.table == "control" and call.number == number and call.struct
               for call in driver.calls.values()):
            raise Refusal(f"the source describes {number:#x}; allow it as a control")
        return ("control", number), [
            f"control {number:#x} {name} size={size} caps={caps} flags=opaque"]
    call = driver.calls.get((line.kind, name))
    if not call:
        raise Refusal(f"driver {driver.version} has no such {line.kind}")
    return (call.table, call.number), list(variants(driver, line, call))


def denial(driver: Driver, call: Call) -> str:
    """One line. With a size and a status, the refusal can look like the driver's own."""
    text = f"deny {call.table} {call.number:#x} {call.name}"
    if call.table in ("escape", "uvm") and call.struct and not call.barred:
        status = status_member(driver.headers.members(call.struct))
        if status and (call.table == "uvm" or call.name.startswith("NV_ESC_RM_")):
            text += f" size={driver.headers.sizeof(call.struct)} status={status.offset}"
    return text


def derive(driver: Driver, overlay: list[Line]) -> Rules:
    rules: Rules = {}
    for line in driver.select(overlay):
        for name in line.names:
            try:
                key, lines = allow(driver, line, name)
                if lines[0] in rules.get(key, []):
                    raise Refusal("it is allowed twice")
            except Refusal as error:
                raise Refusal(f"{line.place}: {name}: {error}") from error
            rules.setdefault(key, []).extend(lines)
    return deny_the_rest(driver, rules)


def deny_the_rest(driver: Driver, rules: Rules) -> Rules:
    for call in driver.calls.values():
        if (call.table, call.number) not in rules:
            rules[call.table, call.number] = [denial(driver, call)]
    return rules


def allowed(rules: Rules) -> Rules:
    return {key: lines for key, lines in rules.items() if words_of(lines[0])[0] != "deny"}


def words_of(line: str) -> list[str]:
    return line.partition("#")[0].split()


def same(old: list[str], new: list[str]) -> bool:
    return list(map(words_of, old)) == list(map(words_of, new))


def read_profile(path: Path, depth: int = 0) -> Rules:
    """The rules of a text profile, over those of its base."""
    if depth > MAX_BASES:
        raise Refusal(f"{path}: more than {MAX_BASES} bases in a row")
    inherited: Rules = {}
    own: Rules = {}
    lines: list[str] = []
    for number, text in enumerate(read_text(path).split("\n"), 1):
        words = words_of(text)
        try:
            if not words or words[0] in ("format", "versions"):
                continue
            if words[0] == "base":
                inherited = read_profile(path.parent / words[1], depth + 1)
            elif words[0] == "remove":
                del inherited[words[1], int(words[2], 0)]
            elif words[0] in (*TABLES, "deny"):
                table, call = words[1:3] if words[0] == "deny" else words[:2]
                lines = own.setdefault((table, int(call, 0)), [])
                lines.append(text)
            else:
                lines.append(text)
        except (LookupError, ValueError) as error:
            raise Refusal(f"{path}:{number}: not a line of a profile") from error
    return inherited | own


def render(versions: list[str], rules: Rules, base: Path | None, heading: str = HEADING) -> str:
    head = [f"format {FORMAT}", "versions " + " ".join(versions)]
    if base:
        head.append(f"base {base.name}")
        old = read_profile(base)
        rules = ({key: [f"remove {key[0]} {key[1]:#x}"] for key in old if key not in rules} |
                 {key: new for key, new in rules.items() if not same(old.get(key, []), new)})
    keys = sorted(rules, key=lambda key: (TABLES.index(key[0]), key[1]))
    sections = [head] + [[line for key in keys if rules[key][0].startswith("deny ") == denied
                          for line in rules[key]] for denied in (False, True)]
    return heading + "\n".join("\n".join(lines) + "\n" for lines in sections if lines)


def generate(drivers: list[Driver], overlay: list[Line], base: Path | None) -> str:
    """Versions that allow the same calls share a profile, which denies what any of them has."""
    derived = {driver.version: derive(driver, overlay) for driver in drivers}
    first, rules = next(iter(derived.items()))
    for version, other in derived.items():
        if allowed(other) != allowed(rules):
            raise Refusal(f"{version} differs from {first}; give it a profile of its own, "
                          "with --base")
        rules = other | rules
    return render(list(derived), rules, base)


def record(drivers: list[Driver], overlay: list[Line], path: Path) -> None:
    facts = read_facts(path)
    for driver in drivers:
        for line in driver.select(overlay):
            for name in line.names:
                facts |= facts_of(driver, line, name)
    write(path, render_facts(facts))


def write(path: Path, text: str) -> None:
    """Replaces the file whole, or not at all. A link is followed, and a device is written to."""
    try:
        if path.exists() and not path.is_file():
            path.write_text(text, encoding="utf-8")
            return
        target = Path(os.path.realpath(path))
        with tempfile.TemporaryDirectory(prefix=".", dir=target.parent) as scratch:
            draft = Path(scratch, "draft")
            with draft.open("w", encoding="utf-8") as file:
                file.write(text)
                file.flush()
                os.fsync(file)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
    except OSError as error:
        raise Refusal(f"{path}: {error.strerror}") from error


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", metavar="SOURCE", type=Path, nargs="+",
                        help="root of a driver source tree; several must have the same ABI")
    parser.add_argument("--overlay", type=Path, default=DATA / "overlay",
                        help="default: common/abi/overlay")
    parser.add_argument("--base", type=Path, help="write only the differences from this profile")
    parser.add_argument("--reviewed", type=Path, metavar="FILE",
                        help="add the allowed calls' members and flags to this list")
    parser.add_argument("-o", "--output", type=Path, help="default: standard output")
    args = parser.parse_args()
    try:
        if args.base and args.output:
            if args.base.resolve() == args.output.resolve():
                raise Refusal(f"{args.output} cannot be its own base")
            if args.base.parent.resolve() != args.output.parent.resolve():
                raise Refusal(f"{args.output} must be in the same directory as its base")
        overlay = read_overlay(args.overlay)
        drivers = list(map(Driver, args.sources))
        for driver in drivers:
            check_assumptions(driver)
        text = generate(drivers, overlay, args.base)
        if args.reviewed:
            record(drivers, overlay, args.reviewed)
        if args.output:
            write(args.output, text)
        else:
            sys.stdout.write(text)
    except Refusal as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
