"""A picture of a chart that lies behind the curves, and where its pixels are on the axes."""

from dataclasses import dataclass, field

import numpy as np

from ..arrays import Complexes, Floats, all_finite, paired
from ..errors import BattenError
from ..splines.axes import Axis

MAX_BYTES = 20 * 2**20
MAX_PIXELS = 40_000_000
IMAGES = (
    *(".png", ".jpg", ".jpeg", ".jfif", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".tga", ".wbmp"),
    *(".pbm", ".pgm", ".ppm", ".xbm", ".xpm", ".ico", ".cur", ".icns", ".jp2", ".mng"),
    *(".heic", ".heif", ".avif"),
)
"""The suffixes of the pictures that Qt reads, the last five only on some systems."""

_SIGNATURES = {b"\x89PNG\r\n\x1a\n": "png", b"\xff\xd8\xff": "jpeg"}

_APART = 4  # pixels between an axis's two marks, at least
_LEAST_ANGLE = np.radians(20)  # between the axes


@dataclass(frozen=True)
class Affine:
    """The map of points x + i·y that takes 0 to `origin`, and steps of 1 and i to the others."""

    origin: complex
    across: complex
    up: complex

    def __call__(self, z: Complexes) -> Complexes:
        return self.origin + self.across * z.real + self.up * z.imag

    def linear(self) -> "Affine":
        """The same map without its shift, which is what acts on a vector between two points."""
        return Affine(0j, self.across, self.up)

    def inverse(self, z: Complexes) -> Complexes:
        a, b, step = self.across, self.up, z - self.origin
        x, y = step.real * b.imag - step.imag * b.real, step.imag * a.real - step.real * a.imag
        area = a.real * b.imag - a.imag * b.real
        return paired(x / area, y / area)


@dataclass(frozen=True)
class Calibration:
    """Two marks on the x axis and then two on the y axis, and the true value at each.

    A mark is a column + i·row, from the picture's top left corner. Lines of equal x run parallel
    to the y marks, and lines of equal y to the x marks, so the picture may be turned or skewed.
    """

    marks: tuple[complex, ...]
    values: tuple[float, ...]

    @property
    def frame(self) -> Affine:
        """Takes shares of the way from each axis's first mark to its second into the picture."""
        x1, x2, y1, y2 = self.marks
        rise = Affine(x1, x2 - x1, y2 - y1).inverse(np.array(y1)).imag.item()
        return Affine(x1 + rise * (y2 - y1), x2 - x1, y2 - y1)

    def placement(self, x_axis: Axis, y_axis: Axis) -> Affine:
        """Takes the picture's pixels to splined values."""
        (x1, x2), (y1, y2) = self._splined(x_axis, y_axis)
        corner, *others = self.frame.inverse(np.array([0, 1, 1j]))
        origin = complex(x1 + (x2 - x1) * corner.real, y1 + (y2 - y1) * corner.imag)
        steps = (other - corner for other in others)
        return Affine(origin, *(complex((x2 - x1) * s.real, (y2 - y1) * s.imag) for s in steps))

    def check(self, x_axis: Axis, y_axis: Axis) -> None:
        """Refuses marks and values that place the picture nowhere."""
        steps = np.diff(self.marks)[::2]
        pairs = self.values[:2], self.values[2:]
        for name, axis, step, pair in zip("xy", (x_axis, y_axis), steps, pairs, strict=True):
            if not _APART <= abs(step) < 1e6:
                raise BattenError(
                    f"Put the picture's two {name} marks apart, on ticks of its axis."
                )
            if not axis.shows(pair):
                raise BattenError(
                    f"A logarithmic axis needs values above 0 at the picture's {name} marks. "
                    "Calibrate it on other ticks."
                )
            if not 1e-9 * max(*map(abs, pair), 1e-90) < abs(pair[1] - pair[0]) < 1e100:
                raise BattenError(f"Give the picture's two {name} marks different values.")
        if abs(np.sin(np.angle(steps[1] / steps[0]))) < np.sin(_LEAST_ANGLE):
            raise BattenError("The picture's axes are nearly parallel. Put two marks on each.")
        if not all_finite(np.array(self.marks)) or max(map(abs, self.marks)) > 1e6:
            raise BattenError("The marks must lie on the picture.")

    def _splined(self, x_axis: Axis, y_axis: Axis) -> tuple[Floats, Floats]:
        return x_axis.splined(np.array(self.values[:2])), y_axis.splined(np.array(self.values[2:]))


@dataclass(frozen=True)
class Backdrop:
    """`content` is a PNG or JPEG file. Until it is `calibrated`, its place is only a stand-in."""

    content: bytes = field(repr=False)
    width: int
    height: int
    calibration: Calibration
    calibrated: bool = False
    opacity: float = 0.7
    visible: bool = True
    frame: tuple[complex, ...] = ()  # two opposite corners of the plot, if the user has set them

    def corners(self, x_axis: Axis, y_axis: Axis) -> Complexes:
        """The corners of the picture, in splined values."""
        w, h = self.width, self.height
        return self.calibration.placement(x_axis, y_axis)(np.array([0, w, w + 1j * h, 1j * h]))

    def check(self, x_axis: Axis, y_axis: Axis) -> None:
        if not image_format(self.content):
            raise BattenError("The picture is neither PNG nor JPEG. Save it as one of those.")
        check_size(len(self.content), self.width, self.height, "The picture")
        if len(self.frame) not in (0, 2) or not all(abs(z) < 1e6 for z in self.frame):
            raise BattenError("The picture's frame must have two corners that lie on it.")
        self.calibration.check(x_axis, y_axis)
        if not 0 <= self.opacity <= 1:
            raise BattenError("The picture's opacity must be from 0 to 1.")


def image_format(content: bytes) -> str | None:
    return next((name for start, name in _SIGNATURES.items() if content.startswith(start)), None)


def check_size(byte_count: int, width: int, height: int, name: str) -> None:
    if byte_count > MAX_BYTES or width * height > MAX_PIXELS:
        raise BattenError(
            f"{name} is larger than the limit of {MAX_BYTES >> 20} MB and "
            f"{MAX_PIXELS // 10**6} million pixels. Crop it to the chart, or scale it down."
        )
    if min(width, height) < 16:
        raise BattenError(f"{name} is too small to hold a chart: {width} × {height} pixels.")
