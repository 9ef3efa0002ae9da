"""Writes the arrays in this folder, on x86-64: one matrix in every type, order and byte order."""
import numpy as np

matrix = np.array([[0, 1, 2], [3, 100, 5]])
with open("matrices.bin", "wb") as out:
    for kind in "f2 f4 f8 f16 i1 i2 i4 i8 u1 u2 u4 u8".split():
        for order in "CF":
            for ends in "<>":
                np.save(out, matrix.astype(ends + kind, order=order))
np.save("cube.npy", np.asfortranarray(np.arange(24, dtype="i1").reshape(2, 3, 4) - 5))
np.save("halves.npy", np.array([-1.5, 2.0**-24, 65504, np.inf], dtype="f2"))
np.save("mask.npy", np.array([True, False]))
