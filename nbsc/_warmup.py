"""`python -m nbsc._warmup` compiles the kernels of `info` and of the default decoder, which first use would."""

from dataclasses import replace

from nbsc._channels.flash import nlm
from nbsc._codes.code import Code
from nbsc._codes.coupling import Coupling, array_based_powers
from nbsc._codes.summary import info
from nbsc._simulation.montecarlo import simulate

if __name__ == "__main__":
    code = Code.from_coupling(Coupling([[0, 0, 1, 1, 1]] * 3, array_based_powers(3, 5, 5), 5, 2), q=4)
    info(code)
    info(replace(code, coupling=None))
    simulate(code, nlm(wear=9), max_frames=1)
