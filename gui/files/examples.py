"""The example documents, in the groups that their menu shows."""

from pathlib import Path

from gui.state.settings import RESOURCES

FIRST = "worked-example"
"""The one that a start without a file shows."""

EXAMPLES = (
    {
        FIRST: "Worked Example",
        "runge": "Runge's Function",
        "sine-wrong-ends": "Sine with the Wrong Ends",
        "sine-right-ends": "Sine with the Right Ends",
    },
    {
        "cam": "Cam with Two Dwells",
        "fan": "Fan Curve Within Limits",
        "naca-2412": "NACA 2412 Section",
        "track": "Closed Track",
    },
    {"noisy-peak": "Fit to Noisy Data", "pump-chart": "Chart from a Datasheet"},
)


def example_path(name: str) -> Path:
    return RESOURCES / "examples" / f"{name}.batten"
