"""All pairwise distances between genomes, from their k-mer counts, in bounded memory.

Usage: python pairwise_distances.py counts.mm-repr distances.mm-dist [--workers N] [--memory 1GB]
"""

import argparse
from typing import Any

import dask.array
import numpy as np
from distributed import Client
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

import gridfiles.dask


def manhattan(some: NDArray[Any], others: NDArray[Any]) -> NDArray[np.float32]:
    """One tile of the square."""
    return cdist(some, others, "cityblock").astype(np.float32)


def main() -> None:
    parser = argparse.ArgumentParser(description="Manhattan distances between k-mer counts.")
    parser.add_argument("counts", help="an .mm-repr with a matrix for each genome")
    parser.add_argument("distances", help="the .mm-dist to write")
    parser.add_argument("--tile", type=int, default=2048, help="the genomes in a chunk")
    parser.add_argument("--workers", type=int, help="the processes to start; by default one a core")
    parser.add_argument("--memory", default="auto", help="each worker's limit, such as 1GB")
    args = parser.parse_args()

    # For a cluster of several machines, give `Client` its scheduler's address instead.
    with Client(
        n_workers=args.workers,
        threads_per_worker=1,
        memory_limit=args.memory,
        dashboard_address=None,
    ):
        matrices = gridfiles.dask.read_array(args.counts, chunks=args.tile)
        counts = matrices.reshape(len(matrices), -1)
        square = dask.array.blockwise(
            manhattan, "ij", counts, "ik", counts, "jk", concatenate=True, dtype=np.float32
        )
        gridfiles.dask.write_array(args.distances, square)


if __name__ == "__main__":
    main()
