"""What to tell the user of a graph that breaks its limits beyond its end nodes."""

from typing import NamedTuple

from .scene import Scene

_MENDING = ("constant", "linear")


class OutsideBreach(NamedTuple):
    text: str
    mended_by: str | None  # a key of `OUTSIDE` under which no limit is broken there


def outside_breach(scene: Scene) -> OutsideBreach | None:
    checks, axis, places = scene.limit_checks(), scene.document.x_axis, []
    for check in checks:
        stretches, first = check.outside(), scene.nodes()[0][0]
        left, right = stretches[stretches[:, 0] < first], stretches[stretches[:, 0] >= first]
        sides = [f"below x = {axis.short_text(axis.true(left.max()), 4)}"] if len(left) else []
        sides += [f"above x = {axis.short_text(axis.true(right.min()), 4)}"] if len(right) else []
        if sides:
            places.append(f"“{check.title}” {' and '.join(sides)}")
    if not places:
        return None
    mending = (way for way in _MENDING if not any(len(check.outside(way)) for check in checks))
    text = f"Outside its nodes the curve breaks {', and '.join(places)}."
    return OutsideBreach(text, next(mending, None))
