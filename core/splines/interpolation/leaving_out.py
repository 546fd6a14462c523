"""Leaving out each node in turn: by how much does the curve through the others miss it?

To solve once for each node would take quadratic time, and there is no need to.

- A spline without a node has no jump of S‴ there. So its miss is the present jump, times a factor
  that depends on the widths alone. Only the few nodes that an end condition reads are solved anew.
- A local method reaches so short a way that every fourth node can be left out at once.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ...arrays import Floats, Indices, Mask
from ...numerics.polynomials import horner
from ..shapes.spline import Spline
from .ends import END_KINDS, NATURAL, Edge, End
from .methods import STENCIL
from .rules import Pin, Rules, pins_along, solve

_MARGIN = 24  # nodes, with each of which an end's effect on the factor falls fourfold or more
_END_MARGIN = 64  # likewise, for its effect on the curve itself, which at least halves


def left_out_misses(spline: Spline, rules: Rules, part: slice, closed: bool = False) -> Floats:
    """At the first node of each of these segments: the curve without that node, less its y.

    The other nodes keep their x. A node with a pin is never left out, nor is node 0 unless the
    curve is `closed`. Those have a miss of 0.
    """
    n = len(spline.x) - 1
    first, stop, _ = part.indices(n)
    low, high = first - _END_MARGIN, stop + _END_MARGIN
    if rules.periodic:
        low, high = first - _MARGIN, stop + _MARGIN
        segments: Indices | slice = np.arange(low, high) % n
    else:
        low, high = max(low, 0), min(high, n)
        segments = slice(low, high)
    nodes = np.arange(low, high + 1)
    pins = pins_along(nodes, rules.pins, n if rules.periodic else None)
    start = rules.start if low == 0 and not rules.periodic else NATURAL
    end = rules.end if high == n and not rules.periodic else NATURAL
    window = Rules(rules.method, start, end, pins)
    h, rows = spline.widths(segments), spline.rows[:, segments]
    y = np.append(rows[0], spline.y[high % n if rules.periodic else high])

    wanted = np.zeros(len(nodes), bool)
    wanted[first - low : stop - low] = True
    if not closed:
        wanted[nodes % n == 0] = False
    wanted[list(pins)] = False
    misses = np.zeros(len(nodes))
    if rules.method != "spline":
        colour = colours(nodes % n, n, STENCIL + 2)
        for each in np.unique(colour[wanted]):
            gone = colour == each
            gone[[0, -1, *pins]] = False
            misses[gone] = _misses_without(h, y, window, gone)
    elif rules.periodic and not rules.pins and n < 2 * _MARGIN:
        factors = _cyclic_factors(spline.widths())
        misses[1:-1] = np.diff(rows[3]) * factors[nodes[1:-1] % n]
    else:
        misses[1:-1] = (rows[3, 1:] - rows[3, :-1]) * _factors(h, window)
        reads = END_KINDS[start.kind].reach, END_KINDS[end.kind].reach
        for i in {*range(1, reads[0] + 1), *range(len(h) - reads[1], len(h))}:
            if 0 < i < len(h) and wanted[i]:
                misses[i] = _miss_near_an_end(h, y, window, i)
    return np.where(wanted, misses, 0.0)[first - low : stop - low]


def colours(nodes: Indices, period: int, apart: int) -> Indices:
    """A colour for each node, such that those of one colour are so far apart, even round a seam."""
    whole = period - period % apart
    return np.where(nodes < whole, nodes % apart, nodes - whole + apart)


def _misses_without(h: Floats, y: Floats, rules: Rules, gone: Mask) -> Floats:
    """The misses at inner nodes, no two of them neighbours, that are all left out together."""
    kept, left_out = (~gone).nonzero()[0], gone.nonzero()[0]
    if rules.pins:
        rules = replace(rules, pins=pins_along(kept, rules.pins, None))
    rows = solve(np.add.reduceat(h, kept[:-1]), y[kept], rules)[:, kept.searchsorted(left_out) - 1]
    rows[0] -= y[left_out]
    return horner(rows, h[left_out - 1])


def _miss_near_an_end(h: Floats, y: Floats, rules: Rules, node: int) -> float:
    low, high = max(node - _END_MARGIN, 0), min(node + _END_MARGIN, len(h))
    nodes = np.arange(low, high + 1)
    if high - low < len(h):
        ends = NATURAL if low else rules.start, NATURAL if high < len(h) else rules.end
        rules = Rules("spline", *ends, pins_along(nodes, rules.pins, None))
    return _misses_without(h[low:high], y[low : high + 1], rules, nodes == node).item()


def _factors(h: Floats, rules: Rules) -> Floats:
    """Each inner node's miss, for a jump of 1 in the coefficient d there.

    Its two segments become one cubic. If S″ stayed as it is at their far ends, S′ would jump
    there by a and b. The moments that close those gaps depend on how the curve beyond them gives.
    """
    widths, mirrored = h.tolist(), {len(h) - i: pin for i, pin in rules.pins.items()}
    left = _compliances(widths, rules.start, rules.pins, after=True)[:-2]
    right = _compliances(widths[::-1], rules.end, mirrored, after=False)[-3::-1] if left else []
    h0, h1 = h[:-1], h[1:]
    whole = h0 + h1
    share, k = h0 * h1 / whole, whole / 6
    a, b = whole + h1, whole + h0  # each still to be multiplied by `share`
    p, q = 1 / (np.array([left, right]) + 2 * k)
    kpq = k * p * q
    closing = (p * a * a + q * b * b - 2 * kpq * a * b) / (6 - 6 * k * kpq)
    return share * share * (closing - 2 * whole)


def _compliances(h: list[float], end: End, pins: Mapping[int, Pin], after: bool) -> list[float]:
    """At each node: how far S′ changes for a change of 1 in S″, if the curve stopped there.

    It is 0 where the slope is given, and infinite where S″ is. Nearer to the end than its
    condition reaches, it means nothing.
    """
    known = {i: 0.0 if pin.side(after) else math.inf for i, pin in pins.items()}
    rule = END_KINDS[end.kind].rule
    if 0 not in known and rule and len(h) > 1:
        near, far, _ = rule(Edge(h[:3], [0.0] * len(h[:3]), +1), 0.0)
        if not near:
            known[0] = math.inf
        elif not far:  # with M0 = near·M1, S′ at node 1 changes by h0·(M0 + 2·M1)/6
            known[0] = 0.0
            known.setdefault(1, h[0] * (2 + near) / 6)
        elif 1 in known:
            known[0] = 0.0
        else:
            ratio = -(h[1] + h[0] * far) / (h[0] * near + 2 * (h[0] + h[1]))
            known.setdefault(2, h[1] * (2 + ratio) / 6)
    found = [own := known.get(0, 0.0)]
    for i, width in enumerate(h, 1):
        own = known[i] if i in known else width / 3 - width / (36 * own / width + 12)
        found.append(own)
    return found


def _cyclic_factors(h: Floats) -> Floats:
    """The same on a short periodic spline, where a change comes round to meet itself.

    The miss is the multiple of a node's cardinal spline that cancels the jump there.
    """
    unit = np.eye(len(h))
    onward = np.roll(unit, 1, axis=1)
    steps, sums = onward - unit, onward + unit
    jumps = -steps.T @ (steps / h[:, None])  # from y to the jumps of s, and from m to those of d
    system = sums.T @ (sums * h[:, None]) + np.diag(h + np.roll(h, 1))
    return -1 / (jumps * np.linalg.solve(system, jumps)).sum(axis=0)
