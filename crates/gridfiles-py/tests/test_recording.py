"""Appenders, readers and replacers share one file, and some are killed, fork or fill the disk."""

import contextlib
import os
import random
import signal
import sys
import time
import traceback

import numpy as np
import pytest

import gridfiles

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="the test forks"),
    pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning"),
]

ROUNDS = 25
LENGTH = 9000
# The number in a replacer's only frame. An appender's are above it, and none is 0, as a hole is.
REPLACED = 1


def frame(number):
    return np.full(LENGTH, number, "uint32")


def numbers_in(values, path):
    """The number in each frame. Each frame must be whole."""
    frames = values.T if path.suffix == ".ra" else values[:, 0]
    assert (frames == frames[:, :1]).all() and frames.all()
    return frames[:, 0].tolist()


def start(work, *arguments):
    """Runs `work` in a child, and returns its id."""
    if child := os.fork():
        return child
    try:
        work(*arguments)
    except BaseException:
        traceback.print_exc()
        os._exit(1)
    os._exit(0)


def status_of(child):
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def misuse(writer):
    with pytest.raises(OSError, match="another process"):
        writer.append(frame(0))
    with pytest.raises(OSError, match="another process"):
        writer.close()


def append(path, options, first, seed, log):
    """Logs the number of each frame once it has been accepted."""
    import resource

    chance = random.Random(seed)
    if chance.random() < 0.25:
        room = (path.stat().st_size if path.exists() else 0) + chance.randrange(500_000)
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
    time.sleep(chance.random() / 100)
    # Another writer has the file, or the disk is full.
    with contextlib.suppress(OSError), gridfiles.array_writer(path, True, **options) as writer:
        for number in range(first, first + chance.randrange(1, 30)):
            writer.append(frame(number))
            os.write(log, b"%d " % number)
            action = chance.random()
            if action < 0.15:
                writer.flush()
            elif action < 0.2:
                assert status_of(start(misuse, writer)) == 0
        assert numbers_in(gridfiles.read_array(path), path)[-1] == number


def replace(path, options, delay):
    time.sleep(delay)
    values = frame(REPLACED).reshape((-1, 1) if path.suffix == ".ra" else (1, 1, -1))
    with contextlib.suppress(BlockingIOError):
        gridfiles.write_array(path, values, **options)


def watch(path, metadata):
    while True:
        with contextlib.suppress(FileNotFoundError):
            numbers_in(gridfiles.read_array(path), path)
            with gridfiles.open_array(path) as array:
                assert array.metadata == metadata
                assert numbers_in(array[...], path) == numbers_in(array[...], path)


def play_round(path, options, first, chance):
    """Returns the numbers that each appender had accepted."""
    logs = [os.pipe() for _ in range(chance.randrange(1, 4))]
    appenders = [
        start(append, path, options, first + 100 * index, chance.random(), log)
        for index, (_, log) in enumerate(logs)
    ]
    replacers = [
        start(replace, path, options, chance.random() / 50) for _ in range(chance.random() < 0.3)
    ]
    if chance.random() < 0.5:
        time.sleep(chance.random() / 50)
        os.kill(chance.choice(appenders), signal.SIGKILL)
    assert {status_of(child) for child in appenders + replacers} <= {0, -signal.SIGKILL}
    accepted = []
    for reading, writing in logs:
        os.close(writing)
        # The read ends when any child of a killed appender has ended too.
        with open(reading) as log:
            accepted.append([int(word) for word in log.read().split()])
    return accepted


@pytest.mark.parametrize("seed", range(int(os.environ.get("GRIDFILES_SEEDS", "2"))))
@pytest.mark.parametrize(
    ("name", "metadata"),
    [("a.ra", b""), ("a.ra", b"TE=30ms"), ("a.ra", b"long " * 30_000), ("a.mm-repr", b"")],
    ids=["ra", "metadata", "long metadata", "mm-repr"],
)
def test_no_accepted_frame_is_lost_and_no_reader_sees_a_wrong_byte(tmp_path, name, metadata, seed):
    chance = random.Random(seed)
    path = tmp_path / name
    options = {"metadata": metadata} if metadata else {}
    reader = start(watch, path, metadata)
    before = []
    try:
        for number in range(1, ROUNDS + 1):
            accepted = play_round(path, options, 1000 * number, chance)
            if not path.exists():
                assert not any(accepted)
                continue
            found = numbers_in(gridfiles.read_array(path), path)
            assert gridfiles.open_array(path).metadata == metadata
            may_be_replaced = found[:1] == [REPLACED] and all(
                later >= 1000 * number for later in found[1:]
            )
            assert found[: len(before)] == before or may_be_replaced
            for numbers in accepted:
                kept = [kept for kept in found if kept in numbers]
                assert kept == numbers or (may_be_replaced and not kept)
            before = found
    finally:
        os.kill(reader, signal.SIGKILL)
    assert status_of(reader) == -signal.SIGKILL
    assert before
    assert os.listdir(tmp_path) == [name]
