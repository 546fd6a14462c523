"""The settings of a graph's geometry and of a path's, and the limits that each kind takes."""

import json

from core.document.editing.edits import change_geometry, set_kind
from core.document.storage.loading import parse_document
from core.document.storage.saving import document_chunks
from core.splines.limits.limit import Limit
from tests.documents import curve_of, document_of


def saved(document):
    return b"".join(document_chunks(document))


def test_a_graphs_settings_survive_being_saved_as_a_loop():
    graph = document_of(
        outside="linear", function="sin(x)", limits={"y_max": 9.0}, keep_limits=True
    )
    loop = parse_document(saved(set_kind(graph, "loop")), "loop")
    assert not loop.curve.is_constrained
    assert saved(set_kind(loop, "graph")) == saved(graph)


def test_the_parameter_survives_closing_but_a_converted_graph_starts_with_chords():
    path = change_geometry(document_of(kind="path"), parameter="uniform")
    assert set_kind(path, "loop").curve.geometry.parameter == "uniform"
    graph = set_kind(path, "graph")
    assert json.loads(saved(graph))["curves"][0]["parameter"] == "uniform"
    assert set_kind(graph, "path").curve.geometry.parameter == "chord"


def test_only_the_radius_applies_to_a_path_and_solving_does_not_keep_it():
    curve = curve_of(kind="path", limits={"rising": 0, "radius": 2}, keep_limits=True)
    assert (curve.applicable_limits, curve.kept_limits) == ((Limit("radius", 2),), ())


def test_a_limit_replaces_only_the_one_of_its_key_on_the_same_stretch():
    part = Limit("y_max", 3, (0, 1))
    curve = curve_of(limits={"y_max": 9, "rising": 0}).with_limits(part, Limit("y_max", 5))
    assert curve.limits == (Limit("y_max", 5), Limit("rising"), part)
