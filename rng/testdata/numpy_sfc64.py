"""Writes numpy_sfc64.txt: seed, stream, block, lane and that lane's first words, from NumPy's SFC64.

The seeding follows the package comment. Run: python3 numpy_sfc64.py > numpy_sfc64.txt
"""
import numpy as np

MASK = 2**64 - 1


def mix(z):
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 & MASK
    z = (z ^ z >> 27) * 0x94D049BB133111EB & MASK
    return z ^ z >> 31


for seed, stream, block in [(0, 0, 0), (42, 7, 123456789), (MASK, MASK, 2**60 - 1)]:
    for lane in range(16):
        p = mix(seed ^ 0x9E3779B97F4A7C15)
        q = mix(stream ^ p)
        c = mix((block << 4 | lane) ^ q)
        a = mix(p ^ c)
        b = mix(q ^ a)
        generator = np.random.SFC64()
        state = generator.state
        state["state"]["state"] = np.array([a, b, c, 1], dtype=np.uint64)
        generator.state = state
        print(seed, stream, block, lane, *generator.random_raw(12 + 8)[12:])
