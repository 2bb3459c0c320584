#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0
"""Does the work of "nvbroker profile generate": a profile for a driver that nobody has read.

Where generate.py stops at a call that the overlay does not account for, this denies it.
"""

import argparse
import difflib
import json
import re
import signal
import sys
from pathlib import Path
from typing import TypedDict

from driver import CALL_KINDS, Driver
from generate import Rules, allow, allowed, deny_the_rest, read_profile, render, same, write
from layout import Refusal
from overlay import DATA, Line, logical_lines, read_overlay, read_text
from review import Fact, check_assumptions, facts_of, read_facts

HEADING = """\
# SPDX-License-Identifier: GPL-2.0
# Written by "nvbroker profile generate": see Documentation/drivers.md.
"""


class Finding(TypedDict):
    call: str
    detail: str


class Report(TypedDict):
    format: int
    version: str
    compared_with: str
    profile: str
    allowed: int
    changed: list[Finding]
    accepted: list[Finding]
    needs_review: list[Finding]
    removed: list[str]
    added: list[str]


def version_key(version: str) -> list[int]:
    return list(map(int, version.split(".")))


def nearest_profile(version: str) -> tuple[str, Path]:
    """The newest known version that is not later than @version, or else the oldest."""
    known = sorted((version_key(listed), listed, path) for path in DATA.glob("*.profile")
                   for _, words in logical_lines(read_text(path)) if words[0] == "versions"
                   for listed in words[1:])
    if not known:
        raise Refusal(f"{DATA} has no profiles")
    return ([entry for entry in known if entry[0] <= version_key(version)] or known[:1])[-1][1:]


def name_of(lines: list[str]) -> str:
    return lines[0].split()[3 if lines[0].startswith("deny ") else 2]


def difference(old: list[str], new: list[str]) -> str:
    before, after = ("/".join(dict.fromkeys(re.findall(r"^\w+ 0x\w+ \w+ size=(\d+)",
                                                       "\n".join(lines), re.MULTILINE)))
                     for lines in (old, new))
    return "its fields differ" if before == after else f"{before} bytes, now {after}"


def describe_news(facts: set[Fact]) -> str:
    return "new: " + ", ".join(f"{subject}.{word.rpartition(':')[0]}" if ":" in word else word
                               for subject, word in sorted(facts))


def sift(driver: Driver, overlay: list[Line], reviewed: set[str], report: Report) -> Rules:
    """The overlay's rules, less every call that has something unread in any of its variants."""
    known = read_facts(DATA / "reviewed")
    rules: Rules = {}
    keys: dict[str, tuple[str, int]] = {}
    news: dict[str, set[Fact]] = {}
    faults: dict[str, str] = {}
    for line in driver.select(overlay):
        for name in line.names:
            call = driver.calls.get((line.kind, name))
            if call:
                keys[name] = call.table, call.number
            elif line.kind in CALL_KINDS:
                continue
            try:
                keys[name], lines = allow(driver, line, name)
                rules.setdefault(keys[name], []).extend(lines)
                if unread := facts_of(driver, line, name) - known:
                    news.setdefault(name, set()).update(unread)
            except Refusal as error:
                faults.setdefault(name, f"{error} ({line.place})")

    if idle := sorted(reviewed - news.keys() - faults.keys()):
        guess = difflib.get_close_matches(idle[0].upper(), [*news, *faults], n=1, cutoff=0.9)
        raise Refusal(f"--reviewed: {idle[0]} is not among the calls that need a review" +
                      (f"; did you mean '{guess[0]}'?" if guess else ""))
    for name in sorted(news.keys() | faults.keys()):
        finding = Finding(call=name, detail=faults.get(name) or describe_news(news[name]))
        if name in reviewed and name in faults:
            raise Refusal(f"--reviewed: {name} needs a change in the overlay: {faults[name]}")
        report["accepted" if name in reviewed else "needs_review"].append(finding)
        if name not in reviewed and name in keys:
            rules.pop(keys[name], None)
    return deny_the_rest(driver, rules)


def compare(old: Rules, new: Rules, report: Report) -> None:
    before = {name_of(lines): lines for lines in allowed(old).values()}
    named = {name_of(lines) for lines in old.values()}
    for lines in allowed(new).values():
        name = name_of(lines)
        if name not in before:
            report["changed"].append(Finding(call=name, detail="now allowed"))
        elif not same(before[name], lines):
            report["changed"].append(Finding(call=name, detail=difference(before[name], lines)))
    held = {finding["call"] for finding in report["needs_review"]}
    for lines in new.values():
        if lines[0].startswith("deny ") and name_of(lines) in before.keys() - held:
            report["changed"].append(Finding(call=name_of(lines), detail="now denied"))
    report["allowed"] = len(allowed(new))
    gone = before.keys() - {name_of(lines) for lines in new.values()}
    report["removed"] = sorted(gone - held)
    report["added"] = sorted({name_of(lines) for lines in new.values()} - named -
                             {name_of(lines) for lines in allowed(new).values()})


def adopt(source: Path, overlay_path: Path, reviewed: set[str], output: Path | None) -> Report:
    overlay = read_overlay(overlay_path)
    driver = Driver(source)
    check_assumptions(driver)
    known, base = nearest_profile(driver.version)
    output = output or Path(f"{driver.version}.profile")
    report = Report(format=1, version=driver.version, compared_with=known, profile=str(output),
                    allowed=0, changed=[], accepted=[], needs_review=[], removed=[], added=[])
    rules = sift(driver, overlay, reviewed, report)
    compare(read_profile(base), rules, report)
    write(output, render([driver.version], rules, None, HEADING))
    return report


def printable(text: str) -> str:
    """A path must not be able to forge a line or steer the terminal, and need not be UTF-8."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def print_section(title: str, lines: list[str]) -> None:
    if lines:
        print(f"\n{title}:", *lines, sep="\n  ")


def print_report(report: Report) -> None:
    def findings(listed: list[Finding]) -> list[str]:
        return [f"{finding['call']}: {finding['detail']}" for finding in listed]

    print(f"Driver {report['version']}, compared with {report['compared_with']}")
    print_section("New, and denied like all that the overlay does not name", report["added"])
    print_section("No longer in the driver", report["removed"])
    print_section("Changed", findings(report["changed"]))
    print_section("Allowed on your review", findings(report["accepted"]))
    print_section("Denied until a person has reviewed them", findings(report["needs_review"]))
    print(f"\nWrote {printable(report['profile'])}. Calls allowed: {report['allowed']}; "
          f"waiting for a review: {len(report['needs_review'])}.")
    if report["needs_review"]:
        print("Read their handlers in the driver, then name them with --reviewed, or give "
              "an --overlay.")
    print("Only layouts and names were compared, not what the driver does with them.")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("--overlay", type=Path, default=DATA / "overlay")
    parser.add_argument("--reviewed", action="append", default=[])
    parser.add_argument("--output", type=Path)
    parser.add_argument("--json", action="store_true")
    args = parser.parse_args()
    try:
        report = adopt(args.source, args.overlay,
                       set(re.findall(r"[^,\s]+", ",".join(args.reviewed))), args.output)
    except Refusal as error:
        print(f"nvbroker: {printable(str(error))}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    if args.json:
        print(json.dumps(report, indent=2))
    else:
        print_report(report)
    return 0


if __name__ == "__main__":
    sys.exit(main())
