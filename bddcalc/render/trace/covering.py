"""A shortest DNF or CNF as the textbooks find it: the primes, their chart, the essential ones, and the rest."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from textwrap import wrap
from typing import TYPE_CHECKING

from bddcalc.render.numbers import counted
from bddcalc.render.pictures.karnaugh import KarnaughPicture, plain_map, ringing
from bddcalc.render.pictures.scene import (
    ACCENT,
    ACCENT_FILL,
    FAINT,
    GRID,
    INK,
    Curve,
    Picture,
    Scene,
    Shape,
    Text,
    printable,
)
from bddcalc.render.trace.steps import Narrator
from bddcalc.solvers.two_level import term_list
from bddcalc.values.textbook.partial import bounds_of

if TYPE_CHECKING:
    from bddcalc.render.pictures.karnaugh.rings import Cube, Map
    from bddcalc.values.function import Function
    from bddcalc.values.textbook.partial import PartialFunction

MOST_VARIABLES = 6
MOST_PRIMES = 40
COLUMN, LINE = 22, 19
TEXT_WIDTH = 76


@dataclass(frozen=True)
class Chart(Picture):
    """A row for each prime, and a column for each minterm. A cross that is alone in its column is ringed."""

    primes: Sequence[Cube]
    minterms: Sequence[int]
    marked: Collection[Cube] = ()

    def covering(self, minterm: int) -> list[Cube]:
        return [prime for prime in self.primes if prime.covers(minterm)]

    def _sign(self, prime: Cube, minterm: int) -> str:
        return "·" if not prime.covers(minterm) else "⊗" if len(self.covering(minterm)) == 1 else "×"

    def text(self, columns: int) -> str:
        names = [printable(prime.text) for prime in self.primes]
        margin = max(map(len, names))
        fit = max(1, (columns - margin - 6) // 3)
        lines = []
        for start in range(0, len(self.minterms), fit):
            minterms = self.minterms[start : start + fit]
            lines += [" " * margin + " │" + "".join(f"{minterm:3}" for minterm in minterms)]
            lines += ["─" * margin + "─┼" + "───" * len(minterms)]
            for name, prime in zip(names, self.primes, strict=True):
                lines.append(f"{name:{margin}} │" + "".join(f"{self._sign(prime, each):>3}" for each in minterms))
        return "\n".join(lines)

    def scene(self) -> Scene:
        width, xs = len(self.minterms) * COLUMN, [(place + 0.5) * COLUMN for place in range(len(self.minterms))]
        scene = Scene(curves=[Curve([(0, len(self.primes) * LINE), (0, 0), (width, 0)])])
        scene.texts += [
            Text((x, -9), str(minterm), 11, colour=FAINT) for x, minterm in zip(xs, self.minterms, strict=True)
        ]
        for row, prime in enumerate(self.primes):
            y, colour = (row + 0.5) * LINE, ACCENT if prime in self.marked else INK
            if prime in self.marked:
                scene.backdrop.append(Shape("box", (width / 2, y), width, LINE, ACCENT_FILL, ACCENT_FILL))
            scene.curves.append(Curve([(0, y + LINE / 2), (width, y + LINE / 2)], stroke=GRID, pen=0.5))
            scene.texts.append(Text((-6, y), prime.text, anchor="right", colour=colour))
            for x, minterm in zip(xs, self.minterms, strict=True):
                if (sign := self._sign(prime, minterm)) != "·":
                    scene.shapes += [Shape("ellipse", (x, y), 14, 14, stroke=ACCENT)] * (sign == "⊗")
                    scene.texts.append(Text((x, y), "×"))
        return scene


def _numbers(minterms: Sequence[int]) -> str:
    return ", ".join(map(str, minterms)) or "none"


def _wrapped(text: str) -> list[str]:
    return wrap(text, TEXT_WIDTH, subsequent_indent="      ")


class CoverNarrator(Narrator):
    def on_minimized(
        self, functions: Sequence[Function | PartialFunction], lists: Sequence[term_list.TermList]
    ) -> None:
        f, terms = functions[0], lists[0]
        if len(functions) > 1 or len(f.scope) > MOST_VARIABLES:
            sizes = ", ".join(str(each.count()) for each in lists)
            limit = f"The primes and their chart are told for one function of up to {MOST_VARIABLES} variables."
            return self.log.tell(f"Terms in the {terms.form.upper()}: {sizes}.", f"  {limit}")
        is_cnf = terms.form == "cnf"
        lower, upper = bounds_of(f)
        all_primes = term_list.TermList(
            terms.form, term_list.primes(~lower if is_cnf else upper).products, terms.function
        )
        name = self.log.operands.name_of(f) or "the function"
        chart = plain_map(name, f)
        self._tell_cover(chart, ringing(chart, all_primes).terms, ringing(chart, terms).terms, is_cnf)

    def _tell_cover(self, chart: Map, primes: Sequence[Cube], chosen: Sequence[Cube], is_cnf: bool) -> None:
        def ringed(caption: str, terms: Sequence[Cube], marked: Collection[int] = ()) -> tuple[str, Picture]:
            return caption, KarnaughPicture([replace(chart, terms=terms, marked=marked)])

        value, point, prime, term = (
            ("0", "maxterm", "prime clause", "clause") if is_cnf else ("1", "minterm", "prime implicant", "term")
        )
        needed, free = ([place for place, cell in enumerate(chart.cells) if cell == each] for each in (value, "x"))
        self.log.tell(
            *_wrapped(
                f"Cover the {point}s of {chart.title}, numbered over {' '.join(chart.names)}: {_numbers(needed)}"
            ),
            *_wrapped(f"  don't-cares: {_numbers(free)}") * bool(free),
            pictures=[ringed("", [], needed)],
        )
        covered = {each: [place for place in range(len(chart.cells)) if each.covers(place)] for each in primes}
        margin = max((len(each.text) for each in primes), default=0)
        self.log.tell(
            f"  It has {counted(len(primes), prime)}{':' if 0 < len(primes) <= MOST_PRIMES else '.'}",
            *(
                f"    {each.text:{margin}}  covers {_numbers(covered[each])}"
                for each in primes
                if len(primes) <= MOST_PRIMES
            ),
            pictures=[ringed(f"the {prime}s", primes)],
        )
        table = Chart(primes, needed)
        if needed:
            self.log.tell(
                f"  The chart shows which of them cover each {point}.", pictures=[("the chart", table)], needed=True
            )
        reasons: dict[Cube, list[int]] = {}
        for place in needed:
            if len(only := table.covering(place)) == 1:
                reasons.setdefault(only[0], []).append(place)
        essential = [each for each in primes if each in reasons]
        for count, each in enumerate(essential, 1):
            self.log.tell(
                f"  {each.text} is essential: no other covers {_numbers(reasons[each])}.",
                pictures=[
                    ("the chart", replace(table, marked=[each])),
                    ringed("so far", essential[:count], reasons[each]),
                ],
            )
        if left := [place for place in needed if not any(each.covers(place) for each in essential)]:
            rest = Chart([each for each in primes if any(map(each.covers, left))], left)
            others = [each for each in chosen if each not in essential]
            self.log.tell(
                *_wrapped(f"  That leaves {_numbers(left)}." if essential else "  None is essential."),
                pictures=[("what is left of the chart", rest)],
                needed=bool(essential),
                also=[ringed("so far", essential, left)],
            )
            self.log.tell(
                *_wrapped(f"  A search covers these with {len(others)}: {', '.join(each.text for each in others)}."),
                pictures=[
                    ("what is left of the chart", replace(rest, marked=others)),
                    ringed("so far", essential + others),
                ],
            )
        in_order = sorted(chosen, key=lambda each: each not in essential)
        self.log.tell(
            f"  The cover has {counted(len(chosen), term)}.", pictures=[ringed("the cover", in_order)], needed=True
        )
