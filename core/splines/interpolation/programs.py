"""The table of other programs' splines that Batten reproduces, and by which ends or method."""

from typing import NamedTuple


class Program(NamedTuple):
    """A call in another program. Its `choice` is an end condition for both ends, or a method."""

    name: str
    call: str
    choice: str
    key: str = ""  # a program's usual spline has one, by which it can be chosen: "as in R"
    parameter: str = ""  # where the call makes a path, and only with this parameter

    def __str__(self) -> str:
        return f"{self.name}'s {self.call}"


PROGRAMS = (
    Program("R", "splinefun", "fmm", "r"),
    Program("SciPy", "CubicSpline", "not-a-knot", "scipy"),
    Program("MATLAB", "spline", "not-a-knot", "matlab"),
    Program("Octave", "spline", "not-a-knot", "octave"),
    Program("MATLAB", "csape", "lagrange", "csape"),
    Program("Octave", "csape", "lagrange"),
    Program("GSL", "cspline", "natural", "gsl"),
    Program("QuantLib", "CubicNaturalSpline", "natural", "quantlib"),
    Program("Commons Math", "SplineInterpolator", "natural", "apache"),
    Program("ALGLIB", "spline1dbuildcubic", "parabolic", "alglib"),
    Program("d3", "curveNatural", "natural", "d3", "uniform"),
    Program("R", "splinefun (natural)", "natural"),
    Program("R", "splinefun (periodic)", "periodic"),
    Program("GSL", "cspline_periodic", "periodic"),
    Program("SciPy", "PchipInterpolator", "pchip"),
    Program("MATLAB", "pchip", "pchip"),
    Program("Octave", "pchip", "pchip"),
    Program("SciPy", "Akima1DInterpolator", "akima"),
    Program("GSL", "akima", "akima"),
    Program("MATLAB", "makima", "makima"),
    Program("Boost", "makima", "makima"),
    Program("GSL", "steffen", "steffen"),
    Program("QuantLib", "Parabolic", "bessel"),
    Program("NumPy", "interp", "linear"),
)

USUAL = {program.key: program for program in PROGRAMS if program.key}
"""Each program's usual cubic spline."""


def programs_with(choice: str, parameter: str = "") -> list[Program]:
    """The calls that give this choice's curve: a graph, or a path with this parameter."""
    return [each for each in PROGRAMS if (each.choice, each.parameter) == (choice, parameter)]
