"""Workers on a Dask cluster. Dask moves the tasks, and runs a lost worker's again."""

import logging
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import CancelledError, Future
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Self

from cspmodel.solving.incumbent import Incumbent
from cspmodel.solving.parallel.conquest import Conquest
from cspmodel.solving.parallel.portfolio import Helper
from cspmodel.solving.parallel.tasks import Job, Report, Task
from cspmodel.solving.session import Session
from cspmodel.solving.solve import Request
from satcore.clock import Deadline, TimeLimit
from satcore.errors import InputError
from satcore.parallel import usable_cores

LOCAL = "local"
CONNECT_SECONDS = 5.0
_LOOPBACK = "127.0.0.1"
_CENSUS_SECONDS = 0.25
_DYING = "the Dask workers died on this model; they may lack memory"


class Cluster:
    """A connection for one job. It takes the model as it is now, and connects when entered."""

    def __init__(self, address: str, workers: int | None, job: Job) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError("a scheduler needs Dask: pip install distributed") from None
        self._dask = distributed
        self._address = address
        self._most = workers
        self._pickled = pickle.dumps(job)
        self._stack = ExitStack()
        self._processes: list[subprocess.Popen[bytes]] = []
        self._size = 1
        self._census = Deadline(0)

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            place = self._start(stack) if self._address == LOCAL else self._address
            try:
                self._client = self._dask.Client(
                    place, timeout=CONNECT_SECONDS, set_as_default=False
                )
            except (OSError, ValueError) as error:
                raise InputError(
                    f"cannot reach a Dask scheduler at {self._address!r} ({error}); "
                    f"start one with `dask scheduler`, or use {LOCAL!r}"
                ) from None
            stack.callback(self._client.close)
            # As a task and not as scattered data, it outlives the workers that hold it.
            self._job = self._client.submit(pickle.loads, self._pickled, pure=False)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def _start(self, stack: ExitStack) -> str:
        """Dask's own way to start workers would run the user's script again in each of them."""
        cluster = self._dask.LocalCluster(
            n_workers=0,
            host=_LOOPBACK,
            dashboard_address=f"{_LOOPBACK}:0",
            scheduler_kwargs={"dashboard": False},
            silence_logs=logging.CRITICAL,
        )
        address: str = stack.enter_context(cluster).scheduler_address
        for _ in range(self._most or usable_cores()):
            self._processes.append(stack.enter_context(local_worker(address)))
        return address

    def size(self) -> int:
        """Workers come and go, so they are counted again from time to time."""
        if self._census.expired:
            if self._processes and all(worker.poll() is not None for worker in self._processes):
                raise InputError(_DYING)
            with self._connected():
                threads: int = sum(self._client.nthreads().values())
            self._size = max(min(threads, self._most or threads), 1)
            self._census = Deadline(_CENSUS_SECONDS)
        return self._size

    def time_limit(self, deadline: Deadline) -> TimeLimit:
        return deadline.remaining

    def submit(self, task: Task) -> Future[Report]:
        with self._connected():
            future: Future[Report] = self._client.submit(task.run, self._job, pure=False)
        return future

    def report(self, future: Future[Report]) -> Report | None:
        with self._connected():
            try:
                return future.result(CONNECT_SECONDS)
            except TimeoutError:
                # Its worker went away with the result.
                future.cancel()
                return None
            except self._dask.KilledWorker:
                raise InputError(_DYING) from None

    @contextmanager
    def _connected(self) -> Iterator[None]:
        try:
            if self._client.status != "running":
                raise CancelledError
            yield
        except (OSError, CancelledError):
            raise InputError(f"lost the Dask scheduler at {self._address!r}") from None


@contextmanager
def local_worker(address: str) -> Iterator[subprocess.Popen[bytes]]:
    """A worker process with one thread. Ctrl-C does not reach it; it ends with its scheduler."""
    with tempfile.TemporaryDirectory(prefix="cspmodel-") as folder:
        command = [sys.executable, "-P", "-m", "distributed.cli.dask_worker", address]
        command += ["--host", _LOOPBACK, "--dashboard-address", f"{_LOOPBACK}:0", "--no-dashboard"]
        command += ["--nthreads", "1", "--memory-limit", "0", "--no-nanny", "--death-timeout", "60"]
        with subprocess.Popen(
            [*command, "--local-directory", folder],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        ) as process:
            try:
                yield process
            finally:
                process.kill()


@contextmanager
def cube_search(session: Session, request: Request, incumbent: Incumbent) -> Iterator[Helper]:
    """Connects, and gives a member for the portfolio of a call of `solve`."""
    workers, address = request.crew
    job = Job(session.statement, session.settings, request.assumptions)
    with Cluster(str(address), workers, job) as cluster:
        conquest = Conquest(cluster, session.statistics())
        try:
            yield partial(conquest.optimise, incumbent)
        finally:
            session.add_work(conquest.stats)
