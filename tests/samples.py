"""Small inputs and helpers that the tests of several subpackages share."""

import re
from pathlib import Path

import numpy as np
from experiments import HARSH
from scipy import stats

import nbsc
from nbsc import Decoder
from nbsc._shipped_files import ROOT

TESTS = Path(__file__).parent
DATA = TESTS / "data"
MATRIX = nbsc.Code.from_matrix([[1, 7, 0, 2], [0, 3, 4, 0], [5, 0, 0, 6]], q=8)
# Modulo x^3 + x + 1, the powers of x are 1, 2, 4, 3, 6, 7, 5.
SAMPLES = {
    "alist": "4 3 8\n2 3\n2 2 1 2\n3 2 2\n1 1 3 5\n1 7 2 3\n2 4 0 0\n1 2 3 6\n1 1 2 7 4 2\n2 3 3 4 0 0\n1 5 4 6 0 0\n",
    "exponents": "4 3 8\n2 3\n2 2 1 2\n3 2 2\n3 6 1 0\n1 5 2 3\n2 2\n1 1 3 4\n1 0 2 5 4 1\n2 3 3 2\n1 6 4 4\n",
    "kn": "4 3 8\n2 2 1 2\n3 2 2\n1 0 2 5 4 1\n2 3 3 2\n1 6 4 4\n",
    "kn with largest degrees": "4 3 8\n2 3\n2 2 1 2\n3 2 2\n1 0 2 5 4 1\n2 3 3 2\n1 6 4 4\n",
    "ubs": "4 3 8\n2 2 1 2\n3 2 2\n0 1 3\n1 2\n0 3\n1 6 2\n4 3\n7 5\n",
    "mtx": "%%MatrixMarket matrix coordinate integer general\n"
    "% Field: GF(8) PrimitiveP(x): x^3+x+1 Format: PowerInt\n3 4 7\n1 1 0\n1 2 5\n1 4 1\n2 2 3\n2 3 2\n3 1 6\n3 4 4\n",
    "octave": "# name: H\n# type: matrix\n# rows: 3\n# columns: 4\n 0 5 -1 1\n -1 3 2 -1\n 6 -1 -1 4\n",
    "json": '{"q": 8, "checks": 3, "variables": 4,\n"edges": [[0,0,1], [0,1,7], [0,3,2], [1,1,3], [1,2,4], [2,0,5], '
    "[2,3,6]]}\n",
}
TYPED = '{\n"p": 3,\n"length": 2,\n"partition": [[0, 1], [1, 0]],\n"powers": [[0, 0], [1, 2]]\n}\n'
QC = "3 2 3\n\n0 -1 0\n1 2 0\n\n1 1 0\n"
WORN = nbsc.nlm(wear=10, parameters=HARSH)
ADAPTIVE = Decoder(window=4)


def counts(run):
    return run.frames, run.frame_errors, run.undetected_errors, run.mean_iterations, run.failed_frames


def agree(errors, frames, other_errors, other_frames):
    return stats.fisher_exact([[errors, frames - errors], [other_errors, other_frames - other_errors]]).pvalue > 1e-3


def noisy_words(code, channel, frames):
    words = nbsc.encode(code, np.random.default_rng(0).integers(0, code.q, (frames, nbsc.Encoder(code).dimension)))
    return words, nbsc.transmit(code, channel, words)


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(page, language):
    found = re.findall(rf"```{language}\n(.*?)```", text_of(page), re.DOTALL)
    assert found
    return found
