"""Runs on other processes give the local results, bit for bit."""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy
import pytest
from distributed import Client, LocalCluster
from numpy.testing import assert_array_equal

import fluxoid


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    # With no dashboard the scheduler still serves HTTP, so that too is bound to loopback.
    with LocalCluster(n_workers=2, threads_per_worker=1, processes=True, host="127.0.0.1", dashboard_address=None,
                      scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
                      local_directory=str(tmp_path_factory.mktemp("dask"))) as cluster, Client(cluster) as client:
        assert len(set(client.run(os.getpid).values()) - {os.getpid()}) == 2
        yield client


@pytest.fixture(scope="module", params=["dask", "dask client", "processes"])
def executor(request):
    if request.param == "processes":
        with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
            yield pool
    else:
        client = request.getfixturevalue("client")
        yield client.get_executor() if request.param == "dask" else client


def types_of(record):
    return {(each.message.kind, each.message.quantity) for each in record if each.category is fluxoid.FluxoidWarning}


def test_sweep(executor, snail):
    circuit = snail.replace({"Ja[2].Ic": "1.8 uA"})
    grid = {"phi": numpy.linspace(0, 1, 501), "alpha": numpy.linspace(0.05, 0.6, 7)[:, None]}
    # Near half a flux quantum, the larger alphas give flat or twin wells.
    with pytest.warns(fluxoid.FluxoidWarning) as here:
        local = circuit.sweep(["f", "d(g3, phi)"], grid)
    with pytest.warns(fluxoid.FluxoidWarning) as there:
        remote = circuit.sweep(["f", "d(g3, phi)"], grid, executor=executor, tasks=11)
    assert types_of(there) == types_of(here) == {("approximation", "f"), ("approximation", "g3")}
    assert list(remote) == list(local)
    for name in local:
        assert_array_equal(remote[name], local[name])


@pytest.mark.parametrize("state", ["all", "follow"])
def test_branches(executor, squid, state):
    local, remote = (squid.sweep("energy", phi=numpy.linspace(0, 1, 21), state=state, executor=each)
                     for each in (None, executor))
    for name in local:
        assert_array_equal(remote[name], local[name])


def test_tolerance(executor, snail):
    local, remote = (snail.tolerance({"Ja.Ic": "3%", "C": "1%"}, ["f", "kerr"], require="kerr <= 0", samples=20_001,
                                     seed=5, executor=each) for each in (None, executor))
    assert (remote.samples, remote.yield_) == (20_001, local.yield_)
    assert remote.to_pandas().equals(local.to_pandas())


@pytest.mark.filterwarnings("ignore::fluxoid.FluxoidWarning")
def test_errors_and_warnings_come_back(executor, snail):
    with pytest.raises(fluxoid.InputError, match="Ic = -1"):
        snail.sweep("f", Ic=[1, -1, -2], executor=executor)
    with pytest.warns(fluxoid.FluxoidWarning, match="degenerate"):
        fluxoid.example("quarton", alpha="1/3").sweep("f", phi=[0.4, 0.5], executor=executor)


def test_the_work_is_split_into_the_tasks_asked_for(snail):
    class Counting(ThreadPoolExecutor):
        count = 0

        def submit(self, *arguments):
            self.count += 1
            return super().submit(*arguments)

    shares = []
    with Counting(2) as pool:
        snail.sweep("f", phi=numpy.zeros(100), executor=pool, tasks=7, progress=shares.append)
        snail.tolerance({"Ic": "1%"}, samples=100, executor=pool, tasks=5)
    assert pool.count == 12 and shares[-1] == 1
