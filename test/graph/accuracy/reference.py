"""For each line `name a [b]`, prints the value and two derivatives by a, from mpmath, rounded to doubles."""

import sys

from mpmath import mp, mpf

mp.dps = 60
m = mp


def bell(a):
    return 1 / (2 + 2 * m.cosh(a))


def gauss(a):
    return 2 / m.sqrt(m.pi) * m.exp(-a * a)


def cbrt(a):
    return m.sign(a) * m.cbrt(abs(a))


def log_gamma(a):
    """mpmath is slow far below 0, where the reflection formulas take over."""
    if a > -100:
        return m.re(m.loggamma(a)), m.digamma(a), m.psi(1, a)
    value, first, second = log_gamma(1 - a)
    sine = m.sinpi(a)
    return m.log(m.pi / abs(sine)) - value, first - m.pi * m.cospi(a) / sine, (m.pi / sine) ** 2 - second


def logarithm(base):
    return lambda a: (m.log(a, base), 1 / (a * m.log(base)), -1 / (a * a * m.log(base)))


FUNCTIONS = {
    'sqrt': lambda a: (m.sqrt(a), 0.5 / m.sqrt(a), -0.25 / a**1.5),
    'exp': lambda a: (m.exp(a),) * 3,
    'log': logarithm(m.e),
    'log2': logarithm(2),
    'log10': logarithm(10),
    'log1p': lambda a: (m.log1p(a), 1 / (1 + a), -1 / (1 + a) ** 2),
    'expm1': lambda a: (m.expm1(a), m.exp(a), m.exp(a)),
    'cbrt': lambda a: (cbrt(a), cbrt(a) / (3 * a), -2 * cbrt(a) / (9 * a * a)),
    'sin': lambda a: (m.sin(a), m.cos(a), -m.sin(a)),
    'cos': lambda a: (m.cos(a), -m.sin(a), -m.cos(a)),
    'tan': lambda a: (m.tan(a), m.sec(a) ** 2, 2 * m.tan(a) * m.sec(a) ** 2),
    'asin': lambda a: (m.asin(a), (1 - a * a) ** -0.5, a * (1 - a * a) ** -1.5),
    'acos': lambda a: (m.acos(a), -((1 - a * a) ** -0.5), -a * (1 - a * a) ** -1.5),
    'atan': lambda a: (m.atan(a), 1 / (1 + a * a), -2 * a / (1 + a * a) ** 2),
    'sinh': lambda a: (m.sinh(a), m.cosh(a), m.sinh(a)),
    'cosh': lambda a: (m.cosh(a), m.sinh(a), m.cosh(a)),
    'tanh': lambda a: (m.tanh(a), m.sech(a) ** 2, -2 * m.tanh(a) * m.sech(a) ** 2),
    'asinh': lambda a: (m.asinh(a), (a * a + 1) ** -0.5, -a * (a * a + 1) ** -1.5),
    'acosh': lambda a: (m.acosh(a), (a * a - 1) ** -0.5, -a * (a * a - 1) ** -1.5),
    'atanh': lambda a: (m.atanh(a), 1 / (1 - a * a), 2 * a / (1 - a * a) ** 2),
    'sigmoid': lambda a: (1 / (1 + m.exp(-a)), bell(a), -bell(a) * m.tanh(a / 2)),
    'softplus': lambda a: (m.log1p(m.exp(a)), 1 / (1 + m.exp(-a)), bell(a)),
    'erf': lambda a: (m.erf(a), gauss(a), -2 * a * gauss(a)),
    'erfc': lambda a: (m.erfc(a), -gauss(a), 2 * a * gauss(a)),
    'lgamma': log_gamma,
    'floor': lambda a: (m.floor(a), 0, 0),
    'ceil': lambda a: (m.ceil(a), 0, 0),
    'hypot': lambda a, b: (m.hypot(a, b), a / m.hypot(a, b), b * b / m.hypot(a, b) ** 3),
    'atan2': lambda a, b: (m.atan2(a, b), b / (a * a + b * b), -2 * a * b / (a * a + b * b) ** 2),
}

for line in sys.stdin:
    name, *args = line.split()
    print(*(float(result) for result in FUNCTIONS[name](*(mpf(float(arg)) for arg in args))))
