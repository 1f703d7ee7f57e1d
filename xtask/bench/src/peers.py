"""The Python side of the benchmarks. A timed task prints its seconds and its peak bytes.

Usage: python -c "$(cat peers.py)" TASK ARGUMENT...
Each task imports what it needs, so that the others' libraries take none of its memory.
Memory is read as Linux reports it.
"""

import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, BinaryIO

if TYPE_CHECKING:
    import polars


def memory_of(process: int, field: str) -> int:
    """In bytes. A process that has ended has none."""
    with open(f"/proc/{process}/status") as status:
        lines = [line for line in status if line.startswith(f"{field}:")]
    return int(lines[0].split()[1]) * 1024 if lines else 0


def own_peak() -> int:
    """`getrusage` would count the peak of the benchmark that started this process."""
    return memory_of(os.getpid(), "VmHWM")


def peak_of_children() -> int:
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024


def report(work: Callable[[], object], peak: Callable[[], int] = own_peak) -> None:
    started = time.perf_counter()
    answer = work()
    seconds = time.perf_counter() - started
    del answer
    print(seconds, peak())


def write_synced(target: str, write: Callable[[BinaryIO], object]) -> None:
    with open(target, "wb") as file:
        write(file)
        file.flush()
        os.fsync(file.fileno())


def has(*modules: str) -> None:
    for module in modules:
        __import__(module)


def command(*words: str) -> None:
    """Runs a command from here, so that both sides' memory is measured alike."""
    quiet = subprocess.DEVNULL
    report(
        lambda: subprocess.run(words, check=True, stdout=quiet, stderr=quiet),
        peak_of_children,
    )


def own_memory(*words: str) -> None:
    """Like `command`, with the peak of anonymous memory, which leaves out mapped files."""
    started = time.perf_counter()
    peak = 0
    with subprocess.Popen(words, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peak = max(peak, memory_of(process.pid, "RssAnon"))
            time.sleep(0.02)
    print(time.perf_counter() - started, peak)
    sys.exit(process.returncode)


def cpu_and_own_memory(*words: str) -> None:
    """Like `own_memory`, with the CPU time. A difference that `diff` finds is no failure."""
    quiet = subprocess.DEVNULL
    peak = 0
    with subprocess.Popen(words, stdout=quiet, stderr=subprocess.PIPE) as process:
        while process.poll() is None:
            peak = max(peak, memory_of(process.pid, "RssAnon"))
            time.sleep(0.002)
        _, errors = process.communicate()
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(usage.ru_utime + usage.ru_stime, peak)
    sys.exit(process.returncode not in (0, 1) or b"error:" in errors)


def squareform(source: str, target: str) -> None:
    import numpy
    from scipy.spatial import distance

    condensed = numpy.fromfile(source, dtype="<f4", offset=16)
    # Untimed, as on our side: memory that has lain free is slow at first.
    distance.squareform(condensed).tofile(target)
    report(lambda: distance.squareform(condensed))


def plain_write(source: str, target: str) -> None:
    with open(source, "rb") as file:
        content = file.read()
    report(lambda: write_synced(target, lambda file: file.write(content)))


def read_table(source: str) -> "polars.DataFrame":
    import polars

    return polars.read_csv(source, separator=separator_of(source), has_header=False)


def separator_of(path: str) -> str:
    return "," if path.endswith(".csv") else "\t"


def read_csv(source: str) -> None:
    has("polars")
    report(lambda: read_table(source))


def read_and_sort(source: str) -> None:
    def work() -> object:
        table = read_table(source)
        return table.sort(table.columns[0])

    has("polars")
    report(work)


def write_csv(source: str, target: str) -> None:
    table = read_table(source)

    def write(file: BinaryIO) -> None:
        table.write_csv(file, separator=separator_of(target), include_header=False)

    report(lambda: write_synced(target, write))


def same_tables(one: str, other: str) -> None:
    sys.exit(0 if read_table(one).equals(read_table(other)) else 1)


def same_values(table: str, array: str) -> None:
    import numpy

    sys.exit(0 if numpy.array_equal(read_table(table).to_numpy(), numpy.load(array)) else 1)


def mmread(source: str) -> None:
    import scipy.io

    report(lambda: scipy.io.mmread(source))


def reader(name: str) -> Callable[[str], Any]:
    """All that a reader imports is loaded before it is timed."""
    import numpy
    from kameris_formats import dist_reader

    import gridfiles

    readers: dict[str, Callable[[str], Any]] = {
        "read_array": gridfiles.read_array,
        "load": numpy.load,
        "kameris": dist_reader.read_matrix,
    }
    return readers[name]


def reading(name: str, source: str) -> None:
    read = reader(name)
    # Untimed: memory that has lain free is slow at first.
    read(source)
    report(lambda: read(source))


def same_reading(name: str, source: str, other_name: str, other_source: str) -> None:
    one = reader(name)(source)
    other = reader(other_name)(other_source)
    sys.exit(0 if one.shape == other.shape and (one != other).sum() == 0 else 1)


globals()[sys.argv[1]](*sys.argv[2:])
