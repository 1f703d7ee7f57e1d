"""The command that the package installs, beside the one that cargo builds."""

import os
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from support import TESTDATA

INSTALLED = str(Path(sysconfig.get_path("scripts"), "gridfiles"))


@pytest.mark.parametrize(
    "line, status",
    [
        ("--help", 0),
        ("convert -h", 0),
        ("convert rawarray/volume.ra - --to npy", 0),
        ("cat mapfile/town-nv.map", 0),
        ("info absent.ra", 1),
        ("diff mmg/uint8.mm-dist exchange/grid.csv", 1),
        ("convert --no-such-option", 2),
    ],
)
def test_both_commands_give_the_same(command, line, status):
    def run(*program):
        done = subprocess.run([*program, *line.split()], cwd=TESTDATA, capture_output=True)
        return done.returncode, done.stdout, done.stderr

    assert run(command)[0] == status
    assert run(INSTALLED) == run(sys.executable, "-m", "gridfiles") == run(command)


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal")
@pytest.mark.parametrize("words", [["convert", "pipe", "out.ra"], ["info", "pipe"]])
def test_ctrl_c_ends_it_at_once_and_leaves_nothing(words):
    os.mkfifo("pipe")
    # Opening the pipe returns once the command has opened its end.
    with (
        subprocess.Popen([INSTALLED, *words], stderr=subprocess.PIPE) as process,
        open("pipe", "w"),
    ):
        process.send_signal(signal.SIGINT)
        assert process.wait(10) == -signal.SIGINT
        assert process.stderr.read() == b""
    assert os.listdir() == ["pipe"]
