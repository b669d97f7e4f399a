"""CasADi as a benchmark peer: casadi_peer.py NAME SIZE FORM MODE. The problems are those of models.ts and logistic.ts.

FORM is SX or MX for CasADi's own evaluators, or C for code generated from MX, which keeps its loops, and compiled.
"""

import os
import subprocess
import sys

import casadi as ca
import numpy as np

from casadi_buffers import in_place
from protocol import answer, read_inputs

name, size, form, _ = sys.argv[1:]
Symbols = ca.SX if form == "SX" else ca.MX
NONE = Symbols(0, 1)


def arwhead(n):
    x = Symbols.sym("x", n)
    return x, ca.sum1((x[:-1] ** 2 + x[-1] ** 2) ** 2 - 4 * x[:-1] + 3), NONE


def bdqrtic(n):
    x = Symbols.sym("x", n)
    band = sum((k + 1) * x[k : n - 4 + k] ** 2 for k in range(4))
    return x, ca.sumsqr(3 - 4 * x[: n - 4]) + ca.sumsqr(band + 5 * x[-1] ** 2), NONE


def cosine(n):
    x = Symbols.sym("x", n)
    return x, ca.sum1(ca.cos(x[:-1] ** 2 - x[1:] / 2)), NONE


def lukvle1(n):
    x = Symbols.sym("x", n)
    a, b, c = x[:-2], x[1:-1], x[2:]
    constraints = 3 * b**3 + 4 * b + 2 * c + ca.sin(b - c) * ca.sin(b + c) - a * ca.exp(a - b) - 8
    return x, 100 * ca.sumsqr(x[:-1] ** 2 - x[1:]) + ca.sumsqr(x[:-1] - 1), constraints


def bratu2d(side):
    x = Symbols.sym("u", side * side)
    u = ca.reshape(x, side, side)
    centre = u[1:-1, 1:-1]
    neighbours = u[:-2, 1:-1] + u[2:, 1:-1] + u[1:-1, :-2] + u[1:-1, 2:]
    return x, Symbols(0), ca.vec(4 * centre - neighbours - 4 / (side - 1) ** 2 * ca.exp(centre))


def logistic(features):
    w = Symbols.sym("w", features)
    i, j = np.ogrid[:10_000, :features]
    samples, labels = ca.DM(np.sin(1 + 1.3 * i + 0.7 * i * j)), ca.DM(np.where(i % 2, 1.0, -1.0))
    return w, ca.sum1(ca.log(1 + ca.exp(labels * (samples @ w)))), NONE


def compiled(function):
    """The library is left in the folder, where the next run finds it."""
    library = f"./{function.name()}.so"
    if not os.path.exists(library):
        flags = ["-O3", "-march=native", "-shared", "-fPIC"]
        subprocess.run([os.environ.get("CC", "cc"), *flags, function.generate(), "-lm", "-o", library], check=True)
    return ca.external(function.name(), library)


PROBLEMS = {each.__name__.upper(): each for each in [arwhead, bdqrtic, cosine, lukvle1, bratu2d, logistic]}

x, f, c = PROBLEMS[name](int(size))
y, v = Symbols.sym("y", c.numel()), Symbols.sym("v", x.numel())
points, multipliers, direction = read_inputs(x.numel(), c.numel())
hessian, gradient = ca.hessian(f + ca.dot(y, c), x)
outputs = [[f, ca.gradient(f, x), c, ca.jacobian(c, x)], [ca.jtimes(gradient, x, v)], [ca.tril(hessian)]]
functions = [ca.Function(f"evaluation{k}", [x, y, v], each, {"cse": True}) for k, each in enumerate(outputs)]
if form == "C":
    functions = [compiled(function) for function in functions]


def results():
    value, slope, constraints, jacobian, product, lower = (
        result for function in functions for result in function.call([points[0], multipliers, direction])
    )
    vectors = [value, slope, constraints, jacobian @ direction, product, ca.tril2symm(lower) @ direction]
    return [vector.full() for vector in vectors]


answer(results, [in_place(function, points, multipliers, direction) for function in functions])
