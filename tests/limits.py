"""SciPy as the judge of curves that keep limits."""

from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.interpolate import BSpline, PPoly
from scipy.linalg import null_space
from scipy.optimize import linprog, nnls

SIDES = {"rising": (1, -1), "falling": (1, 1), "convex": (2, -1), "concave": (2, 1)} | {
    f"{name}_{end}": (k, sign)
    for k, name in enumerate(("y", "slope", "second", "third"))
    for end, sign in (("min", -1), ("max", 1))
}


def listed(limits):
    """Each limit's key, bound and interval. A stretch that wraps round gives two."""
    for mapping in [limits or {}] if not isinstance(limits, list) else limits:
        start, stop = mapping.get("from", -np.inf), mapping.get("to", np.inf)
        for span in [(start, stop)] if start <= stop else [(start, np.inf), (-np.inf, stop)]:
            for key, bound in mapping.items():
                if key not in ("from", "to"):
                    yield key, 0 if bound is True else bound, *span


def ends_of(x, limits):
    """The nodes, and the ends of stretches between them."""
    return np.union1d(
        x, np.clip([x[0], *(e for each in listed(limits) for e in each[2:])], x[0], x[-1])
    )


def ranges(spline, k):
    """Each piece's least and greatest kth derivative, and its values at its two ends."""
    h = np.diff(spline.x)
    c = PPoly(spline.coefficients.T[::-1], spline.x).derivative(k).c
    c = c * h ** np.arange(len(c))[::-1, None]  # each piece now runs from 0 to 1
    low, high = np.minimum(c[-1], c.sum(0)), np.maximum(c[-1], c.sum(0))
    unit = PPoly(c, np.arange(len(h) + 1.0))
    turns = unit.derivative().roots(discontinuity=False, extrapolate=False) if k < 2 else []
    turns = np.array([t for t in turns if 0 < t % 1 < 1])
    for combine, values in ((np.minimum, low), (np.maximum, high)):
        combine.at(values, turns.astype(int), unit(turns))
    return low, high, c[-1], c.sum(0)


def faults(spline, x, y, limits=None, straight=(), rough=()):
    """What is wrong by more than 1e-9 of the quantity's size. S″ may jump at `rough` nodes."""
    x, y, found = np.array(x, float), np.array(y, float), []
    at, owner = spline.x.searchsorted(x), x.searchsorted(spline.x[:-1], "right") - 1
    if not (np.array_equal(spline.x[at], x) and np.array_equal(spline(x), y)):
        found.append("nodes")
    if spline.coefficients[np.isin(owner, straight), 2:].any():
        found.append("straight")
    cut, sliver = spline.on_knots(ends_of(spline.x, limits)), 4 * np.spacing(np.abs(x).max())
    for k in range(4):
        low, high, first, last = ranges(spline, k)
        size = max(-low.min(), high.max()) if k else np.ptp(y) + 1e-6 * np.abs(y).max()
        jumps = np.abs(last - np.roll(first, -1))
        jumps[[i - 1 for i in at[list(rough)]] if k else []] = 0
        if k < 3 and jumps[: None if spline.periodic else -1].max(initial=0) > 1e-9 * size:
            found.append(f"jump in derivative {k}")
        low, high, *_ = ranges(cut, k)
        for key, bound, start, stop in listed(limits):
            inside = (start <= cut.x[:-1]) & (cut.x[1:] <= stop) & (np.diff(cut.x) > sliver)
            if key == "no_overshoot" and k == 1:
                rise = np.diff(y)[x.searchsorted(cut.x[:-1], "right") - 1]
                excess = np.append(-low[inside & (rise >= 0)], high[inside & (rise <= 0)]).max()
            elif SIDES.get(key, (None,))[0] == k:
                values = np.append(low[inside], high[inside]) if start < stop else spline(start, k)
                excess = np.max(SIDES[key][1] * (values - bound))
            else:
                continue
            found += [key] * bool(excess > 1e-9 * size)
    return found


def subdivided(x, pieces):
    t = (1 - np.cos(np.linspace(0, np.pi, pieces + 1)[:-1])) / 2
    return np.concatenate([*(a + (b - a) * t for a, b in pairwise(x)), x[-1:]])


def least_bending(x, y, limits, pieces=32):
    """The least ∫S″² of a B-spline on many knots, by Lawson and Hanson's least-distance method.

    The limits hold only at three places a piece, so it is a little low.
    """
    knots = subdivided(ends_of(x, limits), pieces)
    basis = BSpline(np.pad(knots, 3, "edge"), np.eye(len(knots) + 2), 3)
    h, middles = np.diff(knots), (knots[1:] + knots[:-1]) / 2
    gauss = np.concatenate([middles - h / 12**0.5, middles + h / 12**0.5])
    root = basis(gauss, 2) * np.tile(np.sqrt(h / 2), 2)[:, None]
    free, through = null_space(basis(x)), np.linalg.lstsq(basis(x), y, rcond=None)[0]
    free = free @ np.linalg.inv(np.linalg.qr(root @ free, mode="r"))
    natural = through - free @ (root @ free).T @ root @ through
    rows, room = [], []
    for key, bound, start, stop in listed(limits):
        (k, sign), at = SIDES[key], np.concatenate([knots, middles])
        values = sign * basis(at[(start <= at) & (at <= stop)], k)
        rows.append(values @ free)
        room.append(sign * bound - values @ natural + 1e-7)
    system = -np.column_stack([np.vstack(rows), np.concatenate(room)]).T
    system /= np.linalg.norm(system, axis=0)
    target = np.eye(len(system))[-1]
    residual = system @ nnls(system, target, maxiter=10**5)[0] - target
    return np.sum((root @ (natural - free @ residual[:-1] / residual[-1])) ** 2)


def least_bound(x, y, key, others, straight=(), periodic=False, pieces=48):
    """The tightest bound that a C² spline on many knots can meet, or None, by linear programming.

    The unknowns are S, S′ and S″ at each knot, and the bound. Limits hold on Hermite's form of each
    piece's control values, so the curve that it finds keeps them everywhere.
    """
    h = np.diff(subdivided(x, pieces))
    n = len(h) + 1
    at = sparse.eye(3 * n + 1, format="csr")
    S, D, M, bound = at[:n], at[n : 2 * n], at[2 * n : -1], at[-1:]
    third = sparse.diags(1 / h) @ (M[1:] - M[:-1])

    def derivative(k, share):
        terms, u = [S[:-1], D[:-1], M[:-1], third][k:], share * h
        return sum(sparse.diags(u**p / (1, 1, 2, 6)[p]) @ term for p, term in enumerate(terms))

    equal = [derivative(0, 1) - S[1:], derivative(1, 1) - D[1:]]
    equal += [M[i * pieces : (i + 1) * pieces + 1] for i in straight]
    equal += [D[:1] - D[-1:], M[:1] - M[-1:]] * periodic
    equal = sparse.vstack([S[::pieces], *equal])
    rows, most = [], []
    for name, value in {**others, key: 0}.items():
        k, sign = SIDES[name]
        first, last = derivative(k, 0), derivative(k, 1)
        step = sparse.diags(h / max(3 - k, 1))
        inner = (
            [first + step @ derivative(k + 1, 0), last - step @ derivative(k + 1, 1)]
            if k < 2
            else []
        )
        values = sparse.vstack([first, last, *inner])
        count = values.shape[0]
        rows.append(sign * (values - sparse.vstack([bound] * count) if name == key else values))
        most += [0 if value is True else sign * value] * count
    given = np.pad(np.array(y, float), (0, equal.shape[0] - len(y)))
    cost = SIDES[key][1] * bound.toarray()[0]
    found = linprog(cost, sparse.vstack(rows), most, equal, given, bounds=(None, None))
    return found.x[-1] if found.success else None
