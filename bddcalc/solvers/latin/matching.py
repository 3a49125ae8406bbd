"""Régin's all-different filter on bit masks: a perfect matching by Hopcroft and Karp, then strong components.

Let a variable point to the variables whose matched values it could take. It can take a value in some perfect matching
exactly when the value's holder is in its own strong component.
"""

import cython
from cython import cast, pointer
from cython.cimports.bddcalc.kernel.runtime.intrinsics import lowest_bit, u8, u32, u64
from cython.cimports.bddcalc.solvers.latin.board import option_at
from cython.cimports.bddcalc.solvers.latin.matching import Matching
from cython.cimports.bddcalc.solvers.search.walker import (
    LOG_AUGMENT,
    LOG_BACKWARD,
    LOG_FORWARD,
    LOG_KEEP,
    LOG_LAYER,
    LOG_ROUND,
    Walker,
)

ONE = cython.declare(u64, 1)


def complete_matching(matching: pointer[Matching]) -> cython.bint:
    """Keep what still holds of the last matching, and extend it to all variables if that can be done."""
    free: u64 = 0
    taken: u64 = 0
    rest: u64 = matching.variables
    while rest:
        variable: cython.int = lowest_bit(rest)
        value: cython.int = matching.value_of[variable]
        if ((matching.domains[variable] & ~taken) >> value) & 1:
            taken |= ONE << value
            matching.variable_of[value] = variable
            if matching.narrator:
                _note_pair(matching, LOG_KEEP, variable)
        else:
            free |= ONE << variable
        rest &= rest - 1
    matching.values = taken
    layers = cython.declare(u64[64])
    rounds: u32 = 0
    while free:
        if matching.narrator:
            rounds += 1
            _note_set(matching, LOG_ROUND, rounds, free)
        last: cython.int = _find_layers(matching, free, layers)
        if last < 0:
            return False
        rest = free
        while rest:
            if _augment(matching, lowest_bit(rest), layers, last):
                free ^= ONE << lowest_bit(rest)
            rest &= rest - 1
    return True


def _find_layers(matching: pointer[Matching], free: u64, layers: pointer[u64]) -> cython.int:
    """The values by distance from the free variables, up to the nearest unmatched ones. Give that layer, or -1."""
    reached: u64 = 0
    while free:
        reached |= matching.domains[lowest_bit(free)]
        free &= free - 1
    seen: u64 = 0
    layer: cython.int = 0
    while reached & ~matching.values == 0:
        rest: u64 = reached & ~seen
        if rest == 0:
            return -1
        layers[layer], seen = rest, reached
        if matching.narrator:
            _note_set(matching, LOG_LAYER, layer, rest)
        layer += 1
        while rest:
            reached |= matching.domains[matching.variable_of[lowest_bit(rest)]]
            rest &= rest - 1
    layers[layer] = reached & ~matching.values
    if matching.narrator:
        _note_set(matching, LOG_LAYER, layer, layers[layer])
    return layer


def _augment(matching: pointer[Matching], start: cython.int, layers: pointer[u64], last: cython.int) -> cython.bint:
    """Flip a shortest augmenting path. Values leave their layers when tried, so the paths of a round are disjoint."""
    variables = cython.declare(u8[64])
    values = cython.declare(u8[64])
    variables[0] = start
    layer: cython.int = 0
    while layer >= 0:
        choices: u64 = matching.domains[variables[layer]] & layers[layer]
        if choices == 0:
            layer -= 1
            continue
        values[layer] = lowest_bit(choices)
        layers[layer] ^= ONE << values[layer]
        if layer == last:
            matching.values |= ONE << values[last]
            for layer in range(last + 1):
                matching.value_of[variables[layer]] = values[layer]
                matching.variable_of[values[layer]] = variables[layer]
                if matching.narrator:
                    _note_pair(matching, LOG_AUGMENT, variables[layer])
            return True
        variables[layer + 1] = matching.variable_of[values[layer]]
        layer += 1
    return False


def strong_component(matching: pointer[Matching]) -> u64:
    """The variables that the first one both reaches and is reached from."""
    first: cython.int = lowest_bit(matching.variables)
    reached: u64 = matching.domains[first] & matching.values
    done: u64 = ONE << matching.value_of[first]
    forward: u64 = ONE << first
    member: cython.int
    if matching.narrator:
        _note_forward(matching, first)
    while reached != done and reached != matching.values:
        member = lowest_bit(reached ^ done)
        done |= ONE << member
        forward |= ONE << matching.variable_of[member]
        reached |= matching.domains[matching.variable_of[member]] & matching.values
        if matching.narrator:
            _note_forward(matching, matching.variable_of[member])
    if reached == matching.values:
        forward = matching.variables
    reached, done = ONE << first, 0
    while reached != done and reached != forward:
        member = lowest_bit(reached ^ done)
        done |= ONE << member
        takers: u64 = matching.takers[cast(cython.size_t, matching.value_of[member]) * matching.stride] & forward
        reached |= takers
        if matching.narrator:
            _note_set(matching, LOG_BACKWARD, member, takers & ~(ONE << member))
    return reached


def _note_set(matching: pointer[Matching], kind: u32, number: u32, members: u64) -> cython.void:
    place: u32 = matching.line | (number << 8)
    cast(Walker, matching.narrator).note(kind, matching.level, place, cast(u32, members), members >> 32)


def _note_pair(matching: pointer[Matching], kind: u32, variable: u32) -> cython.void:
    option: u32 = option_at(matching.line, variable, matching.value_of[variable])
    cast(Walker, matching.narrator).note(kind, matching.level, option, 0, 0)


def _note_forward(matching: pointer[Matching], variable: u32) -> cython.void:
    holders: u64 = 0
    rest: u64 = matching.domains[variable] & matching.values
    while rest:
        holders |= ONE << matching.variable_of[lowest_bit(rest)]
        rest &= rest - 1
    _note_set(matching, LOG_FORWARD, variable, holders & ~(ONE << variable))
