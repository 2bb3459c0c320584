#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0
"""Draws the benchmark's ratios, from its JSON, as an SVG chart on standard output."""

import argparse
import json
import math
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

FORMAT = 1
WIDTH, LEFT, RIGHT, TOP, BOTTOM, ROW = 800, 205, 30, 84, 58, 24
RING, VSOCK, INK, GRID = "#0072b2", "#d55e00", "#222222", "#dddddd"


@dataclass(frozen=True)
class Ratio:
    """The median of the rounds' ratios, and their quartiles."""

    low: float
    median: float
    high: float


@dataclass(frozen=True)
class Row:
    label: str
    ring: Ratio
    vsock: Ratio | None
    goal: float | None


@dataclass(frozen=True)
class Scale:
    """A logarithmic axis between two powers of two."""

    first: int
    last: int

    def x(self, ratio: float) -> float:
        share = (math.log2(ratio) - self.first) / (self.last - self.first)
        return round(LEFT + share * (WIDTH - LEFT - RIGHT), 1)


def read_ratio(measure: dict[str, Any], transport: str) -> Ratio | None:
    ratio = measure.get(transport, {}).get("ratio")
    return Ratio(ratio["q1"], ratio["median"], ratio["q3"]) if ratio else None


def read_rows(results: dict[str, Any], everything: bool) -> list[Row]:
    rows = []
    for measure in results["measures"]:
        ring = read_ratio(measure, "ring")
        if ring and (everything or "goal" in measure):
            label = f"{measure['name']} ({measure['driver']})"
            rows.append(Row(label, ring, read_ratio(measure, "vsock"), measure.get("goal")))
    return rows


def fit(rows: list[Row]) -> Scale:
    values = [1.0, 2.0] + [row.goal for row in rows if row.goal]
    for ratio in (ratio for row in rows for ratio in (row.ring, row.vsock) if ratio):
        values += [ratio.low, ratio.high]
    return Scale(math.floor(math.log2(min(values))), math.ceil(math.log2(max(values))))


def text(x: float, y: float, words: str, anchor: str = "start", colour: str = INK) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{escape(words)}</text>'


def line(x1: float, y1: float, x2: float, y2: float, colour: str, width: int = 1) -> str:
    return f'<path d="M{x1} {y1}L{x2} {y2}" stroke="{colour}" stroke-width="{width}"/>'


def mark(x: float, y: float, colour: str) -> str:
    """The transports differ in shape too, for those who cannot tell the colours."""
    if colour == RING:
        return f'<circle cx="{x}" cy="{y}" r="4.5" fill="{colour}"/>'
    return f'<path d="M{x} {y - 5}l5 5l-5 5l-5 -5z" fill="{colour}"/>'


def draw_row(row: Row, y: int, scale: Scale) -> list[str]:
    figure = f"{row.ring.median:{'.3g' if row.ring.median < 100 else '.0f'}}×"
    parts = [text(8, y + 4, row.label), text(LEFT - 10, y + 4, figure, "end", RING)]
    if row.goal:
        parts.append(line(scale.x(row.goal), y - 9, scale.x(row.goal), y + 9, INK, 2))
    for ratio, colour in ((row.vsock, VSOCK), (row.ring, RING)):
        if ratio:
            parts.append(line(scale.x(ratio.low), y, scale.x(ratio.high), y, colour, 2))
            parts.append(mark(scale.x(ratio.median), y, colour))
    return parts


def draw(rows: list[Row], machines: list[dict[str, Any]]) -> str:
    scale = fit(rows)
    end = TOP + ROW * len(rows)
    title = "Time in a guest ÷ time natively: median and quartiles of the rounds; lower is better"
    drivers = "; ".join(sorted({f"{m['driver']}: {m['driver_is']}" for m in machines}))
    platforms = ", ".join(sorted({m["platform"] for m in machines}))
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {end + BOTTOM}" '
        f'width="{WIDTH}" font-family="sans-serif" font-size="12" role="img">',
        f"<title>{title}</title>",
        '<rect width="100%" height="100%" fill="#ffffff"/>',
        text(8, 22, title),
        mark(LEFT, 46, RING),
        text(LEFT + 10, 50, "the ring"),
        mark(LEFT + 90, 46, VSOCK),
        text(LEFT + 100, 50, "vsock alone"),
        line(LEFT + 200, 38, LEFT + 200, 54, INK, 2),
        text(LEFT + 208, 50, "goal"),
        text(8, end + 24, f"{drivers}. Machine: {platforms}."),
        text(8, end + 42, "flood is divided by the guest's own time with no neighbour."),
    ]
    for power in range(scale.first, scale.last + 1):
        x = scale.x(2.0**power)
        parts += [line(x, TOP - 4, x, end, GRID), text(x, TOP - 10, f"{2.0**power:g}×", "middle")]
    for index, row in enumerate(rows):
        parts += draw_row(row, TOP + ROW * index + ROW // 2, scale)
    return "\n".join([*parts, "</svg>\n"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="what the benchmark's --json or --save wrote")
    parser.add_argument("--all", action="store_true", help="also draw measures that have no goal")
    arguments = parser.parse_args()
    try:
        results = json.loads(arguments.file.read_bytes())
        if results["format"] != FORMAT:
            sys.exit(f"chart: {arguments.file} is in format {results['format']}, not {FORMAT}")
        rows = read_rows(results, arguments.all)
        if not rows:
            sys.exit(f"chart: {arguments.file} has no ratio to draw")
        sys.stdout.buffer.write(draw(rows, results["machines"]).encode())
    except OSError as error:
        sys.exit(f"chart: {error}")
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        sys.exit(f"chart: {arguments.file} is not the benchmark's JSON: {error!r}")


if __name__ == "__main__":
    main()
