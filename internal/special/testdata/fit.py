"""Prints the polynomials of packages special and elementary: Chebyshev fits, highest power first.

Run with mpmath installed: python3 fit.py
"""
import mpmath as mp

mp.mp.dps = 80


def erfcx(q):
    x = 4 * (1 + q) / (1 - q)
    return (x + 0.5) * mp.erfc(x) * mp.exp(x * x)


def odd(f):
    """Returns (f(x)/x - 1)/x² as a function of x²."""
    return lambda z: (f(mp.sqrt(z)) / mp.sqrt(z) - 1) / z


fits = {
    "erfcxFit": (erfcx, -1, 1 - mp.mpf(10) ** -20, 24),
    "atanFit": (odd(mp.atan), 1e-30, 0.1716, 12),
    "sinhFit": (odd(mp.sinh), 1e-30, 1, 7),
    "erfFit": (lambda z: mp.erf(mp.sqrt(z)) / mp.sqrt(z), 1e-30, 1, 12),
    "lgammaNearOne": (lambda t: mp.loggamma(1 + t) / t if abs(t) > 1e-40 else -mp.euler, -0.5, 0.5, 30),
    "lgammaNearTwo": (lambda t: mp.loggamma(2 + t) / t if abs(t) > 1e-40 else 1 - mp.euler, -0.5, 0.5, 18),
}
for name, (f, lo, hi, terms) in fits.items():
    fit, error = mp.chebyfit(f, [lo, hi], terms, error=True)
    print("var %s = [...]float64{ // error %s" % (name, mp.nstr(error, 2)))
    for i in range(0, terms, 4):
        print("\t" + " ".join(float(c).hex() + "," for c in fit[i : i + 4]))
    print("}")
