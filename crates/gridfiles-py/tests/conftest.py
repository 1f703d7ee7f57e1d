import os

import pytest


@pytest.fixture(autouse=True)
def in_own_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    """The `gridfiles` command, which the package must agree with."""
    if "GRIDFILES_COMMAND" not in os.environ:
        pytest.skip("GRIDFILES_COMMAND does not name the command")
    return os.environ["GRIDFILES_COMMAND"]
