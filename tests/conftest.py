import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import json
from typing import NamedTuple

import pytest
from support import reference_case

from bondline import dump_case
from comparisons.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs the command line in a folder that holds only beam.toml, the CFRP beam."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "beam.toml").write_text(dump_case(reference_case()))

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Run(status, *capsys.readouterr())

    return run
