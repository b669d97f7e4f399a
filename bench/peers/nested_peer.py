"""CasADi on the models of nested-models.ts: nested_peer.py KIND SIZE FORM MODE, where FORM is SX or MX."""

import sys

import casadi as ca
import numpy as np

from casadi_buffers import in_place
from protocol import answer, read_inputs

kind, size, form, _ = sys.argv[1:]
Symbols = ca.SX if form == "SX" else ca.MX
NONE = Symbols(0, 1)


def table(rows, columns):
    i, j = np.ogrid[:rows, :columns]
    return ca.DM(np.sin(1 + 1.3 * i + 0.7 * i * j + 0.3 * j) / 2)


def step(x, u, h):
    """It takes a column for each of several steps."""

    def slope(state):
        a, b = state[0, :], state[1, :]
        return ca.vertcat((1 - b * b) * a - b + u, a)

    k1 = slope(x)
    k2 = slope(x + h / 2 * k1)
    k3 = slope(x + h / 2 * k2)
    k4 = slope(x + h * k3)
    return x + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4)


def shoot(n):
    u, x, control = Symbols.sym("u", n), ca.SX.sym("x", 2), ca.SX.sym("u")
    states = ca.Function("step", [x, control], [step(x, control, 10 / n)]).mapaccum(n)([0, 1], u.T)
    return u, ca.sumsqr(states) + ca.sumsqr(u), states


def cone(n):
    x = Symbols.sym("x", n)
    return x, x[0], ca.sqrt(ca.sumsqr(x[1:])) - x[0]


def variance(n):
    x = Symbols.sym("x", n)
    return x, ca.sumsqr(x - ca.sum1(x) / n) / n, NONE


def rayleigh(n):
    x = Symbols.sym("x", n)
    return x, ca.dot(x, table(n, n) @ x) / ca.dot(x, x), NONE


def shooting(n):
    u, cost, states = shoot(n)
    return u, cost, states[:, -1]


def path(n):
    u, cost, states = shoot(n)
    return u, cost, states[0, :].T


def multiple(steps):
    w = Symbols.sym("w", 3 * steps + 2)
    before, after = ca.reshape(w[:-2], 3, steps), ca.reshape(w[2:], 3, steps)
    return w, ca.sumsqr(w), ca.vec(step(before[:2, :], before[2, :], 0.005) - after[1:, :])


def fraction(n):
    x = Symbols.sym("x", n)
    tail = x[0]
    for k in range(1, n):
        tail = x[k] + 1 / tail
    return x, tail, NONE


def classifier(samples):
    w = Symbols.sym("w", 260)
    units = ca.reshape(w, 13, 20)
    hidden = ca.tanh(table(samples, 10) @ units[:10, :] + ca.repmat(units[10, :], samples, 1))
    scores = hidden @ units[11:, :].T
    labels = ca.DM(np.eye(2)[np.arange(samples) % 2])
    return w, ca.sum1(ca.log(ca.sum2(ca.exp(scores)))) - ca.dot(labels, scores), NONE


def logistic(samples):
    w = Symbols.sym("w", 100)
    return w, ca.sum1(ca.log(1 + ca.exp(table(samples, 100) @ w))), NONE


KINDS = [cone, variance, rayleigh, shooting, path, multiple, fraction, classifier, logistic]

x, f, c = {each.__name__: each for each in KINDS}[kind](int(size))
y, v = Symbols.sym("y", c.numel()), Symbols.sym("v", x.numel())
points, multipliers, direction = read_inputs(x.numel(), c.numel())
outputs = [[f, ca.gradient(f, x), c, ca.jacobian(c, x)], [ca.jtimes(ca.gradient(f + ca.dot(y, c), x), x, v)]]
functions = [ca.Function(f"evaluation{k}", [x, y, v], each, {"cse": True}) for k, each in enumerate(outputs)]


def results():
    value, slope, constraints, jacobian, product = (
        result for function in functions for result in function.call([points[0], multipliers, direction])
    )
    return [vector.full() for vector in [value, slope, constraints, jacobian @ direction, product]]


answer(results, [in_place(function, points, multipliers, direction) for function in functions])
