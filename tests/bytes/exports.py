"""Small exports that together have every structure, form of reads and option of min-max."""

import nbsc

TLC = nbsc.read_levels("tlc-retention")
ROWS = {"rows": 4, "column_weights": "2:2 3:10 6:2", "p": 31, "effort": 1e-4}
MIN_MAX = nbsc.Decoder("min-max", max_iterations=12)

CASES = {
    "block": lambda: (
        nbsc.design(**ROWS, q=8, circulant_weights=True, shorten=5),
        nbsc.levels(TLC, rber=0.02),
        MIN_MAX,
    ),
    "chain": lambda: (
        nbsc.design("cv", kappa=7, length=4, q=16, puncture=[6], shorten=3),
        nbsc.levels(TLC, rber=0.02, reads=14),
        nbsc.Decoder("min-max", schedule="flooding", max_iterations=9, bits=6, normalise=0.9, offset=1),
    ),
    "coarse": lambda: (
        nbsc.design(**ROWS, q=4),
        nbsc.bsc(0.04),
        nbsc.Decoder("min-max", max_iterations=3, bits=2, step=1.5),
    ),
    "sure": lambda: (
        nbsc.design(**ROWS, q=4),
        nbsc.bsc(0.04),
        nbsc.Decoder("min-max", max_iterations=6, bits=6, step=0.06, normalise=1),
    ),
    "pages": lambda: (
        nbsc.design("cv", kappa=7, length=4, q=2),
        nbsc.nlm(wear=10, reads=9, mapping="page"),
        MIN_MAX,
    ),
    "plain": lambda: (
        nbsc.Code.from_matrix(
            [[1, 2, 3, 4, 5, 6, 0, 0, 0], [0, 0, 7, 8, 9, 10, 11, 12, 0], [13, 14, 0, 0, 15, 0, 16, 17, 18]], q=32
        ),
        nbsc.bsc(0.03),
        nbsc.Decoder("min-max", max_iterations=5, bits=4),
    ),
}


def exported(name, folder):
    code, channel, decoder = CASES[name]()
    return nbsc.export(code, folder, channel, decoder, vectors=6)
