"""From a document with a cam's lift to one with its profile, and the cam's figures in words."""

import math
from typing import NamedTuple

import numpy as np

from ...errors import BattenError
from ...notices import Level, Notice, Option
from ...numerals import rounded, shortest
from ...numerics import polynomials
from ...splines.axes import Axis
from ...splines.cams import Cam
from ...splines.interpolation.rules import CORNER
from ...splines.points import Points
from ...units import LENGTH_UNITS
from ..curve import Curve
from ..geometry.path import LOOP
from ..model import Document

USUAL_PRESSURE_ANGLE = 30.0  # degrees, at most


class CamDesign(NamedTuple):
    """A cam, and the document whose active curve is its lift."""

    cam: Cam
    document: Document

    def profile(self, clockwise: bool = True) -> Document:
        """A document of the profile, with the follower on the x axis when the cam is at 0°."""
        nodes, corners = self.cam.profile()
        rounding = 1e-14 * np.abs(nodes).max()  # of the sines at quarter turns
        x, y = (np.where(np.abs(part) < rounding, 0, part) for part in (nodes.real, nodes.imag))
        points = Points(x, y if clockwise else -y)
        curve = Curve(points, LOOP, "Cam", pins=dict.fromkeys(corners.tolist(), CORNER))
        unit, cam = self.document.y_axis.unit, self.cam
        follower = (
            f"a roller of radius {self._length(cam.roller)}" if cam.roller else "a knife edge"
        )
        note = (
            f"A cam on a base circle of radius {self._length(cam.base)}, for {follower}. It turns "
            f"{'' if clockwise else 'anti'}clockwise, with the follower on the x axis at 0°. The "
            "shaft's centre is at (0, 0)."
        )
        return Document((curve,), 0, Axis("x", unit), Axis("y", unit), note=note)

    def figures(self, drawn: float | None = None) -> dict[str, str]:
        """The figures of its shape, by their names.

        The profile's cubics bend a little differently from the exact cam. Given their least
        radius as `drawn`, that stands for the exact one wherever the two are alike.
        """
        found = self.cam.figures()
        which = "radius" if found.radius <= found.hollow else "hollow"
        if drawn and math.isclose(drawn, getattr(found, which), rel_tol=0.05):
            found = found._replace(**{which: drawn})
        angle, radius = (
            rounded(math.degrees(found.pressure_angle), 3),
            self._length(found.radius, 4),
        )
        return {
            "Largest pressure angle": f"{angle}° at {self._angle(found.pressure_at)}",
            "Least radius": f"{radius} at {self._angle(found.radius_at)}",
            "Tightest hollow": self._length(found.hollow, 4) if found.hollow < np.inf else "none",
        }

    def motion(self, rpm: float) -> dict[str, str]:
        """The follower's peaks at this speed, by name. A known length is given in metres."""
        unit, turning = self.document.y_axis.unit, rpm * math.tau / 60
        scale = LENGTH_UNITS[unit].millimetres / 1000 if unit in LENGTH_UNITS else 1.0
        unit = "m" if unit in LENGTH_UNITS else unit or "units"
        speed, acceleration = self.cam.peak(1) * turning, self.cam.peak(2) * turning * turning
        return {
            "Peak speed": f"{rounded(speed * scale, 4)} {unit}/s",
            "Peak acceleration": f"{rounded(acceleration * scale, 4)} {unit}/s²",
        }

    def warning(self) -> str:
        """A sentence if the follower may jam."""
        angle = math.degrees(self.cam.figures().pressure_angle)
        return (
            f"The pressure angle reaches {angle:.3g}°, and above {USUAL_PRESSURE_ANGLE:g}° a "
            "follower may jam. A larger base radius lowers it."
        ) * (angle > USUAL_PRESSURE_ANGLE)

    def notices(self) -> list[Notice]:
        """The figures of its shape in a sentence, and any warning."""
        figures = "; ".join(f"{name.lower()} {value}" for name, value in self.figures().items())
        warnings = [Notice(text, level=Level.WARNING) for text in [self.warning()] if text]
        return [Notice(f"The cam: {figures}."), *warnings]

    def check(self) -> None:
        """Refuses a cam that cannot be made."""
        lift, cam = self.cam.lift, self.cam
        lowest = float(polynomials.bounds(lift.rows, lift.widths()).low.min())
        if cam.base + lowest <= 0:
            raise BattenError(
                f"The lift goes down to {self._length(lowest, 4)}, past the cam's centre. ",
                Notice("Make ", Option("cam_base"), f" more than {rounded(-lowest, 4)}."),
            )
        if (theta := cam.undercut_at()) is None:
            return
        cause = f"The cam is undercut at {self._angle(theta)}: "
        if (base := cam.curing_base()) is None:
            raise BattenError(
                cause, "no roller can follow the lift's corner there. Make it smooth."
            )
        raise BattenError(
            f"{cause}the lift turns too sharply there for this roller. A larger base circle cures ",
            Notice("that: use ", Option("cam_base", shortest(base)), "."),
        )

    def _length(self, length: float, digits: int = 6) -> str:
        return f"{rounded(length, digits)} {self.document.y_axis.unit}".rstrip()

    def _angle(self, theta: float) -> str:
        return f"{rounded(round(math.degrees(theta), 1))}°"


def check_lift(document: Document) -> None:
    """Refuses an active curve that is no cam's lift."""
    curve, wanted = document.curve, "A cam is made from a graph of its lift over one turn"
    if not (curve.is_graph and curve.solvable):
        raise BattenError(
            f"{wanted}, and this is {'empty' if curve.is_graph else f'a {curve.kind}'}."
        )
    if document.has_log:
        raise BattenError(f"{wanted}, on linear axes.")
    turn = math.tau if document.x_axis.unit == "rad" else 360
    if not math.isclose(span := curve.nodes.x[-1] - curve.nodes.x[0], turn, rel_tol=1e-5):
        raise BattenError(f"{wanted}: x must span {rounded(turn)}, and it spans {rounded(span)}.")
    if not curve.ends_tied:
        raise BattenError(f"{wanted}: a cubic spline with periodic ends. Make its ends periodic.")


def design_cam(document: Document, base: float, roller: float = 0.0) -> CamDesign:
    """The cam that gives the active curve as its lift. Lengths are in the lift's unit."""
    check_lift(document)
    if not 1e-50 < base < 1e50:
        raise BattenError(Option("cam_base"), f" must be a length above 0, not {rounded(base)}.")
    if not 0 <= roller < 1e50:
        raise BattenError(Option("cam_roller"), " must be a length, or 0 for a knife edge.")
    design = CamDesign(Cam(document.solve().components[0], base, roller), document)
    design.check()
    return design
