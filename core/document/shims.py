"""TEMPORARY: the old attribute names and constructor keywords of `Curve`. Do not use them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

from ..splines.limits.limit import Limit
from .geometry.graph import GRAPH
from .geometry.path import LOOP, PATH

T = TypeVar("T")
_FIT = {name: name for name in ("data", "goal", "absolute_sigma", "robust", "freedom")}
_HOMES = {
    **{old: ("fit", new) for old, new in (_FIT | {"fit_range": "x_range"}).items()},
    **{name: ("graph", name) for name in ("outside", "function")},
    "parameter": ("path", "parameter"),
}


class OldLimits(tuple):  # type: ignore[type-arg]
    def _dict(self) -> Any:
        return {limit.key: limit.bound for limit in self}

    def __getattr__(self, name: str) -> Any:
        if name in ("get", "keys", "values", "items"):
            return getattr(self._dict(), name)
        raise AttributeError(name)

    def __getitem__(self, key: Any) -> Any:
        return self._dict()[key] if isinstance(key, str) else super().__getitem__(key)

    def __contains__(self, key: Any) -> bool:
        return key in self._dict() or super().__contains__(key)

    def __eq__(self, other: Any) -> Any:
        return self._dict() == other if isinstance(other, dict) else super().__eq__(other)

    __hash__ = tuple.__hash__


class _Old:
    def __init__(self, home: str, name: str) -> None:
        self.home, self.name = home, name

    def __get__(self, curve: Any, owner: Any) -> Any:
        return getattr(getattr(curve or owner, self.home), self.name)


def with_old_names(cls: T) -> T:
    target: Any = cls
    new_init = target.__init__

    def init(self: Any, *args: Any, **given: Any) -> None:
        old = {name: given.pop(name) for name in _HOMES if name in given}
        kind = given.pop("kind", None)
        new_init(self, *args, **given)
        own, limits = vars(self), self.limits
        if isinstance(limits, Mapping):
            limits = [Limit(*pair) for pair in limits.items()]
        own["limits"] = OldLimits(limits)
        if isinstance(self.geometry, str):
            kind, own["geometry"] = self.geometry, GRAPH
        for name, value in old.items():
            home, new = _HOMES[name]
            changed = replace(getattr(self, home), **{new: value})
            active = type(changed) is type(self.geometry)
            own["fit" if home == "fit" else "geometry" if active else "former_geometry"] = changed
        if kind:
            closed = {"graph": GRAPH, "path": PATH, "loop": LOOP}[kind].closed
            geometry = self.graph if kind == "graph" else replace(self.path, closed=closed)
            own.update(vars(self.with_geometry(geometry)))

    target.__init__ = init
    for name, (home, new) in _HOMES.items():
        setattr(target, name, _Old(home, new))
    return cls
