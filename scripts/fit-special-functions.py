"""Prints src/graph/table/coefficients.ts: the polynomials behind erf, erfc, lgamma and its derivatives. It needs mpmath.

Each is the shortest Chebyshev interpolant whose error is below a quarter of a unit in the last place.
"""

from mpmath import chebyfit, digamma, erf, erfc, exp, findroot, log, loggamma, mp, mpf, pi, psi, sqrt

mp.dps = 60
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


def fit(function, interval):
    low, high = map(mpf, interval)
    smallest = min(abs(function(low + (high - low) * (k + mpf(0.3)) / 20)) for k in range(20))
    for length in range(6, 40):
        coefficients, error = chebyfit(lambda x: function(x or mpf('1e-15')), [low, high], length, error=True)
        if error < smallest * 2**-55:
            return [float(c) for c in reversed(coefficients)]
    raise ValueError('no polynomial fits')


print('// Written by scripts/fit-special-functions.py. Each list starts with the constant term.')
for name, meaning, interval, function in FITS:
    print(f'\n/** {meaning}. */\nexport const {name} = {fit(function, interval)};')
print('\n/** x₀, as the nearest double and what that lacks. */')
print(f'export const DIGAMMA_ROOT = {[float(ROOT), float(ROOT - mpf(float(ROOT)))]};')
