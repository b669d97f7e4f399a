"""Prints src/graph/table/coefficients.ts: the polynomials behind erf, erfc, lgamma and its derivatives. It needs mpmath.

Each is the shortest Chebyshev interpolant whose error is below a quarter of a unit in the last place: of a double, or
of a pair of them.
"""

from mpmath import atanh, chebyfit, digamma, erf, erfc, exp, findroot, log, loggamma, mp, mpf, pi, psi, rgamma, sqrt

mp.dps = 100
ROOT = findroot(digamma, 1.46)
THIRD = mpf(1) / 3


def scaled_erfc(z):
    x = 4 * (1 + z) / (1 - z)
    return (1 + 2 * x) * exp(x * x) * erfc(x)


def stirling_rest(w):
    x = 1 / w
    return x * (loggamma(x) - (x - 0.5) * log(x) + x - log(2 * pi) / 2)


# The name, what it approximates, the interval, and the function.
FITS = [
    ('ERF', 'erf(x)/x, in powers of x², for |x| ≤ 1', (0, 1), lambda s: erf(sqrt(s)) / sqrt(s)),
    ('ERFC', '(1 + 2x)·exp(x²)·erfc(x), in powers of (x − 4)/(x + 4), for 0 ≤ x ≤ 28', (-1, 0.75), scaled_erfc),
    ('LGAMMA', 'log Γ(2 + t)/t, in powers of t, for −¾ ≤ t ≤ 1', (-0.75, 1), lambda t: loggamma(2 + t) / t),
    ('LGAMMA_FAR', 'x·(log Γ(x) − (x − ½)·log x + x − ½·log 2π), in powers of 1/x, for x ≥ 3', (0, THIRD), stirling_rest),
    (
        'DIGAMMA',
        'x·(x + 1)·ψ(x)/(x − x₀), where ψ(x₀) = 0, in powers of x − 1, for 0 ≤ x ≤ 3',
        (-1, 2),
        lambda t: (t + 1) * (t + 2) * digamma(t + 1) / (t + 1 - ROOT),
    ),
    ('DIGAMMA_FAR', 'x·(log x − ψ(x)), in powers of 1/x, for x ≥ 3', (0, THIRD), lambda w: (-log(w) - digamma(1 / w)) / w),
    ('TRIGAMMA_FAR', 'x·ψ′(x), in powers of 1/x, for x ≥ 3', (0, THIRD), lambda w: psi(1, 1 / w) / w),
]

WIDE_FITS = [
    ('RECIPROCAL_GAMMA', '1/Γ(1 + t), in powers of t, for |t| ≤ ½', (-0.5, 0.5), lambda t: rgamma(1 + t)),
    (
        'DIGAMMA_EVEN',
        '(ψ(2 + t) + ψ(2 − t))/2, in powers of t², for |t| ≤ ½',
        (0, 0.25),
        lambda s: (digamma(2 + sqrt(s)) + digamma(2 - sqrt(s))) / 2,
    ),
    (
        'DIGAMMA_ODD',
        '(ψ(2 + t) − ψ(2 − t))/2t, in powers of t², for |t| ≤ ½',
        (0, 0.25),
        lambda s: (digamma(2 + sqrt(s)) - digamma(2 - sqrt(s))) / (2 * sqrt(s)),
    ),
    (
        'DIGAMMA_SERIES',
        'x²·(ψ(1 + x) − log x − 1/2x), in powers of 1/x², for x ≥ 8',
        (0, 1 / 64),
        lambda s: (digamma(1 + 1 / sqrt(s)) + log(s) / 2 - sqrt(s) / 2) / s,
    ),
    ('LOG_SERIES', 'log((1 + s)/(1 − s))/s, in powers of s², for s² ≤ 0.03', (0, 0.03), lambda z: 2 * atanh(sqrt(z)) / sqrt(z)),
]


def pair(value):
    return [float(value), float(value - mpf(float(value)))]


def fit(function, interval, bits):
    low, high = map(mpf, interval)
    smallest = min(abs(function(low + (high - low) * (k + mpf(0.3)) / 20)) for k in range(20))
    for length in range(6, 40):
        coefficients, error = chebyfit(lambda x: function(x or mpf('1e-40')), [low, high], length, error=True)
        if error < smallest * 2 ** -(bits + 2):
            return coefficients[::-1]
    raise ValueError('no polynomial fits')


def wide_fit(function, interval):
    """A term that is below the last place of the first needs only one double."""
    coefficients = fit(function, interval, 106)
    limit = abs(coefficients[0]) * 2**-56
    last = max(k for k, c in enumerate(coefficients) if abs(c) * mpf(interval[1]) ** k > limit)
    return [pair(c)[: 2 if k <= last else 1] for k, c in enumerate(coefficients)]


print('// Written by scripts/fit-special-functions.py. Each list starts with the constant term.')
for name, meaning, interval, function in FITS:
    print(f'\n/** {meaning}. */\nexport const {name} = {[float(c) for c in fit(function, interval, 53)]};')
print(f'\n/** x₀, as the nearest double and what that lacks. */\nexport const DIGAMMA_ROOT = {pair(ROOT)};')
for name, meaning, interval, function in WIDE_FITS:
    print(f'\n/** {meaning}. */\nexport const {name} = {wide_fit(function, interval)};')
print(f'\nexport const LOG_OF_2 = {pair(log(2))};')
