"""Writes reference.txt: a function, its true value to 21 digits, and its arguments.

Run with mpmath installed: python3 reference.py > reference.txt
An argument multiplies the number of values of the incomplete and Bessel functions.
"""
import math
import random
import sys

import mpmath as mp

mp.mp.dps = 60
MORE = int(sys.argv[1]) if sys.argv[1:] else 1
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


def log_integral(h, peak, width, lo, hi):
    """Returns log of the integral of exp(h) over [lo, hi], for a concave h whose greatest value there is at peak."""
    top, cuts = h(peak), {peak}
    for end, direction in (lo, -1), (hi, 1):
        t, step = peak, width
        while t != end and h(t) > top - 75:
            t = min(max(t + direction * step, lo), hi)
            step *= 2
            cuts.add(t)
    return top + mp.log(width * mp.quad(lambda u: mp.exp(h(peak + u * width) - top), sorted((c - peak) / width for c in cuts)))


def log_tails(h, slope, mode, width, t):
    """Returns the logarithms of both tails at t of the log-concave density exp(h)."""
    width = min(width, 1, 1 / abs(slope)) if slope else width
    near = log_integral(h, t, width, *((-mp.inf, t) if t < mode else (t, mp.inf)))
    far = mp.log1p(-mp.exp(near))
    return (near, far) if t < mode else (far, near)


def gamma_tails(a, x):
    if a < 30:
        with mp.workdps(400):
            p, q = (mp.gammainc(a, *ends, regularized=True) for ends in [(0, x), (x, mp.inf)])
            return (mp.log(p), mp.log1p(-p)) if p < q else (mp.log1p(-q), mp.log(q))
    total = mp.loggamma(a)
    return log_tails(lambda t: a * t - mp.exp(t) - total, a - x, mp.log(a), a**-0.5, mp.log(x))


def beta_tails(a, b, x):
    total = mp.loggamma(a) + mp.loggamma(b) - mp.loggamma(a + b)
    h = lambda t: a * t - (a + b) * mp.log1p(mp.exp(t)) - total
    return log_tails(h, a - (a + b) * x, mp.log(a / b), mp.sqrt(1 / a + 1 / b), mp.log(x / (1 - x)))


def incomplete():
    shape = lambda: random.choice([uniform(0, 3), uniform(0, 30), uniform(30, 300), scaled(-30, 0), scaled(7, 59)])
    deviations = lambda: random.choice([uniform(-1, 1), uniform(-4, 4), uniform(-40, 40)])

    def near_gamma():
        a = shape()
        return a, abs(a + deviations() * math.sqrt(a + 1))

    def near_beta():
        a, b = shape(), shape()
        t = math.log((a + 1) / (b + 1)) + deviations() * math.sqrt(1 / (a + 1) + 1 / (b + 1))
        return a, b, min(1 / (1 + math.exp(-t)), 1 - 2**-53)

    for side, name in enumerate(["lower", "upper"]):
        emit("gamma-" + name, lambda *x: gamma_tails(*x)[side], 150 * MORE, near_gamma, near_gamma, lambda: (shape(), scaled(-80, 80)))
        emit("beta-" + name, lambda *x: beta_tails(*x)[side], 150 * MORE, near_beta, near_beta,
             lambda: (shape(), shape(), random.choice([uniform(0, 1), scaled(-300, -1), 1 - scaled(-53, -2)])))


def log_k(nu, x):
    if abs(nu) < 100:
        return mp.log(mp.besselk(nu, x))
    h = lambda t: nu * t - x * mp.cosh(t)
    return log_integral(h, mp.asinh(nu / x), mp.hypot(nu, x) ** -0.5, -mp.inf, mp.inf) - mp.log(2)


def log_i(nu, x):
    if nu < 100:
        return mp.log(abs(mp.besseli(abs(nu) if mp.isint(nu) else nu, x)))
    # Poisson's integral, in u = 1 - t.
    m = nu - 0.5
    peak = 2 * m / (x + m + mp.hypot(m, x))
    h = lambda u: m * mp.log(abs(u * (2 - u))) - x * u
    return x + log_integral(h, peak, peak / mp.sqrt(m), 0, 2) + nu * mp.log(x / 2) - mp.loggamma(nu + 0.5) - mp.log(mp.pi) / 2


def j_near_turning_point(nu, x):
    """Schläfli's integral, along two rays from the saddle at 0."""
    ray = mp.expjpi(mp.mpf(1) / 3) / mp.cbrt(nu)
    return mp.im(ray * mp.quad(lambda t: mp.exp(x * mp.sinh(t * ray) - nu * t * ray), mp.linspace(0, 16, 17))) / mp.pi


def bessel():
    order = lambda: random.choice([random.randint(0, 6) / 2, uniform(0, 2), uniform(0, 40), scaled(-40, 0)])
    point = lambda: random.choice([uniform(0, 4), uniform(0, 45), uniform(0, 45), scaled(-1070, 0), scaled(4, 60)])
    large = lambda: (lambda nu: (nu, nu * scaled(-30, 30)))(scaled(5, 59))
    negative = lambda: (-order(), point())
    emit("scaled-i", lambda nu, x: log_i(nu, x) - x, 200 * MORE, lambda: (order(), point()), lambda: (order(), point()), negative, large)
    emit("scaled-k", lambda nu, x: log_k(nu, x) + x, 200 * MORE, lambda: (order(), point()), lambda: (order(), point()), negative, large)
    j = lambda nu, x: mp.besselj(nu, x, maxprec=20000, maxterms=10**6)
    waving = lambda nu, reach: (nu, abs(nu) + reach * uniform(0, 1))
    emit("besselj", j, 200 * MORE, lambda: waving(order(), 50), lambda: waving(-order(), 50), lambda: waving(order(), scaled(0, 900)),
         lambda: waving(signed(uniform(40, 2000)), 600))
    emit("besselj", j_near_turning_point, 30 * MORE, lambda: (lambda nu: waving(nu, 13 * nu ** (1 / 3)))(scaled(14, 40)))
    rising = lambda nu: (nu, nu * random.choice([uniform(0, 1), uniform(0.7, 1), scaled(-900, -1)]))
    emit("logbesselj", lambda nu, x: mp.log(abs(j(nu, x))), 160 * MORE, lambda: rising(uniform(0, 50)), lambda: rising(uniform(50, 2000)),
         lambda: (-uniform(5, 100), uniform(0, 4)), lambda: (lambda nu, x: (-nu, x))(*rising(uniform(5, 2000))))


for section in elementary, normal, gamma, incomplete, bessel:
    section()
