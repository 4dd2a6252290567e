"""Warnings stay with the thread and the piece of work that earned them."""

import warnings
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from analog.support.errors import collecting_warnings, warn, warnings_muted, warnings_so_far


def test_a_thread_that_drops_its_warnings_drops_no_others_and_leaves_no_filter():
    step = Barrier(3, timeout=30)

    def work(name, muted_from, muted_until):
        """Five steps in time with the others. The muted spans overlap, and the first to begin ends first."""
        with collecting_warnings():
            for _ in range(muted_from):
                step.wait()
            with warnings_muted():
                warn(f"{name} dropped")
                for _ in range(muted_from, muted_until):
                    step.wait()
            warn(f"{name} kept")
            for _ in range(muted_until, 5):
                step.wait()
            return warnings_so_far()

    with warnings.catch_warnings(record=True, action="always") as caught, ThreadPoolExecutor(3) as threads:
        filters = list(warnings.filters)
        listed = list(threads.map(work, "abc", [0, 1, 2], [3, 4, 2]))
        assert warnings.filters == filters
    assert listed == [["a kept"], ["b kept"], ["c kept"]]
    assert sorted(str(each.message) for each in caught) == ["a kept", "b kept", "c kept"]
