"""Evaluating trial files on a Dask cluster, whose workers see the same folders."""

import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from speller.analysis.evaluate import Evaluation, Result
from speller.errors import InputError, RunError
from speller.storage.extras import extra

CONNECT_SECONDS = 10


def on_cluster(
    evaluation: Evaluation, paths: Sequence[Path], address: str, tell: Callable[[str], None]
) -> Iterator[tuple[int, Result]]:
    """Evaluate files on the Dask scheduler at `address`.

    Yields each file's number and its result, as they finish. `tell` takes notices.
    """
    distributed = extra("distributed", "dask")
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address} ({str(error).splitlines()[0]}). "
            "Give the address that `dask scheduler` prints."
        ) from None
    # A worker has a working folder of its own.
    remote = replace(evaluation, train=evaluation.train and evaluation.train.absolute())
    with client:
        if not client.nthreads():
            tell(f"{address} has no workers yet. The files wait for one.")
        tasks = [client.submit(remote.attempt, path.absolute(), pure=False) for path in paths]
        numbers = {task: number for number, task in enumerate(tasks)}
        for task in distributed.as_completed(tasks, loop=client.loop):
            path = paths[numbers[task]]
            try:
                result = task.result()
            except Exception as error:  # The worker died of it, or has no Speller.
                result = RunError(f"{path}: the cluster failed on it ({error!r:.300}).")
            yield (
                numbers[task],
                result | {"file": str(path)} if isinstance(result, dict) else result,
            )
