"""A line of a chart as a route through the user's clicks, and how a further click changes it."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...arrays import NO_INDICES, Complexes, Indices, Mask
from ...document.backdrop import Affine
from ...errors import BattenError
from ...progress import Progress, silent, stage
from .frame import Frame
from .ink import Ink, find_ink, no_line
from .network import SEEN, Network, build_network
from .raster import Pixels, evenly, nearest, sampled, shrunk
from .routes import AHEAD, Pattern, Router, Tips, Tree
from .sections import cross_sections

_WORKING_PIXELS = 2_500_000  # a larger image is shrunk first

# Lengths are in the units of `Network`.
_WIDEST_GAP = 22.0  # between dashes
_PLIANT = Pattern(stiffness=0.25)
_CALM = 0.02  # radians for each pixel, beyond which a line is jagged
_SHORTEST = 18  # of a line that is more than a scrap
_CROSSING = 12.0  # for which another line may hide this one in passing
_FURTHEST = 400.0  # the cost of the dearest route to a click
_NO_WAY = "No line could be followed from there. Click the line where no other crosses it."


@dataclass(frozen=True, eq=False)
class Trace:
    """A route along a line. Its arrays are in the pixels of `ink`, which `factor` has shrunk.

    Clicks, and all that a method takes or gives, are in the pixels of the whole picture.
    """

    ink: Ink
    factor: int
    routers: tuple[Router, Router]  # towards the start, and towards the end
    route: Indices  # its chords
    clicks: tuple[complex, ...]  # that it passes through, the first one first
    cut: tuple[bool, bool] = (False, False)  # whether the user has put its start, and its end

    @property
    def network(self) -> Network:
        return self.routers[0].network

    @property
    def is_graph(self) -> bool:
        return bool(self.routers[0].onward)

    @cached_property
    def line(self) -> Complexes:
        """The places along the route."""
        return self.network.line(self.route)

    @property
    def ends(self) -> Complexes:
        return self.line[[0, -1]] * self.factor

    @property
    def vouched(self) -> tuple[complex, ...]:
        """The places that the user has chosen: the clicks, and any end that was dragged."""
        return (*self.clicks, *self.ends[list(self.cut)].tolist())

    @cached_property
    def trees(self) -> tuple[Tree, Tree]:
        """The best routes that leave this one on the way from the first click to each end."""
        start, end = (self._branches(side, self.half(side)) for side in (0, 1))
        return start, end

    def way_to(self, click: complex, reach: float) -> Complexes:
        """The places by which the trace would go to a click, if the line has ink there."""
        found = self._reached(click, reach)
        return self.network.line(found[1] if found else NO_INDICES) * self.factor

    def leads_to(self, click: complex, reach: float) -> bool:
        """Whether a click may be on this line, and is not plainly on another.

        The way there may be hidden or broken only if it goes on from an end, and the line has not
        left the frame there.
        """
        if not (found := self._reached(click, reach)):
            return False
        (side, branch), network, ink = found, self.network, self.ink
        broken = (network.gap[branch] - self.routers[side].pattern.gap).clip(0)
        unseen, way = network.hidden[branch] + broken, network.line(branch)
        length = network.length[branch].sum()
        plain = unseen.max() < _CROSSING and unseen.sum() < max(_CROSSING, 0.15 * length)
        if plain and network.own[network.end[branch[-1]]]:
            return True
        end, leaves = self.line[-side], way[(unseen > 2).argmax()]
        at_end = abs(leaves - end) < 45 * ink.scale or np.abs(way - end).min() < 3
        slant = network.heading[self._towards(side)[-1]] - np.angle(ink.frame.axes.across)
        open_ = ink.frame.depth(np.array(end)) > 3 + ink.width or abs(np.sin(slant)) < 0.2
        return bool(at_end and open_ and self.trees[side].tips.cost[branch[-1]] < 2 * AHEAD)

    def through(self, click: complex, reach: float, stop: bool = False) -> "Trace":
        """The trace extended or rerouted through a click. With `stop`, it ends there.

        A click on the trace where its line cannot be seen only confirms it.
        """
        fine = evenly(self.line)
        on = fine[[np.abs(fine * self.factor - click).argmin()]]
        is_unseen = sampled(self.ink.ridge, np.append(on, click / self.factor)).max() < 2 * SEEN
        if is_unseen and not stop and abs(on[0] * self.factor - click) <= reach:
            return replace(self, clicks=(*self.clicks, complex(on[0]) * self.factor))
        if not (found := self._reached(click, reach)):
            raise BattenError(
                "The line could not be followed as far as that. Click on it nearer to the part "
                "that is traced."
            )
        (side, branch), network = found, self.network
        router, route = self.routers[side], self._towards(side)
        (joins,) = np.nonzero(route == branch[0])
        kept = np.append(
            route[: joins[0] if len(joins) else len(route) - len(self.half(side))], branch
        )
        place, rest = network.end[branch[-1]], NO_INDICES
        later = route[int(nearest(network.places[[place]], network.line(route))[0]) :]
        vouched = self._on(network.line(later)[1:], self.vouched)
        if not stop and vouched.any():
            rest = self._rejoining(router, place, later[np.flatnonzero(vouched)[0] :])
        if not stop and not len(rest):
            rest = _followed(router, kept, self.ink, silent, afresh=True)
        whole = np.append(kept, rest)
        cut = list(self.cut)
        cut[side] = stop or (cut[side] and whole[-1] == route[-1])
        clicks = (*self.clicks, complex(network.places[place]) * self.factor)
        return self._with(whole if side else network.reverse[whole[::-1]], clicks, cut)

    def ending_at(self, side: int, place: complex, reach: float) -> "Trace":
        """The trace with its start (0) or end (1) dragged back along it, or on along the ink."""
        network, route, z = self.network, self._towards(side), place / self.factor
        if self.is_beyond(side, place, reach):
            return self.through(place, reach, stop=True)
        line = network.line(route)
        fine = evenly(line)
        at = np.abs(fine - z).argmin()
        kept = route[: max(int((nearest(line, fine) <= at).sum()) - 1, 1)]
        _, onward = network.leaving(network.end[kept[-1:]])  # for part of a long chord
        tips = network.places[network.end[onward]]
        if np.abs(tips - fine[at]).min() < abs(network.places[network.end[kept[-1]]] - fine[at]):
            kept = np.append(kept, onward[np.abs(tips - fine[at]).argmin()])
        cut = [side == i or was for i, was in enumerate(self.cut)]
        return self._with(kept if side else network.reverse[kept[::-1]], self.clicks, cut)

    def is_beyond(self, side: int, place: complex, reach: float) -> bool:
        """Whether an end that is dragged to this place lengthens the trace, or leaves it."""
        found = self._reached(place, reach)
        off = np.abs(evenly(self.line) * self.factor - place).min() > reach
        return bool(off and found and found[0] == side and self.leads_to(place, reach))

    def _with(self, route: Indices, clicks: tuple[complex, ...], cut: list[bool]) -> "Trace":
        line = self.network.line(route)
        fine = evenly(line) * self.factor
        kept = tuple(z for z in clicks if np.abs(fine - z).min() < 4 * self.ink.scale * self.factor)
        middle = complex(line[len(line) // 2]) * self.factor
        return replace(self, route=route, clicks=kept or (middle,), cut=(cut[0], cut[1]))

    def _on(self, line: Complexes, clicks: tuple[complex, ...]) -> Mask:
        """Which of these places of the route are the nearest to a click."""
        return np.isin(line, self.line[nearest(np.array(clicks) / self.factor, self.line)])

    def _towards(self, side: int) -> Indices:
        return self.route if side else self.network.reverse[self.route[::-1]]

    def half(self, side: int) -> Indices:
        """The chords from the first click to one end."""
        route = self._towards(side)
        return route[self._on(self.network.line(route), self.clicks[:1]).argmax() :]

    def _branches(self, side: int, half: Indices) -> Tree:
        """A route may also leave the first click at any angle, for a price."""
        router, network = self.routers[side], self.network
        first = network.start[half[0]] if len(half) else network.end[self._towards(side)[-1]]
        fresh = router.leaving(first)
        fresh = fresh._replace(cost=fresh.cost + 10).take(~np.isin(fresh.chord, half))
        return router.search(Tips.joined([router.along(half).afresh(), fresh]), _FURTHEST)

    def _reached(self, click: complex, reach: float) -> tuple[int, Indices] | None:
        """Towards which end the ink at a click is best reached, and by which chords."""
        network, reach = self.network, reach / self.factor + 2 * self.ink.scale
        away = np.abs(network.places - click / self.factor)
        near = np.flatnonzero(away <= reach + 2 * self.ink.scale * ~network.own)
        which, chords = network.leaving(near)
        chords, price = network.reverse[chords], (6 * away[near] + 25 * ~network.own[near])[which]
        costs = np.array([tree.tips.cost[chords] + price for tree in self.trees])
        if not np.isfinite(costs).any():
            return None
        side, best = np.unravel_index(costs.argmin(), costs.shape)
        return int(side), self.trees[side].route(chords[best])

    def _rejoining(self, router: Router, place: int, later: Indices) -> Indices:
        """The best route from a place to the end of the first of these chords, and on by them."""
        network = self.network
        tree = router.search(router.leaving(place), _FURTHEST)
        way = tree.route_to(network.arriving(network.end[later[0]]))
        return np.append(way, later[1:]) if len(way) else way


def start_trace(
    pixels: Pixels,
    click: complex,
    reach: float,
    frame: Frame,
    graph: bool = True,
    progress: Progress = silent,
) -> Trace:
    """The line within `reach` of a click, to both its ends. A `graph` never turns back in x."""
    factor = int(np.ceil(np.sqrt(pixels.size / 3 / _WORKING_PIXELS)))
    axes = Affine(*(part / factor for part in vars(frame.axes).values()))
    small, frame = shrunk(pixels, factor), frame._replace(axes=axes)
    ink = find_ink(small, click / factor, max(reach / factor, 2), frame)
    trace = _from_seed(ink, factor, graph, stage(progress, 0.2, 0.7))
    if (clear := _clear_place(trace)) is not None:
        with suppress(BattenError):
            ink = find_ink(small, clear, 2, frame)
            trace = _from_seed(ink, factor, graph, stage(progress, 0.7, 1))
    if len(evenly(trace.line)) < _SHORTEST * trace.ink.scale:
        raise BattenError(_NO_WAY)
    return trace


def _from_seed(ink: Ink, factor: int, graph: bool, progress: Progress) -> Trace:
    network, axes = build_network(ink, stage(progress, 0, 0.5)), ink.frame.axes
    if not network.own.any():
        raise no_line()
    seed = int(np.abs(network.places[network.own] - ink.seed).argmin())
    square = 1j * axes.up / abs(axes.up)
    onward = square * np.sign((axes.across / square).real) if graph else 0j
    pattern = _pattern(network, seed, onward, ink)
    back, on = (Router(network, pattern, way, ink.scale) for way in (-onward, onward))
    first = _opening(back, on, seed)
    if not len(first) or abs(network.places[seed] - ink.seed) > 4 * ink.scale + ink.width:
        raise BattenError(_NO_WAY)
    route = np.append(first, _followed(on, first, ink, stage(progress, 0.5, 0.75)))
    route = network.reverse[route[::-1]]
    route = np.append(route, _followed(back, route, ink, stage(progress, 0.75, 1)))
    clicks = (complex(network.places[seed]) * factor,)
    return Trace(ink, factor, (back, on), network.reverse[route[::-1]], clicks)


def _clear_place(trace: Trace) -> complex | None:
    """Where the line has its usual width, if the click was on something wider, such as a marker."""
    ink, line = trace.ink, evenly(trace.line)
    if len(line) < _SHORTEST:
        return None
    normals = 1j * np.exp(1j * np.angle(np.gradient(line)))
    cuts = cross_sections(ink.coverage, line, normals, 2 * ink.width + 4)
    own = np.isfinite(cuts.width) & (cuts.peak > 0.5) & (sampled(ink.ridge, line) > 0.2)
    if not own.any() or 1.5 * (usual := np.quantile(cuts.width[own], 0.25)) > ink.width:
        return None
    clear = cuts.centre[own & (np.abs(cuts.width - usual) < 0.1 * usual)]
    return complex(clear[np.abs(clear - ink.seed).argmin()]) if len(clear) else None


def _opening(back: Router, on: Router, seed: int) -> Indices:
    """The first chord onwards from the seed, or if the line ends there, the last one to it."""
    if len(ahead := on.best(on.leaving(seed)).chord) > 1:
        return ahead[:1]
    return back.network.reverse[back.best(back.leaving(seed)).chord[:1]]


def _pattern(network: Network, seed: int, onward: complex, ink: Ink) -> Pattern:
    """Learnt on a short way to both sides. The line is dashed if it has gap after gap there."""

    def tried(pattern: Pattern) -> list[Tips]:
        routers = (Router(network, pattern, way, ink.scale) for way in {onward, -onward})
        return [router.best(router.leaving(seed)) for router in routers]

    ways = [way.take(np.cumsum(network.gap[way.chord] > 1.5) == 0) for way in tried(_PLIANT)]
    gap, stiffness = 0.0, 1.0
    if max(network.length[way.chord].sum() for way in ways) < 50:
        dashed = tried(Pattern(_WIDEST_GAP, 0.7))
        gaps = np.concatenate([network.gap[way.chord] for way in dashed])
        if np.count_nonzero(gaps) > 1:
            ways, gap = dashed, 1.3 * np.quantile(gaps[gaps > 0], 0.75) + 2.5
    chords = np.concatenate([way.chord for way in ways])
    shown = network.length[chords] - network.hidden[chords]
    if not shown.sum() > 0:
        return Pattern()
    if not gap:
        turns = (np.abs(np.diff(np.unwrap(network.heading[way.chord]))).sum() for way in ways)
        stiffness = _CALM / max(sum(turns) / max(shown.sum(), AHEAD), _CALM)
    mean = np.average(network.ink[chords], weights=shown)
    if not gap and mean < 0.65:  # its dots are so close that they run together, but only just
        gap, stiffness = 3.0, 1.0
    return Pattern(float(gap), max(float(mean), 0.1), max(stiffness, _PLIANT.stiffness))


def _followed(
    router: Router, route: Indices, ink: Ink, progress: Progress, afresh: bool = False
) -> Indices:
    """The chords by which a route goes on to the end of its line.

    It takes the first part of the best way on, and looks again from there. With `afresh`, it may
    start with a sharp turn, as at the tip of a peak.
    """
    network, count = router.network, len(route)
    tip = router.along(route[-12:]).take(slice(-1, None)).afresh()
    shut, marked = np.zeros(len(network.end), bool), 0
    for _ in range(sum(ink.ridge.shape)):
        line = evenly(network.line(route))
        if not router.onward and len(behind := line[marked : -round(8 * ink.scale)]):
            away = np.abs(network.places - behind[nearest(network.places, behind)])
            shut, marked = shut | (away < 1 + ink.width / 2)[network.end], marked + len(behind)
        way = router.next_steps(tip, shut)
        if afresh and router.onward and router.best(tip, shut).gain.max(initial=0) < AHEAD / 2:
            other = router.best(router.leaving(network.end[route[-1]]), shut)
            way = other.take(slice(3)) if other.gain.max(initial=0) > AHEAD / 2 else way
        if not len(way.chord) or np.isin(way.chord, route).any():
            break
        route, tip, afresh = np.append(route, way.chord), way.take(slice(-1, None)), False
        progress(1 - 0.5 ** (len(line) / ink.ridge.shape[1]))
    return router.mended(route[count:])
