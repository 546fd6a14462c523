import pytest


def test_a_drawing_opens_at_one_scale_and_says_what_was_left_out(start, tmp_path):
    (tmp_path / "plate.svg").write_text(
        '<svg width="9cm" height="9cm" viewBox="0 0 9 9"><rect width="4" height="3"/><text/></svg>'
    )
    user = start(tmp_path / "plate.svg")
    assert user.message == "Left out of plate.svg: 1 text."
    assert abs(user.window.spline.area()) == pytest.approx(12)
    assert user.editor.display.equal_scale


def test_illustrators_scale_is_offered(start, tmp_path):
    (tmp_path / "plate.svg").write_text(
        '<!-- Generator: Adobe Illustrator 27 --><svg><rect width="72" height="144"/></svg>'
    )
    user = start(tmp_path / "plate.svg")
    assert "Adobe Illustrator made it" in user.message
    user.push("Use 72 Pixels per Inch")
    assert abs(user.window.spline.area()) == pytest.approx(2 * 25.4**2)
