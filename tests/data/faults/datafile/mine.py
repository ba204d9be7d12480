from pathlib import Path

import numpy as np


def measured(rber):
    """A binary cell; the factor on its error rate is measured, and kept in factor.txt."""
    flip = rber * float(np.loadtxt(Path(__file__).with_name("factor.txt")))
    return [[1 - flip, flip], [flip, 1 - flip]]
