import multiprocessing
import os
import signal
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager

import pytest

from worker_tasks import wait_until


class Inline(Executor):
    """An executor that does not say how many workers it has."""

    def submit(self, function, /, *args, **kwargs):
        future = Future()
        try:
            future.set_result(function(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)
        return future


@pytest.fixture
def inline():
    return Inline()


@pytest.fixture
def threads():
    with ThreadPoolExecutor(2) as pool:
        yield pool


@pytest.fixture(scope="package")
def processes():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        yield pool


@contextmanager
def _cluster(n_workers):
    distributed = pytest.importorskip("distributed")
    # The scheduler's HTTP server starts even without a dashboard, so it is kept on loopback too.
    # On a busy machine a killed worker restarts slowly, and by default is written off after 15 s.
    with (
        pytest.importorskip("dask").config.set({"distributed.deploy.lost-worker-timeout": "10m"}),
        distributed.LocalCluster(
            n_workers=n_workers,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture(scope="package")
def _two_workers():
    with _cluster(2) as client:
        yield client


@pytest.fixture
def dask(_two_workers):
    _two_workers.wait_for_workers(2, timeout=120)
    return _two_workers


@pytest.fixture
def lone_worker():
    with _cluster(1) as client:
        yield client


@pytest.fixture
def executor(request):
    return None if request.param is None else request.getfixturevalue(request.param)


@pytest.fixture
def ctrl_c():
    """Sends this process the signal of Ctrl-C once a condition holds."""
    senders = []

    def send_when(condition):
        def send():
            wait_until(condition)
            os.kill(os.getpid(), signal.SIGINT)

        senders.append(threading.Thread(target=send))
        senders[-1].start()

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield send_when
    for sender in senders:
        sender.join()
    signal.signal(signal.SIGINT, previous)
