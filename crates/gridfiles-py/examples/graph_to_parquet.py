"""An MGS graph as a directory of Parquet files, for DuckDB or Spark.

Usage: python graph_to_parquet.py web.mgz edges [--parts N]
Then:  duckdb -c "SELECT target, count(*) AS n FROM 'edges/*.parquet' GROUP BY 1 ORDER BY n DESC"
"""

import argparse

from distributed import Client

import gridfiles.dask


def main() -> None:
    parser = argparse.ArgumentParser(description="Write a graph's edges as Parquet.")
    parser.add_argument("graph", help="an .mgz or .mgs file")
    parser.add_argument("directory", help="where to put a file for each part")
    parser.add_argument("--parts", type=int, help="by default one for each four million edges")
    args = parser.parse_args()

    # For a cluster of several machines, give `Client` its scheduler's address instead.
    with Client(dashboard_address=None):
        edges = gridfiles.dask.read_edges(args.graph, npartitions=args.parts)
        edges.to_parquet(args.directory, write_index=False)


if __name__ == "__main__":
    main()
