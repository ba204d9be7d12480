"""`python -m nbsc._warmup` compiles the kernels that the paper's codes need, which first use would."""

import logging
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import nbsc

LEAST_EFFORT = 0.002


def _compile_design() -> None:
    for method in ("cv", "mo", "best-ab", "oo-cpo"):
        code = nbsc.design(method, kappa=7, length=3, effort=LEAST_EFFORT)
    nbsc.info(code)
    nbsc.info(replace(code, coupling=None))
    nbsc.remove_gasts(nbsc.design("cv", kappa=7, length=3), 4, 2, effort=LEAST_EFFORT)


def _compile_measurement() -> None:
    logging.disable()  # so small an estimate warns that it is thin
    code = nbsc.design("cv", kappa=7, length=3)
    nbsc.error_profile(code, nbsc.nlm(wear=10), max_errors=1)
    nbsc.estimate(code, nbsc.nlm(rber=1e-3), effort=10 * LEAST_EFFORT)


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        for task in [pool.submit(_compile_design), pool.submit(_compile_measurement)]:
            task.result()
