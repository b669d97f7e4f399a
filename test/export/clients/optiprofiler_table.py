"""Has OptiProfiler load every problem and sized instance in its table, and compares sizes and f(x0) with the table.

    optiprofiler_table.py [--max-n N] [--benchmark] [NAME...]

It reads whatever is in OptiProfiler's folder problem_libs/s2mpj/src, so first put an export there.
"""

import argparse
import csv
import sys
import tempfile
from pathlib import Path

import numpy as np
from optiprofiler import benchmark
from optiprofiler.problem_libs.s2mpj import s2mpj_load, s2mpj_tools
from scipy.optimize import minimize

LIBRARY = Path(s2mpj_tools.__file__).parent
# For each attribute of a problem, the table's column for the default size and that for the others.
COLUMNS = dict(n=("dim", "dims"), mb=("mb", "mbs"), mcon=("mcon", "mcons"), mlcon=("mlcon", "mlcons"), f0=("f0", "f0s"))


def instances(row):
    yield row["problem_name"], {key: float(row[single] or "nan") for key, (single, _) in COLUMNS.items()}
    seen = set()
    for values in zip(*(map(float, row[several].split()) for _, several in COLUMNS.values())):
        expected = dict(zip(COLUMNS, values))
        name = f"{row['problem_name']}_{expected['n']:.0f}" + (f"_{expected['mcon']:.0f}" if expected["mcon"] else "")
        if name not in seen:
            yield name, expected
        seen.add(name)


def differences(name, expected):
    try:
        problem = s2mpj_load(name)
    except Exception as error:
        return [f"{type(error).__name__}: {error}"]
    actual = {key: problem.fun(problem.x0) if key == "f0" else getattr(problem, key) for key in expected}
    return [
        f"{key} is {actual[key]!r}, not {value!r}"
        for key, value in expected.items()
        if not np.isclose(actual[key], value, rtol=1e-9, atol=1e-9, equal_nan=True)
    ]


def simplex(fun, x0):
    return minimize(fun, x0, method="Nelder-Mead").x


def powell(fun, x0):
    return minimize(fun, x0, method="Powell").x


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--max-n", type=int, default=5000)
    parser.add_argument("--benchmark", action="store_true", help="run a benchmark on the problems instead")
    parser.add_argument("names", nargs="*")
    options = parser.parse_args()
    if "cutegrad" not in (LIBRARY / "src" / "s2mpjlib.py").read_text():
        sys.exit(f"{LIBRARY / 'src'} is not an export of cutegrad's")

    if options.benchmark:
        with tempfile.TemporaryDirectory() as folder:
            settings = dict(plibs=["s2mpj"], ptype="u", maxdim=options.max_n, n_jobs=1, max_tol_order=2, max_eval_factor=50)
            scores = benchmark([simplex, powell], problem_names=options.names, savepath=folder, silent=True, **settings)[0]
        print("scores", scores)
        sys.exit(0 if np.isfinite(scores).all() and max(scores) > 0 else 1)

    with open(LIBRARY / "probinfo_python.csv") as table:
        rows = [row for row in csv.DictReader(table) if not options.names or row["problem_name"] in options.names]
    cases = [case for row in rows for case in instances(row) if case[1]["n"] <= options.max_n]
    failures = 0
    for name, expected in cases:
        found = differences(name, expected)
        failures += bool(found)
        if found:
            print(f"{name}: {'; '.join(found)}", flush=True)
    print(f"{len(cases) - failures} of {len(cases)} agree")
    sys.exit(1 if failures or not cases else 0)


if __name__ == "__main__":
    main()
