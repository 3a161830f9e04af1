"""Filters a long signal in chunks on Dask's distributed scheduler, with the same result as one call.

    python examples/dask_convolve.py [SCHEDULER_ADDRESS]

Without an address it starts a cluster on this machine. Every worker needs proth installed.
"""

import sys
from typing import Any

import numpy as np
from distributed import Client, LocalCluster
from numpy.typing import NDArray

import proth


def convolve_in_chunks(client: Client, signal: NDArray[Any], taps: NDArray[Any], chunk: int) -> NDArray[Any]:
    """`proth.convolve(signal, taps)`, of which each task computes `chunk` entries.

    This is the overlap-save method. A task gets its part of the signal with the `len(taps) - 1` entries before it, and
    keeps the "valid" entries. The parts need only be joined, so no sum outside proth can wrap.
    """
    overlap = len(taps) - 1
    zeros = np.zeros(overlap, dtype=signal.dtype)
    padded = np.concatenate([zeros, signal, zeros])
    starts = range(0, len(signal) + overlap, chunk)
    parts = client.scatter([padded[start : start + chunk + overlap] for start in starts], hash=False)
    shared_taps = client.scatter(taps, broadcast=True, hash=False)
    tasks = [client.submit(proth.convolve, part, shared_taps, "valid") for part in parts]
    return np.concatenate(client.gather(tasks))


def local_cluster() -> LocalCluster:
    """Two worker processes that listen on this machine alone."""
    return LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0", scheduler_port=0
    )


def compare(client: Client) -> None:
    """Filters a random signal in chunks and in one call, and exits with an error if the results differ."""
    # Dask runs a task on each core already.
    client.run(proth.set_num_threads, 1)
    random = np.random.default_rng(0)
    signal, taps = random.integers(-(2**23), 2**23, 1_000_000), random.integers(-(2**23), 2**23, 4_001)
    result = convolve_in_chunks(client, signal, taps, chunk=100_000)
    if not np.array_equal(result, proth.convolve(signal, taps)):
        sys.exit("the chunks differ from one call")
    print(f"{len(result):,} entries, equal to those of one call")


def main() -> None:
    if len(sys.argv) > 1:
        with Client(sys.argv[1]) as client:
            compare(client)
    else:
        with local_cluster() as cluster, Client(cluster) as client:
            compare(client)


if __name__ == "__main__":
    main()
