"""Bars and curves. Values stay exact until they are scaled, since counts may be too large for a float."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

from bddcalc.render.numbers import approximation
from bddcalc.render.pictures.scene import (
    FAINT,
    GRID,
    PLOT_COLOURS,
    Curve,
    Picture,
    Point,
    Scene,
    Shape,
    Text,
    printable,
)
from bddcalc.values.value import Number

WIDTH, HEIGHT = 340, 200
MOST_BAR_LINES = 50
PLOT_LINES = 13
EIGHTHS = " ▏▎▍▌▋▊▉"
DOTS = "●○×+◆◇"


def short(number: Number, longest: int = 15) -> str:
    if number.denominator == 1 and abs(number) < 10**longest:
        return str(number)
    return approximation(number, 3)


def _ticks(low: Number, high: Number, whole: bool) -> list[Fraction]:
    """About five round numbers, the first and last of which enclose the range."""
    span = Fraction(high - low) or Fraction(1)
    unit = Fraction(10) ** floor((span.numerator.bit_length() - span.denominator.bit_length()) * 0.30103 - 2)
    steps = (unit * 10**power * digit for power in range(5) for digit in (1, 2, 5))
    step = next(step for step in steps if step * 6 >= span)
    step = max(step, Fraction(1)) if whole else step
    first = floor(low / step)
    return [step * index for index in range(first, max(ceil(high / step), first + 1) + 1)]


def _share(value: Number, ticks: Sequence[Number]) -> float:
    return float(Fraction(value - ticks[0]) / (ticks[-1] - ticks[0]))


def _frame(title: str, across: str, ticks: Sequence[Number]) -> Scene:
    scene = Scene(texts=[Text((0, -HEIGHT - 16), title, anchor="left"), Text((WIDTH / 2, 30), across, italic=True)])
    for tick in ticks:
        y = -HEIGHT * _share(tick, ticks)
        scene.curves.append(Curve([(0, y), (WIDTH, y)], stroke=GRID, pen=0.5))
        scene.texts.append(Text((-6, y), short(tick, 7), 10, "right", FAINT))
    scene.curves.append(Curve([(0, -HEIGHT), (0, 0), (WIDTH, 0)]))
    return scene


@dataclass
class Bars(Picture):
    title: str
    across: str
    bars: Sequence[tuple[str, Number]]

    def _tallest(self, most: int) -> tuple[list[tuple[str, Number]], int]:
        """At most so many bars, each the tallest of a stretch; and the length of the stretches."""
        each = max(1, ceil(len(self.bars) / most))
        stretches = (self.bars[start : start + each] for start in range(0, len(self.bars), each))
        return [max(stretch, key=lambda bar: max(bar[1], -bar[1])) for stretch in stretches], each

    def text(self, columns: int) -> str:
        bars, each = self._tallest(MOST_BAR_LINES)
        rows = [(printable(name), short(value), abs(Fraction(value))) for name, value in bars]
        name_width = max((len(row[0]) for row in rows), default=0)
        value_width = max((len(row[1]) for row in rows), default=0)
        room = max(10, min(60, columns - name_width - value_width - 4))
        tallest = max((row[2] for row in rows), default=0) or 1
        lines = [self.title + f" (the largest of every {each})" * (each > 1)]
        for name, text, value in rows:
            whole, part = divmod(ceil(Fraction(value) * 8 * room / tallest), 8)
            lines.append(f"{name:<{name_width}}  {text:>{value_width}} {'█' * whole}{EIGHTHS[part]}".rstrip())
        return "\n".join(lines)

    def scene(self) -> Scene:
        bars, _ = self._tallest(WIDTH)
        values = [0, *(value for _, value in bars)]
        ticks = _ticks(min(values), max(values), all(value.denominator == 1 for value in values))
        scene = _frame(self.title, self.across, ticks)
        pitch, floor_y = WIDTH / max(1, len(bars)), -HEIGHT * _share(0, ticks)
        named_every = ceil((6 * max((len(name) for name, _ in bars), default=0) + 8) / pitch)
        for place, (name, value) in enumerate(bars):
            x, y = (place + 0.5) * pitch, -HEIGHT * _share(value, ticks)
            if value:
                centre, height = (x, (y + floor_y) / 2), max(0.6, abs(y - floor_y))
                scene.shapes.append(Shape("box", centre, pitch * 0.75, height, PLOT_COLOURS[0], PLOT_COLOURS[0], 0.1))
            if place % named_every == 0:
                scene.texts.append(Text((x, 12), name, 10, colour=FAINT))
        return scene


@dataclass
class Curves(Picture):
    title: str
    across: str
    series: Sequence[tuple[str, Sequence[tuple[Number, Number]]]]

    def _axes(self) -> tuple[list[Fraction], list[Fraction]]:
        xs, ys = zip(*(point for _, points in self.series for point in points), strict=True)
        across, up = (all(value.denominator == 1 for value in values) for values in (xs, ys))
        return _ticks(min(xs), max(xs), across), _ticks(min(0, *ys), max(ys), up)

    def text(self, columns: int) -> str:
        across, up = self._axes()
        margin = max(len(short(tick)) for tick in up)
        room = max(20, min(61, columns - margin - 3))
        height = (len(up) - 1) * round(PLOT_LINES / len(up))
        cells = [[" "] * room for _ in range(height + 1)]
        for place, (_, points) in enumerate(self.series):
            for x, y in points:
                cells[round(_share(y, up) * height)][round(_share(x, across) * (room - 1))] = DOTS[place % len(DOTS)]
        names = {round(_share(tick, up) * height): short(tick) for tick in up}
        lines = [
            f"{names.get(row, ''):>{margin}} {'┤' if row in names else '│'}{''.join(cells[row])}".rstrip()
            for row in range(height, -1, -1)
        ]
        first, last = short(across[0]), short(across[-1])
        footing = f"{' ' * (margin + 2)}{first}{self.across.center(room - len(first) - len(last))}{last}"
        key = "  ".join(f"{DOTS[place % len(DOTS)]} {printable(name)}" for place, (name, _) in enumerate(self.series))
        return "\n".join(
            [self.title, *lines, f"{' ' * margin} └{'─' * room}", footing, *[key] * (len(self.series) > 1)]
        )

    def scene(self) -> Scene:
        across, up = self._axes()
        scene = _frame(self.title, self.across, up)
        scene.texts += [Text((WIDTH * _share(tick, across), 12), short(tick), 10, colour=FAINT) for tick in across]
        for place, (name, points) in enumerate(self.series):
            colour = PLOT_COLOURS[place % len(PLOT_COLOURS)]
            path: list[Point] = [(WIDTH * _share(x, across), -HEIGHT * _share(y, up)) for x, y in points]
            scene.curves.append(Curve(path * 2 if len(path) == 1 else path, stroke=colour, pen=1.5))
            if len(self.series) > 1:
                scene.texts.append(Text((WIDTH + 10, 16 * place - HEIGHT + 6), name, 11, "left", colour, italic=True))
        return scene
