"""Writes reference.txt: a function, an argument, and the true value as the sum of two float64s.

Run with mpmath installed: python3 reference.py > reference.txt
"""
import math
import random

import mpmath as mp

mp.mp.prec = 1400
random.seed(1)


def scaled(lo, hi):
    return math.ldexp(random.uniform(1, 2), random.randint(lo, hi))


def signed(x):
    return random.choice([-x, x])


angles = [
    lambda: random.uniform(-7, 7),
    lambda: signed(scaled(-40, 31)),
    lambda: signed(scaled(30, 1023)),
    lambda: float(mp.pi / 2 * int(scaled(0, 40))),
]
hardest_angle = math.ldexp(6381956970095103, 797)  # the float64 closest to a multiple of pi/2
functions = {
    "exp": [lambda: random.uniform(-2, 2), lambda: random.uniform(-745, 709)],
    "log": [lambda: random.uniform(0.5, 2), lambda: scaled(-1074, 1023), lambda: 1 + signed(scaled(-52, -3))],
    "log1p": [lambda: random.uniform(-1, 2), lambda: signed(scaled(-70, -2)), lambda: scaled(0, 80)],
    "expm1": [lambda: random.uniform(-1.5, 1.5), lambda: signed(scaled(-70, 5))],
    "sin": angles,
    "cos": angles,
    "tan": angles,
}
for name, kinds in functions.items():
    xs = [kinds[i % len(kinds)]() for i in range(400)]
    for x in xs + [hardest_angle] * (kinds is angles):
        y = getattr(mp, name)(mp.mpf(x))
        print(name, repr(x), repr(float(y)), "%.3g" % float(y - float(y)))
