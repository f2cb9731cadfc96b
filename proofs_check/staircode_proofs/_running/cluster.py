"""Tasks on a Dask cluster, which may have no workers and may go away."""

import logging
import os
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any, TypeVar

from staircode._base.extras import require
from staircode._base.guard import say
from staircode_proofs._errors import ProofError

Result = TypeVar("Result")

_WAIT = "STAIRCODE_DASK_WAIT"
_DEFAULT_WAIT = 10
_WAITS_FOR_A_REPLY = 30
"""A scheduler that keeps the connection open is busy, not lost. It gets this many times the wait."""
_SECONDS_BETWEEN_LOOKS = 0.5


class Cluster:
    """A connection to a scheduler. Dask itself would wait for ever for a worker."""

    def __init__(self, client: Any, address: str, patience: float) -> None:
        self._client, self._address, self._patience = client, address, patience
        self._stream = client.scheduler_comm
        self._has_warned = False

    def threads(self) -> int:
        reply = self._patiently(lambda: self._client.nthreads(callback_timeout=self._patience))
        return int(sum(reply.values()))

    def submit(self, work: Callable[[Any], Any], task: Any) -> Callable[[], Any]:
        """Start a task, and return the function that waits for its result."""
        future = self._client.submit(work, task, pure=False)

        def result() -> Any:
            looks_without_workers = 0
            while self._is_connected():
                try:
                    error = future.exception(timeout=_SECONDS_BETWEEN_LOOKS)
                except TimeoutError:
                    looks_without_workers = 0 if self.threads() else looks_without_workers + 1
                    if looks_without_workers * _SECONDS_BETWEEN_LOOKS > self._patience:
                        raise ProofError(
                            f"the Dask cluster at {self._address} has had no workers for {self._patience:g} "
                            f"seconds; start one with `dask worker {self._address}`, or set {_WAIT} to more"
                        ) from None
                else:
                    # A task's own OSError must not pass for a slow reply.
                    return self._patiently(future.result) if error is None else future.result()
            raise ConnectionError

        return result

    def is_lost(self) -> bool:
        """Whether the connection has closed. The client may take a moment to notice."""
        if self._is_connected():
            time.sleep(_SECONDS_BETWEEN_LOOKS)
        return not self._is_connected()

    def _is_connected(self) -> bool:
        """A client that has reconnected has another stream, and has lost its tasks."""
        return bool(self._client.status == "running" and self._client.scheduler_comm is self._stream)

    def _patiently(self, request: Callable[[], Result]) -> Result:
        """Repeat a request that times out, for as long as the scheduler may just be busy."""
        start, longest = time.monotonic(), _WAITS_FOR_A_REPLY * self._patience
        while True:
            try:
                return request()
            except OSError:
                if self.is_lost():
                    raise
            if time.monotonic() - start > longest:
                raise ProofError(
                    f"the Dask scheduler at {self._address} is connected, but has not replied for "
                    f"{longest:g} seconds; if it is only busy, set {_WAIT} to more than {self._patience:g}"
                )
            if not self._has_warned:
                say(f"the Dask scheduler at {self._address} is busy; waiting for it")
                self._has_warned = True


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
