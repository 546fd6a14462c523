"""What an export says of the limits that its curves break."""

from dataclasses import replace

import numpy as np

from ..analysis.limit_words import sentence
from ..analysis.scene import Scene, outside_breach
from ..analysis.terms import with_unit
from ..document.curve import Curve
from ..document.model import Document
from ..errors import quoted
from ..notices import Level, Notice, Option
from ..numerals import digits_apart
from .formats import FORMATS
from .options import ExportOptions


def broken_limits(document: Document, suffix: str, options: ExportOptions) -> list[Notice]:
    """A warning for each broken limit. Beyond the nodes, only if the file gives values there."""
    chosen, notices = FORMATS[suffix], []
    several = chosen.every_curve or options.all_curves
    curves = [c for c in document.curves if c.visible] if several else [document.curve]
    for curve in (each for each in curves if each.limits and each.solvable):
        held = options.precision == "integer"  # such a table stays at its end values
        level = curve.geometry.resumed(replace(curve.graph, outside="constant"))
        scene = Scene(document.alone(replace(curve, geometry=level) if held else curve))
        axis, checks = scene.document.parameter_axis, scene.limit_checks()
        subject = f"The curve {quoted(curve.name)}" if len(curves) > 1 else "The curve"
        for check in checks:
            kept, worst, at = check.verdict()
            if not kept:
                place = f"{curve.shape_type.variable} = {axis.with_unit(axis.true(at), 4)}"
                kind, digits = check.limit.kind, digits_apart(worst, check.bound, 4)
                reached = with_unit(worst, scene.document, kind.derivative, digits)
                how = f"It reaches {reached}" if kind.valued else "It is worst"
                limit = sentence(check.limit, scene.document)
                text = f"{subject} breaks its limit “{limit}”. {how} at {place}."
                notices.append(Notice(text, level=Level.WARNING))
        at = axis.splined(np.array(options.at or _reach(curves, options)))[:, None]
        stretches = np.vstack([np.empty((0, 2)), *(check.outside() for check in checks)])
        sampled = ((stretches[:, 0] < at) & (at < stretches[:, 1])).any()
        if (chosen.extrapolates or sampled) and (breach := outside_breach(scene)):
            way = None if held else breach.mended_by
            advice = Notice(" To prevent that, use ", Option("outside", way), ".") if way else ""
            whose = f"{quoted(curve.name)}: " * (len(curves) > 1)
            advice = advice if curve is document.curve else ""  # a remedy changes the active curve
            notices.append(Notice(whose, breach.text, advice, level=Level.WARNING))
    return notices


def _reach(curves: list[Curve], options: ExportOptions) -> list[float]:
    """The first and last x of each graph, if a table samples them all side by side."""
    if not (options.all_curves and options.table == "samples"):
        return []
    return [x for c in curves if c.is_graph and c.solvable for x in c.nodes.x[[0, -1]]]
