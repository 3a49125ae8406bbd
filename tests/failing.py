"""Make a piece of the kernel's work fail at each of its polls or allocations in turn."""

import gc
import itertools

from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime import memory


def assert_right_despite_failures(inject, store, job, expected):
    """A store may recover and try again, so the job either fails or gives the expected diagram."""
    for point in itertools.count():
        store.release_scratch()
        inject(point)
        try:
            assert store.equal(job(), expected)
        except (KeyboardInterrupt, OutOfMemory):
            pass
        finally:
            is_spent = inject(None) < 0
        if not is_spent:
            break
    assert point > 10
    store.check()


def result_after_failures(inject, error, synthesizer, job):
    """What the job gives once it gets through. No failure before that may leak."""
    synthesizer.release_scratch()
    gc.collect()
    before = memory.used()
    for point in itertools.count():
        inject(point)
        try:
            result = job()
            break
        except error:
            assert memory.used() == before
        finally:
            inject(None)
    assert point > 10
    return result
