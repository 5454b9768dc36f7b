"""Run one command, and print its wall time, peak memory, exit status and CPU time.

    python -I -S launch.py SECONDS STDOUT STDERR COMMAND...

A process inherits its parent's peak memory. Started from this bare interpreter and not from the
runner, a contender inherits a few megabytes only.
"""

import os
import signal
import sys
import time

COMPILING_SECONDS = 60


def left_for_compiling(errors: str) -> float:
    """A kernel that is killed while it compiles never reaches the cache, so it gets its time."""
    with open(errors, "rb") as stream:
        last = stream.read().splitlines()[-1:]
    if not (last and last[0].startswith(b"Compiling ")):
        return 0
    return os.path.getmtime(errors) + COMPILING_SECONDS - time.time()


def main(limit: str, output: str, errors: str, *command: str) -> None:
    writing = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
    streams = [
        (os.POSIX_SPAWN_OPEN, 0, os.devnull, os.O_RDONLY, 0),
        (os.POSIX_SPAWN_OPEN, 1, output, writing, 0o600),
        (os.POSIX_SPAWN_OPEN, 2, errors, writing, 0o600),
    ]
    began = time.perf_counter()
    child = os.posix_spawnp(command[0], command, os.environ, file_actions=streams, setpgroup=0)

    def stop(reason: int, _: object) -> None:
        if reason == signal.SIGALRM and (seconds := left_for_compiling(errors)) > 0:
            signal.setitimer(signal.ITIMER_REAL, seconds)
        else:
            os.killpg(child, signal.SIGKILL)

    for reason in (signal.SIGALRM, signal.SIGINT, signal.SIGTERM):
        signal.signal(reason, stop)
    signal.setitimer(signal.ITIMER_REAL, float(limit))
    _, status, usage = os.wait4(child, 0)
    seconds = time.perf_counter() - began
    signal.setitimer(signal.ITIMER_REAL, 0)
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(seconds, peak_bytes, os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime)


if __name__ == "__main__":
    main(*sys.argv[1:])
