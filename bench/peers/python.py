"""NumPy or SciPy as a peer, as the first argument says. The protocol is described in child.go."""

import math
import sys
import time
import types

import numpy as np

WEIGHTS = 1 / np.arange(1, 1001)
WEIGHTS /= WEIGHTS.sum()


def numpy_step(law, method, options, rng):
    """Return a function that makes one batch, in place wherever NumPy can."""
    size = int(options["size"])
    out, other = np.ones(size), np.ones(size)

    def tangent():
        rng.random(out=out)
        return np.tan(np.multiply(out, math.pi, out=out), out=out)

    def disc():
        np.sqrt(rng.random(out=out), out=out)
        np.cos(np.multiply(rng.random(out=other), math.pi, out=other), out=other)
        return np.multiply(out, other, out=out)

    def box():
        np.subtract(np.multiply(rng.random(out=out), 2, out=out), 1, out=out)
        np.square(rng.random(out=other), out=other)
        return out.compress(np.add(other, out * out, out=other) <= 1)

    def mixture():
        left = rng.random(out=other) < 0.15 / 0.85
        rng.standard_normal(out=out)
        return np.where(left, 0.5 * out - 2, out + 2)

    return {
        ("normal", "standard_normal"): lambda: rng.standard_normal(out=out),
        ("gamma", "standard_gamma"): lambda: rng.standard_gamma(2.5, out=out),
        ("beta", "beta"): lambda: rng.beta(2.7, 6.3, size),
        ("semicircle", "disc"): disc,
        ("semicircle", "box"): box,
        ("cauchy", "standard_cauchy"): lambda: rng.standard_cauchy(size),
        ("cauchy", "tan"): tangent,
        ("two-modes", "mixture"): mixture,
        ("table", "choice"): lambda: rng.choice(len(WEIGHTS), size, p=WEIGHTS),
    }[law, method]


# Each has its density, the slope of the logarithm, the support and the mode.
LINE = (-math.inf, math.inf)
DENSITIES = {
    "normal": (lambda x: math.exp(-x * x / 2), lambda x: -x, LINE, 0),
    "gamma": (lambda x: x**1.5 * math.exp(-x), lambda x: 1.5 / x - 1, (0, math.inf), 1.5),
    "beta": (lambda x: x**1.7 * (1 - x) ** 5.3, lambda x: 1.7 / x - 5.3 / (1 - x), (0, 1), 1.7 / 7),
    "semicircle": (lambda x: math.sqrt(1 - x * x), lambda x: -x / (1 - x * x), (-1, 1), 0),
    "quartic": (lambda x: math.exp(-(x**4) / 4 - x * x / 2 + x), lambda x: 1 - x - x**3, LINE, 0.6823278038280193),
    "cauchy": (lambda x: 1 / (1 + x * x), lambda x: -2 * x / (1 + x * x), LINE, 0),
    "two-modes": (lambda x: 0.3 * math.exp(-((x + 2) ** 2) / 0.5) + 0.7 * math.exp(-((x - 2) ** 2) / 2), None, LINE, 2),
}


def scipy_step(law, method, options, rng):
    """Return a function that makes one batch. SciPy cannot fill a given array."""
    if method == "DiscreteAliasUrn":
        sampler = sampling.DiscreteAliasUrn(WEIGHTS, urn_factor=options["factor"], random_state=rng)
    elif method == "DiscreteGuideTable":
        sampler = sampling.DiscreteGuideTable(WEIGHTS, guide_factor=options["factor"], random_state=rng)
    else:
        pdf, slope, domain, mode = DENSITIES[law]
        density = types.SimpleNamespace(pdf=pdf, dpdf=lambda x: pdf(x) and pdf(x) * slope(x))
        common = {"domain": domain, "center": mode, "random_state": rng}
        if method == "TransformedDensityRejection":
            sampler = sampling.TransformedDensityRejection(density, max_squeeze_hat_ratio=options["ratio"], **common)
        else:
            sampler = sampling.NumericalInversePolynomial(density, order=int(options["order"]), **common)
    size = int(options["size"])
    return lambda: sampler.rvs(size)


def serve(make_step, version):
    rng = np.random.Generator(np.random.SFC64(1))
    tasks = []

    def answer(command, *words):
        if command == "open":
            law, method, setting = words
            options = {key: float(value) for key, value in (pair.split("=") for pair in setting.split(","))}
            tasks.append(make_step(law, method, options, rng))
            return b"ok %d\n" % (len(tasks) - 1)
        step = tasks[int(words[0])]
        if command == "time":
            samples, start = 0, time.perf_counter_ns()
            for _ in range(int(words[1])):
                samples += len(step())
            return b"ok %d %d 0\n" % (time.perf_counter_ns() - start, samples)
        if command == "draw":
            data, length = bytearray(), 8 * int(words[1])
            while len(data) < length:
                data += step().astype(np.float64).tobytes()
            return b"ok\n" + data[:length]
        if command == "close":
            tasks[int(words[0])] = None
            return b"ok\n"
        raise ValueError("unknown command")

    print("ok", version, flush=True)
    for line in sys.stdin:
        try:
            reply = answer(*line.split())
        except Exception as error:  # one refused setting must not end the peer
            reply = f"error {error!r}\n".encode()
        sys.stdout.buffer.write(reply)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    if sys.argv[1] == "scipy":
        import scipy
        from scipy.stats import sampling

        serve(scipy_step, scipy.__version__)
    else:
        serve(numpy_step, np.__version__)
