"""Writes reference.txt: a function, its true value to 21 digits, and its arguments.

Run with mpmath installed: python3 reference.py > reference.txt
"""
import math
import random

import mpmath as mp

mp.mp.dps = 60
uniform = random.uniform


def scaled(lo, hi):
    """Returns a number whose binary exponent is between lo and hi."""
    return math.ldexp(uniform(1, 2), random.randint(lo, hi))


def signed(x):
    return random.choice([-x, x])


def emit(name, f, count, *kinds):
    """Prints count values of f, taking the kinds of arguments in turn."""
    random.seed(name)
    for i in range(count):
        args = kinds[i % len(kinds)]()
        args = args if isinstance(args, tuple) else (args,)
        print(name, mp.nstr(f(*map(mp.mpf, args)), 21), *map(repr, args))


def precisely(f, digits=400):
    def g(*args):
        with mp.workdps(digits):
            return f(*args)
    return g


def elementary():
    anywhere = lambda: scaled(-1074, 1023)
    near_one = lambda: 1 + signed(scaled(-52, -3))
    small = lambda: signed(scaled(-70, -2))
    inside = [lambda: uniform(-1, 1), small, lambda: signed(1 - scaled(-53, -3))]
    wide = [lambda: uniform(-3, 3), small, lambda: uniform(-710, 710), lambda: uniform(-25, 25)]
    pairs = [
        lambda: (uniform(-2, 2), uniform(-2, 2)),
        lambda: (signed(scaled(-500, 500)), signed(scaled(-500, 500))),
        lambda: (signed(scaled(1018, 1022)), signed(scaled(1018, 1022))),
        lambda: (signed(scaled(-1020, -1015)), signed(scaled(-1020, -1015))),
    ]
    emit("log2", lambda x: mp.log(x, 2), 90, anywhere, near_one, lambda: uniform(0, 4))
    emit("log10", mp.log10, 90, anywhere, near_one, lambda: uniform(0, 4))
    emit("cbrt", lambda x: mp.sign(x) * mp.cbrt(abs(x)), 90, anywhere, lambda: uniform(-9, 9))
    emit("hypot", mp.hypot, 90, *pairs)
    emit("atan2", mp.atan2, 150, pairs[0], *pairs)
    for name in "asin", "acos", "atanh":
        emit(name, getattr(mp, name), 90, *inside)
    for name in "sinh", "cosh":
        emit(name, getattr(mp, name), 90, *wide)
    emit("logsinh", lambda x: mp.log(abs(mp.sinh(x))), 60, *wide)
    emit("logcosh", precisely(lambda x: mp.log(mp.cosh(x))), 60, *wide)
    emit("asinh", mp.asinh, 90, anywhere, small, lambda: uniform(-4, 4), lambda: scaled(0, 70))
    emit("acosh", mp.acosh, 90, lambda: 1 + scaled(-52, 3), lambda: scaled(0, 70), lambda: scaled(0, 1023))


def log_normal_cdf(x):
    return mp.log1p(-mp.ncdf(-x)) if x > 0 else mp.log(mp.ncdf(x))


def log_normal_interval(a, b):
    return mp.log(mp.ncdf(b) - mp.ncdf(a) if a < 0 else mp.ncdf(-a) - mp.ncdf(-b))


def normal():
    centre = lambda: uniform(-3, 3)
    small = lambda: signed(scaled(-70, -2))
    far = lambda: scaled(0, 50)
    after = lambda a: (a, a + max(1, abs(a)) * scaled(-45, 2))
    emit("erf", mp.erf, 90, centre, small)
    emit("erfc", mp.erfc, 90, centre, lambda: uniform(-5, 26))
    emit("erfcx", lambda x: mp.erfc(x) * mp.exp(x * x), 120, centre, small, far, lambda: uniform(-26, 26))
    emit("mills", lambda x: mp.ncdf(-x) / mp.npdf(x), 90, centre, far, lambda: uniform(-37, 37))
    emit("normcdf", mp.ncdf, 90, centre, lambda: uniform(-37, 9))
    emit("lognormcdf", log_normal_cdf, 120, centre, lambda: -far(), lambda: uniform(-37, 37))
    emit("lognormalinterval", log_normal_interval, 160, lambda: after(centre()), lambda: after(signed(scaled(0, 20))),
         lambda: tuple(sorted([centre(), centre()])), lambda: tuple(sorted([uniform(-9, 9), uniform(-9, 9)])))


def gamma():
    lgamma = lambda x: mp.re(mp.loggamma(x))
    positive = [lambda: uniform(0, 3), lambda: uniform(0, 14), lambda: scaled(-500, 500), lambda: scaled(0, 20)]
    negative = [lambda: uniform(-4, 0), lambda: uniform(-165, 0), lambda: -random.randint(0, 9) + signed(scaled(-45, -3))]
    size = lambda: random.choice([uniform(0, 20), scaled(-20, 60), scaled(-400, 400)])
    emit("lgamma", lgamma, 150, *positive, lambda: random.choice([1, 2]) + signed(scaled(-50, -3)))
    emit("lgamma-negative", lgamma, 60, *negative)
    emit("gamma", mp.gamma, 150, positive[0], positive[1], lambda: uniform(0, 171), *negative)
    emit("digamma", mp.digamma, 90, *positive)
    emit("trigamma", lambda x: mp.psi(1, x), 90, *positive, negative[0])
    emit("lgammastep", precisely(lambda x, d: lgamma(x + d) - lgamma(x)), 120,
         lambda: (size(), size()), lambda: (lambda x: (x, -x * scaled(-40, -1)))(size()))
    emit("lbeta", precisely(lambda a, b: lgamma(a) + lgamma(b) - lgamma(a + b)), 150, lambda: (size(), size()))
    emit("logchoose", precisely(lambda n, k: lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1)), 90,
         lambda: (lambda n: (n, random.randint(0, n)))(int(scaled(0, 50))), lambda: (int(scaled(4, 50)), random.randint(0, 16)))


elementary()
normal()
gamma()
