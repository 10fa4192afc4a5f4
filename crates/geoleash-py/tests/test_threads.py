"""The GIL, Ctrl-C and forks. Each runs in a process of its own, which would fail by never ending."""

import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import geoleash
from shapes import channel

posix = pytest.mark.skipif(sys.platform == "win32", reason="Windows has neither fork nor these signals")

# The thread gets to interrupt only if the call has let go of the GIL, and the work would take days.
INTERRUPTED = """
import signal, threading, time
import numpy as np, geoleash
from shapes import LEFT, RIGHT, channel

def interrupt(started):
    while time.process_time() < started + 1:
        time.sleep(0.01)
    signal.raise_signal(signal.SIGINT)

a, b = channel(50_000)
deltas = np.full(1_000_000, 9)
geoleash.distance(LEFT, RIGHT)
threading.Thread(target=interrupt, args=[time.process_time()]).start()
try:
    geoleash.decide(a, b, delta=deltas)
except KeyboardInterrupt as interrupt:
    trace = interrupt.__traceback__
    while trace.tb_next:
        trace = trace.tb_next
    print("stopped in", trace.tb_frame.f_code.co_name)

# The threads come to rest, and the next call works.
used = -1
while time.process_time() - used > 0.02:
    used = time.process_time()
    time.sleep(0.5)
print(geoleash.distance(LEFT, RIGHT))
"""

FORKED = """
import multiprocessing, geoleash
from shapes import LEFT, RIGHT

geoleash.distance(LEFT, RIGHT)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.starmap(geoleash.distance, [(LEFT, RIGHT)] * 2))
"""


def output_of(script):
    command = [sys.executable, "-c", script]
    return subprocess.check_output(command, cwd=Path(__file__).parent, text=True, timeout=300)


def test_ctrl_c_stops_a_batch():
    assert output_of(INTERRUPTED) == "stopped in ask\n3.0\n"


@posix
def test_a_forked_process_starts_its_own_threads():
    assert output_of(FORKED) == "[3.0, 3.0]\n"


@posix
def test_ctrl_c_stops_the_command_line():
    command = [sys.executable, "-m", "geoleash", "distance", "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as process:
        # This is more than a pipe holds, so it returns only once the command is reading.
        process.stdin.write(b" " * 4_000_000)
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=300) == -signal.SIGINT


def test_one_pair_from_many_threads():
    curves = channel(2000)
    pair, expected = geoleash.Pair(*curves), geoleash.match(*curves).matching.tolist()
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(lambda _: pair.match().matching.tolist(), range(8))) == [expected] * 8
