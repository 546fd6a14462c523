"""The Thomas algorithm with every step kept, in floats or in fractions alike."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from .numbers import Number


@dataclass(frozen=True)
class System:
    """Row k reads  lower[k]·z[k−1] + diagonal[k]·z[k] + upper[k]·z[k+1] = right[k].

    In a cyclic system z wraps round. A not-a-knot end row reaches one unknown further: `top`
    multiplies z[2] in the first row, and `bottom` z[−3] in the last.
    """

    lower: list[Number]
    diagonal: list[Number]
    upper: list[Number]
    right: list[Number]
    top: Number = 0
    bottom: Number = 0
    cyclic: bool = False

    def row(self, k: int) -> dict[int, Number]:
        """The entries of a row by column, without those that the shape makes 0."""
        size = len(self.diagonal)
        entries = {k: self.diagonal[k]}
        for column, value in ((k - 1, self.lower[k]), (k + 1, self.upper[k])):
            if self.cyclic or 0 <= column < size:
                entries[column % size] = entries.get(column % size, 0) + value
        if self.top and k == 0:
            entries[2] = self.top
        if self.bottom and k == size - 1:
            entries[size - 3] = self.bottom
        return entries


class Sweep(NamedTuple):
    """A = LU. L's lower diagonal holds the multipliers m, and U's right side is r′."""

    system: System
    L: System
    U: System
    solution: list[Number]


class ShermanMorrison(NamedTuple):
    """Sherman–Morrison for A = T + p qᵀ: with T v = r and T w = p, the solution is v − factor·w."""

    p: list[Number]
    q: list[Number]
    v: Sweep
    w: Sweep
    factor: Number
    solution: list[Number]


def sweep(system: System) -> Sweep:
    """Eliminates downwards, then substitutes upwards."""
    lower, d, u, r = map(list, (system.lower, system.diagonal, system.upper, system.right))
    size, extra = len(d), system.bottom
    m: list[Number] = [0] * size
    for k in range(1, size):
        if extra and k == size - 1:
            extra /= d[k - 2]
            lower[k] -= extra * u[k - 2]
            r[k] -= extra * r[k - 2]
        m[k] = lower[k] / d[k - 1]
        d[k] -= m[k] * u[k - 1]
        r[k] -= m[k] * r[k - 1]
        if k == 1 and system.top:
            u[1] -= m[1] * system.top
    z = r.copy()
    z[-1] /= d[-1]
    for k in range(size - 2, -1, -1):
        beyond = system.top * z[2] if k == 0 and system.top else 0
        z[k] = (r[k] - u[k] * z[k + 1] - beyond) / d[k]
    zeros: list[Number] = [0] * size
    L = System(m, [1] * size, zeros, system.right, bottom=extra)
    return Sweep(system, L, System(zeros, d, u, r, top=system.top), z)


def sherman_morrison(system: System) -> ShermanMorrison:
    """Solves a cyclic system of two rows or more. Taking p₀ = −d₀ keeps T dominant."""
    g = -system.diagonal[0]
    between = [g - g] * (len(system.diagonal) - 2)
    p, q = [g, *between, system.upper[-1]], [g / g, *between, system.lower[0] / g]
    diagonal = system.diagonal.copy()
    diagonal[0] -= p[0] * q[0]
    diagonal[-1] -= p[-1] * q[-1]
    T = replace(system, diagonal=diagonal, cyclic=False)
    v, w = sweep(T), sweep(replace(T, right=p))
    qv, qw = (each.solution[0] + q[-1] * each.solution[-1] for each in (v, w))
    factor = qv / (1 + qw)
    pairs = zip(v.solution, w.solution, strict=True)
    return ShermanMorrison(p, q, v, w, factor, [vk - factor * wk for vk, wk in pairs])


def eliminate(system: System) -> Sweep | ShermanMorrison:
    """The steps that solve a system."""
    if not system.cyclic:
        return sweep(system)
    if len(system.diagonal) == 1:  # the one unknown is its own neighbour on both sides
        return sweep(replace(system, diagonal=[system.row(0)[0]], cyclic=False))
    return sherman_morrison(system)
