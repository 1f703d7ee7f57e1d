"""The Python side of the distance rows. Prints the work's seconds and its peak bytes."""

import os
import resource
import subprocess
import sys
import time


def main(task: str, source: str, target: str, gridfiles: str) -> None:
    if task == "gridfiles":
        # Run from here, before NumPy is loaded, so that both sides' memory is measured alike.
        started = time.perf_counter()
        subprocess.run([gridfiles, "convert", source, target], check=True)
        return report(started, resource.RUSAGE_CHILDREN)

    import kameris_formats
    import numpy as np
    from scipy.spatial.distance import squareform

    if task == "scipy":
        condensed = np.fromfile(source, dtype="<f4", offset=16)
        # Untimed, as on our side: memory that has lain free is slow at first.
        squareform(condensed)
        started = time.perf_counter()
        square = squareform(condensed)
        report(started, resource.RUSAGE_SELF)
        square.tofile(target)
    elif task == "kameris":
        started = time.perf_counter()
        with open(target, "wb") as file:
            np.save(file, kameris_formats.dist_reader.read_matrix(source))
            file.flush()
            os.fsync(file.fileno())
        report(started, resource.RUSAGE_SELF)
    elif task == "compare":
        sys.exit(0 if np.array_equal(np.load(source), np.load(target)) else 1)


def report(started: float, who: int) -> None:
    unit = 1 if sys.platform == "darwin" else 1024
    print(time.perf_counter() - started, resource.getrusage(who).ru_maxrss * unit)


main(*sys.argv[1:])
