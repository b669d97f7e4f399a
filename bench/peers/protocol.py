"""The Python side of protocol.ts."""

import sys
import time

import numpy as np

BATCH_SECONDS = 0.001
MIN_BATCHES = 7
TOTAL_SECONDS = 0.15


def read_inputs(n, m):
    first, second, y, v = np.split(np.fromfile("inputs.bin"), [n, 2 * n, 2 * n + m])
    return (first, second), y, v


def answer(results, evaluations):
    """`results` returns the vectors to compare, and each evaluation takes 0 or 1 to pick the point."""
    if sys.argv[-1] == "check":
        np.concatenate([np.ravel(part) for part in results()]).astype(float).tofile("results.bin")
    else:
        print(*map(seconds_per_call, evaluations))


def seconds_per_call(call):
    turn = 0

    def seconds_for(calls):
        nonlocal turn
        started = time.perf_counter()
        for _ in range(calls):
            turn = 1 - turn
            call(turn)
        return time.perf_counter() - started

    calls = 1
    while min(seconds_for(calls), seconds_for(calls)) < BATCH_SECONDS:
        calls *= 2
    batches = []
    while len(batches) < MIN_BATCHES or sum(batches) < TOTAL_SECONDS:
        batches.append(seconds_for(calls))
    return min(batches) / calls
