"""Holding what was read against points that are known to lie on the drawing."""

import numpy as np
from scipy.spatial import KDTree

from core.document.invariants import check_document
from core.importing.cad.importer import read_drawing

T = np.linspace(0, 1, 601)


def read(folder, name, content, within=None):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    document, notices = read_drawing(path, within)
    check_document(document)
    return document, " ".join(map(str, notices))


def polygon(*z):
    return np.interp(np.arange(500 * len(z) - 499) / 500, np.arange(len(z)), z)


def bezier(a, b, c, d):
    return a * (1 - T) ** 3 + 3 * b * T * (1 - T) ** 2 + 3 * c * T**2 * (1 - T) + d * T**3


def circle(centre, radius, start=0, stop=360):
    return centre + radius * np.exp(1j * np.radians(start + (stop - start) * T))


def drawn(document, curve=None):
    shape = document.solve(curve)
    count = len(shape.knots)
    return shape.position(np.interp(np.arange(200 * count - 199) / 200, range(count), shape.knots))


def distance(one, other):
    """Hausdorff's, between two lines that are each given by close points."""

    def evenly(line):
        along = np.append(0, np.abs(np.diff(line)).cumsum())
        return np.interp(np.union1d(along, np.linspace(0, along[-1], 3000)), along, line)

    def furthest(points, line):
        nearest = KDTree(np.c_[line.real, line.imag]).query(np.c_[points.real, points.imag], 3)[1]
        first = np.hstack([nearest, nearest - 1]).clip(0, len(line) - 2)
        step, offset = np.diff(line)[first], points[:, None] - line[first]
        along = ((offset * step.conj()).real / (np.abs(step) ** 2 + 1e-300)).clip(0, 1)
        return np.abs(offset - along * step).min(axis=1).max()

    return max(furthest(one, evenly(other)), furthest(other, evenly(one)))


def follows(document, *parts, curve=None, size=None):
    """Within 0.05% of the size of the drawing, which is by default these parts alone."""
    true = np.concatenate(parts)
    size = size or max(np.ptp(true.real), np.ptp(true.imag))
    return distance(drawn(document, curve), true) <= 5e-4 * size


def corners(curve):
    at = [i for i, pin in curve.pins.items() if pin.is_corner]
    return {complex(round(curve.nodes.x[i], 6), round(curve.nodes.y[i], 6)) for i in at}
