# SPDX-License-Identifier: GPL-2.0
"""Reads mutants.list, and checks or applies its edits. selftests/mutants runs this.

Usage: mutants.py check|apply TREE
"""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

CHOSEN = "({ extern unsigned int nvb_mutant; nvb_mutant; })"
PARAMETER = """
#include <linux/moduleparam.h>
unsigned int nvb_mutant;
module_param_named(mutant, nvb_mutant, uint, 0644);
"""
# Both the module and the KUnit suites have this file.
PARAMETER_FILE = "host/core/state.c"
PROFILE = "common/abi/535.profile"
# Where the core decides whether a field of the profile applies.
FIELD_HOOK = ("host/core/fields.c", "visit", "!nvb_matches(&field->when, site->sent)")

Place = tuple[str, int, int]


class Stale(Exception):
    """A line of the list no longer fits the tree."""


@dataclass
class Mutant:
    name: str
    tests: list[str]
    place: Place
    replacement: str
    conditions: list[str] = field(default_factory=list)


def locate(tree: Path, file: str, function: str, expression: str) -> Place:
    """The one place where @function has @expression, however that is wrapped."""
    text = (tree / file).read_text(encoding="utf-8")
    body = re.search(rf"^\w[^;\n]*\b{function}\([^;{{]*\)\n{{\n.*?^}}", text,
                     re.MULTILINE | re.DOTALL)
    if not body:
        raise Stale(f"{file} has no function {function}")
    pattern = re.compile(r"\s+".join(map(re.escape, expression.split())))
    found = list(pattern.finditer(text, *body.span()))
    if len(found) != 1:
        raise Stale(f"{function}() has it {len(found)} times")
    return file, *found[0].span()


def check_test(tree: Path, test: str) -> None:
    program, _, name = test.partition(":")
    if program == "kunit":
        if f'"nvbroker-{name}"' not in (tree / f"kunit/{name}_test.c").read_text(encoding="utf-8"):
            raise Stale(f"there is no suite {test}")
        return
    fixture, variant, case = name.split(".")
    text = (tree / f"selftests/hostile_{program}_test.c").read_text(encoding="utf-8")
    if f"TEST_F({fixture}, {case})" not in text or f"({fixture}, {variant})" not in text:
        raise Stale(f"there is no test {test}")


def field_mutants(tree: Path, kind: str, members: str, tests: list[str]) -> list[Mutant]:
    """One for each member of each structure that the profile gives a field of @kind."""
    mutants: dict[str, Mutant] = {}
    place = locate(tree, *FIELD_HOOK)
    rule = ["", ""]
    for line in (tree / PROFILE).read_text(encoding="utf-8").splitlines():
        words = line.split()
        if not line.startswith("\t"):
            rule = words
        elif words[0] == kind and re.search(members, f"{rule[2]} {words[1]}"):
            options = dict(word.split("=", 1) for word in words[2:])
            mask = options.get("mask", options.get("min", ""))
            name = " ".join(filter(None, (kind, rule[-1], words[1], mask)))
            name += f" of {rule[2]}" if "MEMORY_ALLOCATION" in name else ""
            mutant = mutants.setdefault(name, Mutant(f"{PROFILE} {name}", tests, place, ""))
            mutant.conditions.append(
                f"(site->part->rule->table == NVB_TABLE_{rule[0].upper()} && "
                f"site->part->rule->number == {rule[1]} && "
                f"field->type == NVB_FIELD_{kind.upper()} && field->offset == {options['at']} && "
                f"field->mask == {mask or 0})")
    if not mutants:
        raise Stale("the profile has no such field")
    for mutant in mutants.values():
        mutant.replacement = " || ".join((FIELD_HOOK[2], *mutant.conditions))
    return list(mutants.values())


def read_list(tree: Path) -> Iterator[tuple[str, list[Mutant] | Stale]]:
    """Each edit of the list, with its mutants or with what is wrong with it."""
    tests: list[str] = []
    file = last = ""
    for line in (tree / "selftests/mutants.list").read_text(encoding="utf-8").splitlines():
        word, _, rest = line.strip().partition(" ")
        try:
            if word == "file":
                file = rest
            elif word == "test":
                tests = [*(tests if last == "test" else []), rest]
                check_test(tree, rest)
            elif word == "fields":
                kind, _, members = rest.partition(" ")
                yield line.strip(), field_mutants(tree, kind, members, tests)
            elif word and not word.startswith("#"):
                function = word.rstrip(":")
                expression, replacement = rest.split(" => ")
                name = f"{file} {function}(): {expression}"
                yield name, [Mutant(name, tests, locate(tree, file, function, expression),
                                    replacement)]
        except (Stale, OSError, ValueError) as error:
            yield line.strip(), Stale(error)
        last = word


def check(tree: Path) -> int:
    """One result for the whole list: that an edit applies says nothing of the product."""
    results = list(read_list(tree))
    stale = [f"# {name}: {result}" for name, result in results if isinstance(result, Stale)]
    print("TAP version 13", "1..1", *stale, sep="\n")
    print(f"{'not ok' if stale else 'ok'} 1 all {len(results)} edits of mutants.list apply")
    return bool(stale)


def apply(tree: Path) -> int:
    """Edits @tree, and prints each mutant's number, tests and name."""
    mutants: list[Mutant] = []
    for name, result in read_list(tree):
        if isinstance(result, Stale):
            sys.exit(f"mutants.list: {name}: {result}")
        mutants += result

    choices: dict[Place, str] = {}
    for number, mutant in enumerate(mutants, 1):
        print(number, " ".join(mutant.tests), mutant.name, sep="\t")
        choices[mutant.place] = (choices.get(mutant.place, "") +
                                 f"{CHOSEN} == {number} ? ({mutant.replacement}) : ")
    # From the end of each file, so that the places before stay where they are.
    later = ("", 0, 0)
    for place in sorted(choices, reverse=True):
        file, start, end = place
        if file == later[0] and end > later[1]:
            sys.exit(f"mutants.list: two edits of {file} overlap at byte {later[1]}")
        text = (tree / file).read_text(encoding="utf-8")
        (tree / file).write_text(f"{text[:start]}({choices[place]}({text[start:end]})){text[end:]}",
                                 encoding="utf-8")
        later = place
    with (tree / PARAMETER_FILE).open("a", encoding="utf-8") as source:
        source.write(PARAMETER)
    return 0


if __name__ == "__main__":
    sys.exit({"check": check, "apply": apply}[sys.argv[1]](Path(sys.argv[2])))
