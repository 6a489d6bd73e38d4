"""Independent pieces of work, spread over the cores or a cluster, with progress."""

import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from catchstats.foundation.errors import InputError
from catchstats.foundation.progress import progress

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

# Starting workers costs about as much as importing scipy, so short work stays in this process.
_SECONDS_WORTH_WORKERS = 3.0
_SECONDS_TO_JUDGE = 0.5


def map_parallel(
    work: Callable[[Item], Outcome], items: Iterable[Item], description: str
) -> list[Outcome]:
    """``[work(item) for item in items]``, on every core where that pays.

    Inside ``joblib.parallel_config(backend=...)`` all the work goes to that back end, which is how
    it reaches a Dask cluster. `work` must return what went wrong, not warn of it: a warning
    does not come back from another process.
    """
    from joblib import cpu_count

    pieces = list(items)
    outcomes: list[Outcome] = []
    with progress(description, len(pieces)) as advance:
        backend_chosen, started = _backend_chosen(), time.perf_counter()
        while len(outcomes) < len(pieces) and not backend_chosen:
            outcomes.append(work(pieces[len(outcomes)]))
            advance()
            if len(outcomes) == 1:  # The first piece also pays for imports.
                started = time.perf_counter()
                continue
            spent, left = time.perf_counter() - started, len(pieces) - len(outcomes)
            ahead = spent / (len(outcomes) - 1) * left
            if spent > _SECONDS_TO_JUDGE and ahead > _SECONDS_WORTH_WORKERS and cpu_count() > 1:
                break
        with in_background(work, pieces[len(outcomes) :]) as remaining:
            for outcome in remaining:
                outcomes.append(outcome)
                advance()
    return outcomes


@contextmanager
def in_background(
    work: Callable[[Item], Outcome], items: Sequence[Item]
) -> Iterator[Iterator[Outcome]]:
    """Hand all of the work to other processes now, and yield its outcomes to collect later."""
    from joblib import Parallel, delayed

    if not items:
        yield iter(())
        return
    pool = Parallel(n_jobs=-1, return_as="generator", pre_dispatch="all")
    outcomes = pool(delayed(work)(item) for item in items)
    try:
        yield outcomes
    finally:
        with warnings.catch_warnings():  # joblib warns of the work that an error cuts short.
            warnings.simplefilter("ignore")
            outcomes.close()


def release_workers() -> None:
    """End this machine's idle workers, which would otherwise keep their memory for minutes."""
    from joblib.externals.loky import get_reusable_executor

    get_reusable_executor(reuse=True).shutdown()


def _backend_chosen() -> bool:
    from joblib.parallel import LokyBackend, get_active_backend

    return not isinstance(get_active_backend()[0], LokyBackend)


@contextmanager
def on_cluster(scheduler: str | None) -> Iterator[None]:
    """Send the block's parallel work to the Dask scheduler at this address, if one is given."""
    if scheduler is None:
        yield
        return
    from joblib import parallel_config

    try:
        from distributed import Client
    except ImportError as error:
        raise InputError('A cluster needs Dask. Install it with: pip install ".[dask]"') from error
    try:
        client = Client(scheduler, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answered at {scheduler}: {error}") from error
    with client, parallel_config(backend="dask"):
        yield
