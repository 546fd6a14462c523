"""The profile of a disc cam with a radial follower, from its lift.

The roller's centre runs on the pitch curve ρ(θ) = R + r + S(θ), and the profile lies r inside that,
along its normal. A knife-edge follower has r = 0. Points are x + i·y, and θ is in radians.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Complexes, Floats, Indices
from ..errors import BattenError
from ..numerics import polynomials
from .interpolation.ends import PERIODIC
from .interpolation.path import solve_path
from .interpolation.rules import CORNER, Rules
from .shapes.distances import path_distances
from .shapes.joints import joints
from .shapes.spline import Spline

TOLERANCE = 5e-6
"""How far a profile may lie from the true one, as a share of the cam's largest diameter."""

_SAMPLES = 7200  # round the cam, besides some in each piece of the lift
_FIRST_NODES, _MOST_NODES = 24, 20_000
_ROLL = 0.2  # of the profile's parameter, over which the roller turns about a hollow corner
_SPARE = 1.1  # the least radius of a cured cam's pitch curve, over the roller's


class Figures(NamedTuple):
    """The largest pressure angle and the least radius of the profile, each with its θ."""

    pressure_angle: float
    pressure_at: float
    radius: float  # where it is convex; 0 or less if it is undercut
    radius_at: float
    hollow: float  # the least radius where it is concave, which limits the cutter; else ∞


@dataclass(frozen=True)
class Cam:
    """`lift` is periodic over one turn, in any unit of angle."""

    lift: Spline
    base: float
    roller: float = 0.0

    def figures(self) -> Figures:
        theta = self._samples
        rho, slope, second = self._pitch(theta, 0), self._pitch(theta, 1), self._pitch(theta, 2)
        curvature = (rho**2 + 2 * slope**2 - rho * second) / np.hypot(rho, slope) ** 3
        pressure = np.abs(np.arctan2(slope, rho))
        at, before, after = self._corners
        theta, curvature = np.append(theta, at), np.append(curvature, (before - after) * np.inf)
        i, j, hollowest = pressure.argmax(), curvature.argmax(), curvature.min()
        radius = 1 / curvature[j] - self.roller
        hollow = self.roller - 1 / hollowest if hollowest < 0 else np.inf
        return Figures(*map(float, (pressure[i], theta[i], radius, theta[j], hollow)))

    def peak(self, derivative: int) -> float:
        """The largest size of the lift's first or second derivative by θ."""
        if derivative == 2 and len(self._corners[0]):
            return math.inf
        rows = polynomials.differentiate(self.lift.rows, derivative)
        largest = np.abs(polynomials.bounds(rows, self.lift.widths())).max()
        return float(largest * self._per_radian**derivative)

    def undercut_at(self, spare: float = 1.0) -> float | None:
        """A θ at which the roller would cut away what it is to run on, if there is one."""
        if not self.roller:
            return None
        figures = self.figures()
        if figures.radius <= (spare - 1) * self.roller:
            return figures.radius_at
        # The two flanks of a narrow lobe can cut each other, though its tip is round enough.
        theta = self._start + np.linspace(0, math.tau, 720, endpoint=False)
        centres = self._pitch(theta, 0) * np.exp(1j * theta)
        room = np.abs(self._points(theta, self._pitch(theta, 1))[:, None] - centres).min(axis=1)
        return float(theta[room.argmin()]) if room.min() < self.roller * (1 - 1e-6) else None

    def curing_base(self) -> float | None:
        """A round base radius with no undercut, or None if a corner rules that out."""
        _, before, after = self._corners
        if (before > after).any():
            return None
        low, high = self.base, 2 * self.base
        while replace(self, base=high).undercut_at(_SPARE) is not None:
            low, high = high, 2 * high
        while high - low > 0.002 * high:
            is_cut = replace(self, base=(low + high) / 2).undercut_at(_SPARE) is not None
            low, high = ((low + high) / 2, high) if is_cut else (low, (low + high) / 2)
        step = 10.0 ** (math.floor(math.log10(high)) - 1)
        return float(f"{math.ceil(high / step) * step:.3g}")

    def profile(self) -> tuple[Complexes, Indices]:
        """The nodes of a loop that follows the profile within `TOLERANCE`, and its corners.

        Each segment that strays is halved, until none does.
        """
        corners = self._corners[0]
        edges = np.append(self._rolls[0], self._rolls[0] + _ROLL) if self.roller else corners
        first, last = self._start, self._start + math.tau + _ROLL * len(self._rolls[0])
        u = np.linspace(first, last, _FIRST_NODES + 1)
        is_clear = np.abs(u[:, None] - np.append(edges, np.inf)).min(axis=1) > 1e-3
        u = np.union1d(u[is_clear], [first, *edges, last])
        allowed = TOLERANCE * 2 * (self._pitch(self._samples, 0).max() - self.roller)
        while len(u) < _MOST_NODES:
            nodes = self._profile_at(u[:-1])
            sharp = np.flatnonzero(np.isin(u[:-1], () if self.roller else corners))
            rules = Rules("spline", PERIODIC, PERIODIC, dict.fromkeys(sharp.tolist(), CORNER))
            loop = solve_path(nodes.real, nodes.imag, rules, "chord")
            between = u[:-1, None] + np.diff(u)[:, None] * np.arange(1, 12) / 12
            at = np.append(between, self._parameter(self.lift.x[:-1] / self._per_radian))
            true, misses = self._profile_at(at), np.zeros(len(nodes))
            distances = np.abs(path_distances(loop, true.real, true.imag).distance)
            np.maximum.at(misses, u[1:-1].searchsorted(at), distances)
            if misses.max() <= allowed:
                return nodes, sharp
            u = np.union1d(u, between[misses > max(allowed, misses.max() / 4), 5])
        raise BattenError("The lift is too rough to follow with a cam. Fit it with fewer nodes.")

    @property
    def _per_radian(self) -> float:
        return float(self.lift.x[-1] - self.lift.x[0]) / math.tau

    @property
    def _start(self) -> float:
        return float(self.lift.x[0]) / self._per_radian

    @cached_property
    def _samples(self) -> Floats:
        x = self.lift.x
        inside = x[:-1, None] + np.diff(x)[:, None] * np.linspace(1e-9, 1 - 1e-9, 9)
        return np.union1d(inside, np.linspace(x[0], x[-1], _SAMPLES)) / self._per_radian

    @cached_property
    def _corners(self) -> tuple[Floats, Floats, Floats]:
        """The θ at which ρ′ jumps, with ρ′ before and after."""
        slope = joints(self.lift, range(len(self.lift.x) - 1))[0]
        before, after = (side[slope.jumps] * self._per_radian for side in slope[:2])
        return self.lift.x[:-1][slope.jumps] / self._per_radian, before, after

    @cached_property
    def _rolls(self) -> tuple[Floats, Floats, Floats]:
        """As `_corners`, for a roller, with each θ as the profile's parameter on reaching it."""
        theta, before, after = (each[: None if self.roller else 0] for each in self._corners)
        return theta + _ROLL * np.arange(len(theta)), before, after

    def _parameter(self, theta: Floats) -> Floats:
        """The profile's parameter: θ, and `_ROLL` more for each corner that a roller has passed."""
        return theta + _ROLL * bool(self.roller) * self._corners[0].searchsorted(theta)

    def _profile_at(self, u: Floats) -> Complexes:
        starts, before, after = self._rolls
        shares = ((u[:, None] - starts) / _ROLL).clip(0, 1)
        theta = u - _ROLL * shares.sum(axis=1)
        slope = self._pitch(theta, 1)
        i, j = np.nonzero((u[:, None] >= starts) & (u[:, None] <= starts + _ROLL))
        slope[i] = before[j] + (after - before)[j] * shares[i, j]
        return self._points(theta, slope)

    def _points(self, theta: Floats, slope: Floats) -> Complexes:
        rho = self._pitch(theta, 0)
        unturned = rho - self.roller * (rho - 1j * slope) / np.hypot(rho, slope)
        return np.asarray(unturned * np.exp(1j * theta), complex)

    def _pitch(self, theta: Floats, derivative: int) -> Floats:
        lift: Floats = self.lift(theta * self._per_radian, derivative)
        return lift * self._per_radian**derivative + (0 if derivative else self.base + self.roller)
