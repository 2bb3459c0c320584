# SPDX-License-Identifier: GPL-2.0
"""Sums the samples that selftests/bench/profile has taken.

Usage: samples.py DIRECTORY HERTZ MEASURE...
"""

import bisect
import sys
from collections import Counter, defaultdict
from pathlib import Path

# The modes of perf_event_header.misc.
KERNEL, GUEST_KERNEL, GUEST_USER = 1, 4, 5
TASKS = {"benchmark": "process", "nvbroker-worker": "worker", "qemu": "VMM", "idle": "idle"}
SHOWN = 24


class Symbols:
    def __init__(self, path: Path) -> None:
        lines = (line.split() for line in path.read_text(encoding="utf-8").splitlines())
        self.table = sorted((int(words[0], 16), words[2], (words[3:] or ["kernel"])[0].strip("[]"))
                            for words in lines if words[1] in "tTwW")

    def find(self, address: int) -> tuple[str, str]:
        """The function at @address, and its module."""
        return self.table[bisect.bisect(self.table, (address + 1,)) - 1][1:]


def report(stem: str, hertz: int, host: Symbols, guest: Symbols) -> None:
    _, elapsed, count = Path(f"{stem}.run").read_text(encoding="utf-8").split()
    places: dict[str, Counter[str]] = defaultdict(Counter)
    for line in Path(f"{stem}.samples").read_text(encoding="utf-8").splitlines():
        misc, address, command = line.split(" ", 2)
        mode = int(misc)
        task = next((name for start, name in TASKS.items() if command.startswith(start)), "other")
        function, module = "", "user"
        if mode in (KERNEL, GUEST_KERNEL):
            function, module = (host if mode == KERNEL else guest).find(int(address, 16))
        if mode in (GUEST_KERNEL, GUEST_USER):
            task = "guest"
        places[f"{task}, {module}"][function] += 1

    each = 1e6 / hertz / int(count)
    print(f"{Path(stem).name}: {int(elapsed) / int(count) / 1000:.1f} µs on average, of which:")
    for place, functions in sorted(places.items()):
        if functions.total() * each * int(count) * 1000 >= int(elapsed) / 100:
            top = ", ".join(f"{name} {hits * each:.1f}"
                            for name, hits in functions.most_common(SHOWN) if name)
            print(f"  {place:20} {functions.total() * each:9.1f}  {top}")


def main(directory: str, hertz: str, *measures: str) -> None:
    host, guest = (Symbols(Path(directory, f"{name}.symbols")) for name in ("host", "guest"))
    for measure in measures:
        for place in ("native", "ring"):
            report(f"{directory}/{measure}.{place}", int(hertz), host, guest)


if __name__ == "__main__":
    main(*sys.argv[1:])
