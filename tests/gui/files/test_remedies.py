"""The buttons that apply what a notice proposes."""

from PySide6.QtWidgets import QApplication

from tests.documents import nodes_of
from tests.gui.user import wait_until

SHUFFLED = "0,1\n2,2\n1,3\n4,5\n"
GROUPED = "series,x,y\na,0,1\na,1,3\na,2,2\nb,0.5,5\nb,1.5,4\nb,2.5,7\n"


def status():
    dialog = QApplication.activeModalWidget()
    return dialog.status if dialog else ""


def test_a_button_reads_the_opened_table_again_as_its_notice_proposes(user, tmp_path):
    (tmp_path / "t.csv").write_text(SHUFFLED)
    user.window.files.open_path(tmp_path / "t.csv")
    assert user.message == "x is out of order, so the points were sorted."
    user.push("Read as Open Path")
    assert (user.editor.curve.kind, nodes_of(user.editor.document)[0]) == ("path", [0, 2, 1, 4])


def test_a_button_pastes_the_table_again_in_place_of_the_first_reading(user):
    QApplication.clipboard().setText(SHUFFLED)
    user.keys("Ctrl+V")
    user.push("Read as Open Path")
    assert [curve.kind for curve in user.editor.document.curves] == ["graph", "path"]


def test_a_button_in_the_import_dialog_answers_its_question(user, tmp_path):
    (tmp_path / "t.csv").write_text("day,y\n01/02/2024,1\n02/03/2024,3\n03/04/2024,2\n")
    user.window.files.open_path(tmp_path / "t.csv")
    wait_until(lambda: "dates in the order month, day, year" in status())
    user.push("Month, Day, Year")
    wait_until(lambda: "3 points" in status())
    assert user.find("Dates").currentText() == "Month, day, year"


def test_a_button_in_the_import_dialog_joins_named_curves(user, tmp_path):
    (tmp_path / "t.csv").write_text(GROUPED)
    user.window.files.import_table(tmp_path / "t.csv")
    wait_until(lambda: "1 more curve" in status())
    user.push("Join the Curves")
    wait_until(lambda: "of 6 points." in status())


def test_a_users_text_that_looks_like_a_flag_is_shown_as_it_is(user, tmp_path):
    (tmp_path / "a --x b.csv").write_text("x,y\n0,1\n1,a --x b\n2,2\n3,5\n")
    user.window.files.open_path(tmp_path / "a --x b.csv")
    assert "“1,a --x b”" in user.message
