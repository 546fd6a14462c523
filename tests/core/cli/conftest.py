import csv
import io
from typing import NamedTuple

import numpy as np
import pytest

from main import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        assert self.status == 0, self.err
        return list(csv.reader(io.StringIO(self.out)))

    @property
    def columns(self):
        return np.array(self.rows[1:], float).T


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, with a few tables in it."""
    monkeypatch.chdir(tmp_path)
    tables = {
        "points.csv": "x,y\n1,5\n2,6\n3,6.5\n4,5.5\n5,5.5\n6,7\n",
        "wave.csv": "0,2\n1,5\n3,2\n",
        "two.csv": "x,first\n0,1\n1,2\n2,4\n\nx,second\n0,5\n1,3\n2,2\n",
        "wide.csv": "t,a,b\n1,2,30\n2,4,20\n3,5,10\n",
        "repeat.csv": "0,1\n2,3\n2,4\n5,0\n",
        "shuffled.csv": "2,2\n0,1\n4,5\n1,3\n",
        "dates.csv": "day,price\n2024-01-01,1\n2024-01-03,4\n2024-01-05,2\n",
    }
    for name, text in tables.items():
        (tmp_path / name).write_text(text)
    return tmp_path


@pytest.fixture
def batten(folder, capsys):
    """Runs a command line in this process."""
    return lambda line: Outcome(main(line.split()), *capsys.readouterr())
