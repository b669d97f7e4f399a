"""Times one problem's set-up and gradient: export.py FOLDER NAME [PARAMETER...]. Prints JSON. See export.ts."""

import importlib
import json
import sys
import time

import numpy as np
import scipy.sparse  # noqa: F401 (loaded here, so that neither side's set-up pays for it)

folder, name, *parameters = sys.argv[1:]
sys.path.insert(0, folder)


def timed(work):
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


setup, p = timed(lambda: getattr(importlib.import_module(name), name)(*map(json.loads, parameters)))
x = p.x0 + 0.01 * np.sin(np.arange(p.n)).reshape(-1, 1)
y = np.cos(np.arange(p.m)).reshape(-1, 1)

times = []
while sum(times) < 0.5:
    seconds, (_, gradient) = timed(lambda: p.Lgxy(x, y) if p.m else p.fgx(x))
    times.append(seconds)

print(json.dumps({"setup": setup, "seconds": float(np.median(times)), "gradient": np.ravel(gradient).tolist()}))
