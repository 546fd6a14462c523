"""Typed access to parsed JSON, with errors that name the place."""

import base64
import math
from typing import Any, TypeVar

import numpy as np

from ...arrays import Floats
from ...errors import BattenError, placed, quoted

T = TypeVar("T")

_NAMES = {
    str: "text",
    bool: "true or false",
    int: "a whole number",
    list: "a list",
    dict: "an object",
}


class Fields:
    """A JSON object, and where it lies in the file, such as `curves[0].nodes`."""

    def __init__(self, entries: Any, place: str = "") -> None:
        if not isinstance(entries, dict):
            raise BattenError(f"{place} must be an object.")
        self.entries, self._place = entries, place

    def place(self, key: str) -> str:
        return f"{self._place}.{key}" if self._place else key

    def has(self, key: str) -> bool:
        return self.entries.get(key) is not None

    def get(self, key: str, default: T) -> T:
        """An entry of the same type as its default."""
        value = self.entries.get(key, default)
        if type(value) is not type(default):
            raise BattenError(f"{self.place(key)} must be {_NAMES[type(default)]}.")
        return value

    def child(self, key: str) -> "Fields":
        return Fields(self.entries.get(key, {}), self.place(key))

    def items(self, key: str, kind: type[T]) -> list[T]:
        """A list whose entries are all of one type."""
        values: list[Any] = self.get(key, [])
        if any(type(value) is not kind for value in values):
            raise BattenError(f"each of {self.place(key)} must be {_NAMES[kind]}.")
        return values

    def number(self, key: str) -> float:
        with placed(self.place(key)):
            return _number(self.entries[key])

    def numbers(self, key: str) -> tuple[float, ...]:
        """A short list of finite numbers."""
        values: list[Any] = self.get(key, [])
        with placed(self.place(key)):
            return tuple(map(_number, values))

    def pair(self, key: str) -> tuple[float, float] | None:
        if not self.has(key):
            return None
        if len(values := self.numbers(key)) != 2:
            raise BattenError(f"{self.place(key)} must hold 2 numbers.")
        return values[0], values[1]

    def array(self, key: str) -> Floats:
        """A list of numbers, or of strings that pack little-endian doubles in Base64."""
        if key not in self.entries:
            raise BattenError(f"{self.place(key)} is missing.")
        values: list[Any] = self.get(key, [])
        with placed(self.place(key)):
            if not values or not all(isinstance(value, str) for value in values):
                return np.array([_number(value) for value in values], float)
            try:
                packed = b"".join(base64.b64decode(value, validate=True) for value in values)
                return np.frombuffer(packed, "<f8")
            except ValueError:
                raise BattenError("it must hold numbers, or doubles packed in Base64.") from None


def _number(value: Any) -> float:
    if type(value) in (int, float) and abs(value) <= np.finfo(float).max.item():
        return float(value)
    shown = "NaN" if isinstance(value, float) and math.isnan(value) else quoted(value)
    raise BattenError(f"{shown} is not a finite number.")
