"""A search's second process. Tasks are local functions, which travel whole."""

import os
import time
from contextlib import closing

import numpy as np
import pytest
from processes import wait_until
from sample_designs import worked_press

from crankpress.optimizer.space.space import Space
from crankpress.optimizer.study.task_pool import TaskPool


@pytest.mark.environment
def test_a_process_that_has_grown_goes_on_working():
    """loky looks once a second, and replaces a process that has grown by 300 MB."""

    def keep(_space, megabytes):
        setattr(np, f"kept_{megabytes}", np.ones(megabytes * 2**20, np.uint8))
        time.sleep(1.1)
        return os.getpid()

    with closing(TaskPool(Space(worked_press()), 2)) as pool:
        pool.grow(2)
        # Nobody asks for the answers, so this process takes none of the tasks.
        tasks = [pool.submit(keep, megabytes) for megabytes in (0, 400, 1)]
        wait_until(lambda: tasks[-1].answers)
    assert len({task.answers for task in tasks} - {(os.getpid(),)}) == 1
