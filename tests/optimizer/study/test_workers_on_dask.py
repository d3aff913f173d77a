"""Tasks on a real Dask cluster on loopback."""

import os
import sys
import time
import traceback

import pytest
from processes import dask_cluster, dead_address

from crankpress.optimizer.study.cluster import ClusterError, open_cluster
from crankpress.optimizer.study.workers import Failure


def refusal(address):
    with pytest.raises(ClusterError) as caught, open_cluster(address):
        pass
    return "".join(traceback.format_exception(caught.value))


@pytest.mark.environment
def test_mishaps_cost_their_own_tasks_and_a_lost_scheduler_is_named(tmp_path):
    def work(task):
        if task == "dies":
            os._exit(1)
        return time.sleep(600) if task == "hangs" else 1 / task

    with dask_cluster(tmp_path, workers=3) as machines, open_cluster(machines.address) as cluster:
        assert cluster.slots() == 3
        assert dict(cluster.run(work, ["hangs"], stop_after_s=0.2))["hangs"].kind == "stopped"
        answers = dict(cluster.run(work, [2, "dies", 0, 4]))
        assert answers.pop("dies").kind == "died"
        assert answers == {2: 0.5, 4: 0.25, 0: Failure("error", "ZeroDivisionError: division by zero")}

        with pytest.raises(ClusterError, match="Lost the Dask scheduler"):
            for _ in cluster.run(work, [1, "hangs"]):
                machines.scheduler.kill()


@pytest.mark.environment
def test_an_unreachable_scheduler_is_named():
    pytest.importorskip("distributed", reason="Dask is not installed: it is the extra crankpress[dask]")
    with dead_address() as address:
        assert f"No Dask scheduler answers at tcp://{address}" in refusal(f"tcp://{address}")


@pytest.mark.parametrize("address", ["", "127.0.0.1", "127.0.0.1:port", "smoke://127.0.0.1:0"])
def test_a_malformed_address_is_named(address):
    pytest.importorskip("distributed", reason="Dask is not installed: it is the extra crankpress[dask]")
    assert "Write tcp://HOST:PORT" in refusal(address)


def test_a_password_in_the_address_is_not_shown():
    password = "hunter2"
    with dead_address() as address:
        assert password not in refusal(f"tcp://ann:{password}@{address}")


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with dead_address() as address:
        assert "crankpress[dask]" in refusal(address)
