"""The examples in the docs run, and their links lead somewhere."""

import doctest
import re
import shlex
from importlib import import_module

import pytest

import main
from core.document.storage.loading import parse_document
from tests.shared import ROOT

PAGES = {page.name: page for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}
FOR_DEVELOPERS = {
    f"{name}.md"
    for name in ("architecture", "file-format", "fitting-methods", "methods", "performance")
}


def text_of(path):
    return path.read_text(encoding="utf-8")


def blocks(language):
    fence = re.compile(rf"^```{language}\n(.*?)^```", re.S | re.M)
    return {name: fence.findall(text_of(page)) for name, page in PAGES.items()}


COMMANDS = [
    line
    for found in blocks("sh").values()
    for line in "".join(found).splitlines()
    if line.startswith("batten ")
]
TRANSCRIPTS = {name: "\n".join(found) for name, found in blocks("python").items() if found}


@pytest.mark.parametrize("page", TRANSCRIPTS)
def test_the_python_examples_give_what_they_show(page):
    examples = doctest.DocTestParser().get_doctest(TRANSCRIPTS[page], {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted > 0) == (0, True)


def test_the_examples_in_docstrings_give_what_they_show():
    sources = [path for path in ROOT.glob("core/**/*.py") if ">>> " in text_of(path)]
    names = [".".join(path.relative_to(ROOT).with_suffix("").parts) for path in sources]
    assert names
    assert [name for name in names if doctest.testmod(import_module(name)).failed] == []


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_runs(command, tmp_path, monkeypatch, capfd, qapp):
    (tmp_path / "points.csv").write_text("x,y\n0,1\n1,3\n2,2\n4,5\n5,4.5\n")
    monkeypatch.chdir(tmp_path)
    assert main.main(shlex.split(command, comments=True)[1:]) == 0
    assert capfd.readouterr().out or len(list(tmp_path.iterdir())) == 2


def test_the_least_document_opens():
    (text,) = blocks("json")["file-format.md"]
    assert parse_document(text.encode(), "the page").solve()(1) == 5


@pytest.mark.parametrize("page", PAGES)
def test_links_and_pictures_exist(page):
    for name, heading in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", text_of(PAGES[page])):
        target = PAGES[page].parent / (name or page)
        assert target.exists(), name
        if heading:
            titles = re.findall(r"^#+ (.*)", text_of(target).lower(), re.M)
            assert heading in [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]


def test_the_readme_lists_every_page():
    listed = re.findall(r"\]\(docs/([\w-]+\.md)\)", text_of(PAGES["README.md"]))
    assert {*listed, "README.md"} == set(PAGES)


def test_a_name_in_bold_is_one_that_the_window_has():
    sources = (*ROOT.glob("gui/**/*.py"), *ROOT.glob("core/**/*.py"))
    code = "".join(text_of(path) for path in sources).replace("&", "")
    text = " ".join(text_of(page) for name, page in PAGES.items() if name not in FOR_DEVELOPERS)
    bold = re.findall(
        r"\*\*(.+?)\*\*", re.sub("`.*?`", "", " ".join(text.split()).replace("```", "`"))
    )
    names = {name for path in bold for name in path.split(" ▸ ")}
    assert len(names) > 100
    assert [name for name in names if f'"{name}' not in code] == []
