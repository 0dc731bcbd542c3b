"""High-precision values, from mpmath at 60 digits.

python3 scripts/reference-values.py > test/fixtures/functions.json   the test values of the elementary functions
python3 scripts/reference-values.py erfc                             the polynomial in assembly/lanes/error-function.ts
"""
import json
import random
import sys

import mpmath as mp

mp.mp.dps = 60
random.seed(1)


def scaled_erfc(t):
    x = 4 * (1 + t) / (1 - t)
    return (1 + 2 * x) * mp.erfc(x) * mp.exp(x * x)


def even(low, high, count=60):
    return [random.uniform(low, high) for _ in range(count)]


def decades(low, high, count=60):
    return [10 ** power for power in even(low, high, count)]


def rows(function, *columns):
    """The arguments, the nearest double to the value, and what that leaves."""
    values = [(arguments, function(*map(mp.mpf, arguments))) for arguments in zip(*columns)]
    return [[*arguments, float(value), float("%.3g" % (value - float(value)))] for arguments, value in values]


if sys.argv[1:] == ["erfc"]:
    print([float(value) for value in mp.chebyfit(scaled_erfc, [-1, mp.mpf(24) / 32], 23)])
    sys.exit()

angles = even(-7, 7) + decades(-9, 6) + decades(6, 300, 10) + [float(k * mp.pi / 2) for k in (1, 2, 3, 4, 29, 355, 99999)]
bases = decades(-300, 300, 40) + even(0.7, 1.45, 80)
powers = [target / float(mp.log(base)) for base, target in zip(bases, even(-700, 700, 120))]
json.dump({
    "exp": rows(mp.exp, even(-745, 709) + even(-2, 2) + decades(-20, 0, 20)),
    "log": rows(mp.log, decades(-320, 308) + even(0.5, 2) + [1 + x for x in decades(-15, -1, 20)]),
    "pow": rows(mp.power, bases + even(0, 1000), powers + even(-3, 3)),
    "erfc": rows(mp.erfc, even(-6, 27) + even(-1, 4) + decades(-12, 0, 20)),
    "erf": rows(mp.erf, even(-4, 4) + decades(-12, 0, 20)),
    "sin": rows(mp.sin, angles),
    "cos": rows(mp.cos, angles),
}, sys.stdout, separators=(",", ":"))
