"""Several processes that serve one port. Tornado forks them, and replaces any that dies.

The kernel gives each connection to one of them. A visitor's page and its websocket may reach
different workers, which costs little, because the tabs are built only once the websocket is open.
"""

import gc
import logging
import os
import signal
import socket
import sys

from tornado.netutil import bind_sockets
from tornado.process import fork_processes

from sls import InputError, precompile
from sls.engine.jit.compiler import is_cache_full
from views.state.budget import BUDGET, Usage
from views.state.jobs import PageJob

LOG = logging.getLogger(__name__)
MAX_RESTARTS = 1000  # then the server ends, since its workers evidently cannot start
JOB_NICENESS = 10  # workers fill the cores, so one visitor's trials give way to the others' steps

Sockets = list[socket.socket]


def listen(host: str, port: int, workers: int) -> list[Sockets]:
    """The sockets of each worker that this system can have."""
    if workers > 1 and not hasattr(os, "fork"):
        LOG.warning("This system cannot fork, so it serves with one worker, not %d.", workers)
        workers = 1
    try:
        shared = bind_sockets(port, host)  # it fails if the port is taken, unlike `reuse_port`
        if workers == 1 or sys.platform != "linux":
            return [shared] * workers
        # A shared socket may give one worker most connections. Linux spreads them over several.
        for each in shared:
            each.close()
        return [bind_sockets(port, host, reuse_port=True) for _ in range(workers)]
    except OSError as error:
        raise InputError(
            f"Cannot listen on {host}, port {port} ({error.strerror}). Try --port or --host."
        ) from None


def fork(workers: int) -> int:
    """Returns in each worker, with its number from 0. Their parent never returns."""
    if workers == 1:
        return 0
    if is_cache_full():  # loaded once for all, and not while a class waits
        for task in precompile.tasks().values():
            task()
        gc.freeze()
    usage, (reading, writing) = Usage(workers), os.pipe()
    # Python would swallow a KeyboardInterrupt that came during a fork.
    signal.signal(signal.SIGINT, lambda *_: os._exit(0))
    try:
        worker = fork_processes(workers, MAX_RESTARTS)
    except RuntimeError:
        raise InputError(f"Workers have died {MAX_RESTARTS:,} times, so the server ends.") from None
    os.close(writing)
    precompile.exit_with_parent(reading)
    BUDGET.share(usage, worker)
    PageJob.niceness = JOB_NICENESS
    return worker
