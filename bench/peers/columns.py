"""NumPy with other parameters at every draw. They are in the files that columns.go leaves beside this one."""

import itertools
import pathlib

import numpy as np

from python import serve

COLUMNS = {path.stem: np.fromfile(path) for path in pathlib.Path(__file__).parent.glob("*.f64")}


def column_step(law, method, options, rng):
    """Return a function that makes the next call."""
    size = int(options["size"])
    first, second = COLUMNS[law].reshape(2, -1, size)
    out = np.ones(size)
    draw = {
        "gamma": lambda shape, _: rng.standard_gamma(shape, out=out),
        "beta": rng.beta,
        "poisson": lambda mean, _: rng.poisson(mean),
        "binomial": rng.binomial,
        "vonmises": lambda _, kappa: rng.vonmises(0, kappa),
    }[method]
    calls = itertools.cycle(zip(first.astype(np.int64) if law == "binomial" else first, second))
    return lambda: draw(*next(calls))


serve(column_step, np.__version__)
