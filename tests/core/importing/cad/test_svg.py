import gzip

import numpy as np
import pytest

from core.errors import BattenError
from core.importing.cad import contour
from core.importing.loading import load
from core.importing.shaping import Request
from tests.core.importing.cad.shapes import bezier, circle, corners, follows, polygon, read

MM = 'width="100mm" height="100mm" viewBox="0 0 100 100"'
LINE = '<path d="M10 20 L30 20 L30 50"/>'


@pytest.fixture
def svg(tmp_path):
    def opened(body, page=MM, head=""):
        spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
        return read(tmp_path, "part.svg", f"{head}<svg {spaces} {page}>{body}</svg>")

    return opened


def nodes(document):
    return document.curve.nodes.x + 1j * document.curve.nodes.y


def upright(z):
    return np.conj(z) + 100j


def test_an_outline_is_a_loop_with_few_nodes_its_corners_and_y_upwards(svg):
    document, notices = svg('<path id="leaf" d="M10 60 C30 10 70 20 90 50 C60 80 40 70 10 60z"/>')
    top, under = bezier(10 + 40j, 30 + 90j, 70 + 80j, 90 + 50j), (90 + 50j, 60 + 20j, 40 + 30j)
    assert follows(document, top, bezier(*under, 10 + 40j))
    assert (document.curve.kind, document.curve.name, notices) == ("loop", "leaf", "")
    assert corners(document.curve) == {10 + 40j, 90 + 50j}
    assert len(document.curve.nodes) <= 14


@pytest.mark.parametrize(
    ("page", "unit", "first", "step"),
    [
        ('width="50mm" height="50mm" viewBox="0 0 100 100"', "mm", 5 + 40j, 10),
        ('width="4in" height="4in" viewBox="0 0 100 100"', "in", 0.4 + 3.2j, 0.8),
        ('width="72pt" viewBox="10 20 100 50"', "mm", 12.7j, 5.08),
        ('width="96" height="96"', "mm", (10 + 76j) * 25.4 / 96, 20 * 25.4 / 96),
        ('width="100%" viewBox="0 0 96 96"', "mm", (10 + 76j) * 25.4 / 96, 20 * 25.4 / 96),
        ('width="20cm" height="10cm" viewBox="0 0 100 100"', "cm", 6 + 8j, 2),
        (
            'width="2cm" height="1cm" viewBox="0 0 100 100" preserveAspectRatio="none"',
            "cm",
            0.2 + 0.8j,
            0.4,
        ),
    ],
)
def test_the_page_gives_the_true_size(svg, page, unit, first, step):
    document, notices = svg(LINE, page)
    assert document.x_axis.unit == document.y_axis.unit == unit
    assert nodes(document)[:2] == pytest.approx([first, first + step])
    assert ("96 per inch" in notices) == ("96" in page)


@pytest.mark.parametrize(
    ("attribute", "moved"),
    [
        ('transform="translate(5)scale(2,-1)"', lambda z: 5 + 2 * z.real - 1j * z.imag),
        ('transform="rotate(90, 10 20)"', lambda z: (z - 10 - 20j) * 1j + 10 + 20j),
        ('transform="skewX(45)"', lambda z: z + z.imag),
        ('transform="matrix(0 1 1 0 3 4)"', lambda z: 1j * z.conj() + 3 + 4j),
        ('style="transform: rotate(.5turn); transform-origin: center"', lambda z: 100 + 100j - z),
    ],
)
def test_transforms_apply_from_the_inside_out(svg, attribute, moved):
    document, _ = svg(f'<g transform="translate(1 2)"><g {attribute}>{LINE}</g></g>')
    given = np.array([10 + 20j, 30 + 20j, 30 + 50j])
    assert nodes(document) == pytest.approx(upright(moved(given) + 1 + 2j))


@pytest.mark.parametrize(
    ("shape", "parts", "most"),
    [
        ('<circle cx="50" cy="40" r="30"/>', [circle(50 + 40j, 30)], 9),
        ('<ellipse rx="40" ry="10"/>', [40 * circle(0, 1).real + 10j * circle(0, 1).imag], 18),
        ('<polygon points="0,0 9,0 9-5"/>', [polygon(0, 9, 9 - 5j, 0)], 3),
        ('<rect x="10%" width="30" height="5"/>', [polygon(10, 40, 40 + 5j, 10 + 5j, 10)], 4),
        ('<path d="M20 0a20 20 0 10-20 20"/>', [circle(0, 20, 0, -270)], 9),
        ('<path d="M0 0A1 1 0 0 1 40 0"/>', [circle(20, 20, 180, 360)], 6),
        (
            '<path d="M0 0Q15 30 30 0t30 0"/>',
            [bezier(0, 10 + 20j, 20 + 20j, 30), bezier(30, 40 - 20j, 50 - 20j, 60)],
            14,
        ),
    ],
)
def test_each_kind_of_shape(svg, shape, parts, most):
    document, _ = svg(shape)
    assert follows(document, *map(upright, parts))
    assert len(document.curve.nodes) <= most
    assert document.curve.closed == ("path" not in shape)


def test_a_rounded_rectangle_has_eight_nodes_and_dead_straight_sides(svg):
    document, _ = svg('<rect width="80" height="40" rx="10"/>')
    shape = document.solve()
    assert len(document.curve.nodes) == 8 and not corners(document.curve)
    middles = (shape.knots[:-1] + shape.knots[1:]) / 2
    assert np.sort(np.abs(shape.curvature(middles))) == pytest.approx([0] * 4 + [0.1] * 4, abs=1e-3)
    assert abs(shape.area()) == pytest.approx(3200 - (4 - np.pi) * 100, rel=1e-4)


def test_uses_and_symbols_are_placed_and_definitions_are_not_drawn(svg):
    document, _ = svg(
        '<defs><path id="a" d="M0 0h10v10"/></defs><symbol id="s" viewBox="0 0 10 10">'
        '<use xlink:href="#a"/></symbol><use href="#s" x="20" y="30" width="40" height="40"/>'
    )
    assert len(document.curves) == 1
    assert nodes(document) == pytest.approx([20 + 70j, 60 + 70j, 60 + 30j])


def test_what_is_left_out_is_counted(svg):
    document, notices = svg(
        f'<style>g.off {{display: none}}</style>{LINE}<text>a</text><text>b</text><g class="off">'
        f'{LINE}</g><image href="x.png"/><path d="M0 0L5"/><rect width="9" height="9" fill="none"/>'
        '<g id="loop"><use href="#loop"/></g>'
    )
    assert len(document.curves) == 1
    assert notices == (
        "Left out of part.svg: 2 texts, 1 hidden element, 1 picture, 1 faulty shape, "
        "1 broken link, 1 invisible shape."
    )


def test_unpainted_shapes_open_if_there_are_no_others(svg):
    assert svg('<circle r="5" fill="none"/>')[0].curve.closed


def test_no_other_file_is_opened(svg, tmp_path):
    other = tmp_path / "other.svg"
    other.write_text('<path xmlns="http://www.w3.org/2000/svg" id="a" d="M0 0h5"/>')
    document, notices = svg(f'{LINE}<use href="{other.as_uri()}#a"/>')
    assert len(document.curves) == 1 and "1 linked file" in notices
    with pytest.raises(BattenError, match="never opens"):
        svg("&more;", head=f'<!DOCTYPE svg [<!ENTITY more SYSTEM "{other.as_uri()}">]>')


def test_entities_as_illustrator_writes_them_and_packed_files_are_read(svg, tmp_path):
    head = '<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [<!ENTITY st "fill:red">]>'
    assert svg('<circle r="4" style="&st;"/>', head=head)[0].curve.closed
    packed = gzip.compress(f"<svg {MM}>{LINE}</svg>".encode())
    assert nodes(read(tmp_path, "a.svgz", packed)[0])[0] == pytest.approx(10 + 80j)


def test_uses_that_multiply_stop_at_the_limit(svg, monkeypatch):
    monkeypatch.setattr(contour, "MAX_ELEMENTS", 300)
    groups = "".join(f'<g id="g{i + 1}">' + f'<use href="#g{i}"/>' * 9 + "</g>" for i in range(9))
    with pytest.raises(BattenError, match="limit of 300 elements"):
        svg(f'<g id="g0"/>{groups}')


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("<svg><path", "cannot be read as SVG: .*line 1"),
        ("<html/>", "not an SVG"),
        ("<svg><text>Hi</text></svg>", "only 1 text. Turn text into outlines"),
        ('<svg><path d="M1 1z"/></svg>', "no lines or shapes"),
    ],
)
def test_a_file_with_nothing_to_open_is_refused(tmp_path, content, message):
    with pytest.raises(BattenError, match=message):
        read(tmp_path, "a.svg", content)


@pytest.mark.parametrize(
    ("style", "moved"),
    [
        (
            "transform-origin: center; transform: rotate(90deg)",
            lambda z: (z - 20 - 35j) * 1j + 20 + 35j,
        ),
        ("transform: scale(2)", lambda z: 2 * z - 10 - 20j),
        ("transform-origin: right bottom; transform: scale(-1)", lambda z: 60 + 100j - z),
        ("transform: translate(50%, -10%)", lambda z: z + 10 - 3j),
    ],
)
@pytest.mark.parametrize("form", ['<path d="M10 20H30V50" {}/>', f"<g {{}}>{LINE}</g>"])
def test_a_fill_box_puts_the_origin_in_the_shapes_own_box(svg, form, style, moved):
    document, _ = svg(form.format(f'style="transform-box: fill-box; {style}"'))
    assert nodes(document) == pytest.approx(
        upright(moved(np.array([10 + 20j, 30 + 20j, 30 + 50j])))
    )


@pytest.mark.parametrize(
    "arc", ["L50.00000000000001 10A20 20 0 0 0 50 10", "A1e10 1e10 0 0 0 50 10"]
)
def test_an_arc_that_does_not_turn_is_no_circle(svg, arc):
    assert nodes(svg(f'<path d="M10 10{arc}V40"/>')[0]) == pytest.approx(
        [10 + 90j, 50 + 90j, 50 + 60j]
    )


def test_a_path_is_kept_as_far_as_its_fault_with_a_notice(svg):
    document, notices = svg('<path d="M10 20H30V50 L7 oops"/>')
    assert nodes(document) == pytest.approx([10 + 80j, 30 + 80j, 30 + 50j])
    assert "1 faulty path ending" in notices


@pytest.mark.parametrize("look", ['opacity="0"', 'fill="transparent"', 'style="display:NONE"'])
def test_what_cannot_be_seen_is_left_out(svg, look):
    document, notices = svg(f'{LINE}<circle r="5" {look}/>')
    assert len(document.curves) == 1 and "Left out" in notices


@pytest.mark.parametrize("encoding", ["Shift_JIS", "EUC-JP", "GB2312", "UTF-16"])
def test_the_declared_encoding_is_used(tmp_path, encoding):
    text = f'<?xml version="1.0" encoding="{encoding}"?><svg><circle id="山形" r="5"/></svg>'
    assert read(tmp_path, "a.svg", text.encode(encoding))[0].curve.name == "山形"


@pytest.mark.parametrize(
    ("sign", "program", "pixels"),
    [
        ("<!-- Generator: Adobe Illustrator 24.0 -->", "Illustrator", 80 / 25.4 * 72),
        ("<title>OpenSCAD Model</title>", "OpenSCAD", 80),
    ],
)
def test_a_programs_own_pixel_is_named_and_offered(tmp_path, sign, program, pixels):
    path = tmp_path / "a.svg"
    path.write_text(f'<svg width="300" height="300">{sign}<path d="M0 0h{pixels}v9"/></svg>')
    (notice,) = load(path).notices
    assert program in str(notice)
    again = load(path, Request(pixels_per_inch=float(notice.options[0].value)))
    assert np.ptp(again.document.curve.nodes.x) == pytest.approx(80)


@pytest.mark.parametrize(
    "body",
    [
        '<circle r="1"/>' * 13,
        f'<path d="M0 0{"l1-2 3 .5" * 160}"/>',
        f'<polygon points="{"1,2 " * 320}"/>',
    ],
    ids=["circles", "path", "polygon"],
)
def test_too_many_pieces_are_refused_before_any_is_built(svg, monkeypatch, body):
    monkeypatch.setattr(contour, "MAX_PIECES", 200)
    monkeypatch.delattr(contour.Contents, "add")
    with pytest.raises(BattenError, match="limit of 200 lines"):
        svg(body)
