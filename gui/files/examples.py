"""The example documents, in the groups that their menu shows."""

from pathlib import Path

from gui.state.settings import RESOURCES

FIRST = "worked-example"
"""The one that a start without a file shows."""

EXAMPLES = (
    {
        "fan": "Fan Curve Within Limits",
        "cam": "Cam with Two Dwells",
        "lecture": "End Conditions for a Lecture",
        "spectrum": "Spectrum with Bad Points",
        "outline": "Outline with Two Corners",
        "pump-chart": "Chart from a Datasheet",
    },
    {
        FIRST: "Worked Example",
        "runge": "Runge's Function",
        "sine-wrong-ends": "Sine with the Wrong Ends",
        "sine-right-ends": "Sine with the Right Ends",
    },
    {"naca-2412": "NACA 2412 Section", "track": "Closed Track"},
)
"""The first group is the tutorial's jobs, in its order."""


def example_path(name: str) -> Path:
    return RESOURCES / "examples" / f"{name}.batten"
