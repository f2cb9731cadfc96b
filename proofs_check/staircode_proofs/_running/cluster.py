"""Tasks on a Dask cluster, which may have no workers and may go away."""

import logging
import os
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from staircode._base.extras import require
from staircode_proofs._errors import ProofError

_WAIT = "STAIRCODE_DASK_WAIT"
_DEFAULT_WAIT = 10
_SECONDS_BETWEEN_LOOKS = 0.5


class Cluster:
    """A connection to a scheduler. Dask itself would wait for ever for a worker."""

    def __init__(self, client: Any, address: str, patience: float) -> None:
        self._client, self._address, self._patience = client, address, patience

    def threads(self) -> int:
        return sum(self._client.nthreads(callback_timeout=self._patience).values())

    def submit(self, work: Callable[[Any], Any], task: Any) -> Callable[[], Any]:
        """Start a task, and return the function that waits for its result."""
        future = self._client.submit(work, task, pure=False)

        def result() -> Any:
            last_seen = time.monotonic()
            while self._client.status == "running":
                try:
                    future.exception(timeout=_SECONDS_BETWEEN_LOOKS)
                except TimeoutError:
                    if self.threads():
                        last_seen = time.monotonic()
                    elif time.monotonic() - last_seen > self._patience:
                        raise ProofError(
                            f"the Dask cluster at {self._address} has had no workers for {self._patience:g} "
                            f"seconds; start one with `dask worker {self._address}`, or set {_WAIT} to more"
                        ) from None
                else:
                    return future.result()
            raise ConnectionError

        return result

    def is_lost(self) -> bool:
        try:
            return self._client.status != "running" or self.threads() < 0
        except Exception:
            return True


@contextmanager
def cluster(address: str) -> Iterator[Cluster]:
    distributed = require("distributed", "dask[distributed]", "A run on a cluster")
    patience = _patience()
    with _quiet("distributed.client", "distributed.batched", "distributed.core"):
        try:
            client = distributed.Client(address, set_as_default=False, timeout=patience)
        except (OSError, ValueError) as error:
            raise ProofError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        connection = Cluster(client, address, patience)
        try:
            yield connection
        except ProofError:
            raise
        except Exception as error:
            if connection.is_lost():
                raise ProofError(f"lost the Dask scheduler at {address}; start it again") from None
            if isinstance(error, distributed.KilledWorker | CancelledError):
                raise ProofError(f"the Dask cluster lost a task: {error}") from None
            raise
        finally:
            client.close()


def _patience() -> float:
    text = os.environ.get(_WAIT, str(_DEFAULT_WAIT))
    if not text.replace(".", "", 1).isdecimal() or not float(text):
        raise ProofError(f"{_WAIT} is {text!r}; give a positive number of seconds")
    return float(text)


@contextmanager
def _quiet(*names: str) -> Iterator[None]:
    """Dask logs tracebacks about the failures that we report in a line."""

    def drop(record: logging.LogRecord) -> bool:
        return False

    for name in names:
        logging.getLogger(name).addFilter(drop)
    try:
        yield
    finally:
        for name in names:
            logging.getLogger(name).removeFilter(drop)
