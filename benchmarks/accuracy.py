"""What the fast decoders lose: min-sum against sum-product, and sum-product against the reference in the floor."""

import numpy as np
from timing import shipped_code

import nbsc
from nbsc._channels.frames import Link
from nbsc._simulation.engine import Engine

TARGET = 1e-3
HARD_RBERS = (4.7e-3, 8e-3)
FLOOR_RBER, FLOOR_FRAMES = 2.3e-3, 250_000


def rber_at_target(code: nbsc.Code, decoder: nbsc.Decoder) -> float:
    """Step down by 10% until the FER is below the target, and interpolate on logarithmic axes."""
    rbers, fers = [1.2e-2 / 0.9], [1.0]
    while fers[-1] > TARGET:
        rbers.append(0.9 * rbers[-1])
        fers.append(nbsc.simulate(code, nbsc.nlm(rber=rbers[-1]), decoder, max_frames=10**6, max_errors=150).fer)
    return float(np.exp(np.interp(np.log(TARGET), np.log(fers[:-3:-1]), np.log(rbers[:-3:-1]))))


def floor() -> None:
    """The reference decodes only the frames that were slow for a fast decoder, so its count is a lower bound."""
    code1 = nbsc.design("uncoupled", kappa=19, length=20, seed=1)
    link, frames = Link(code1, nbsc.nlm(rber=FLOOR_RBER), 0), np.arange(FLOOR_FRAMES)
    hard = np.zeros(FLOOR_FRAMES, bool)
    for precision in ("mixed", "single"):
        outcomes = Engine(link, nbsc.Decoder(precision=precision)).run(frames)
        hard |= (outcomes.iterations > 6) | outcomes.failed
        errors = np.count_nonzero(outcomes.failed)
        print(f"Code 1 at RBER {FLOOR_RBER:g}, {precision}: {errors} errors in {FLOOR_FRAMES:,} frames.")
    errors = np.count_nonzero(Engine(link, nbsc.Decoder("reference")).run(frames[hard]).failed)
    print(f"The reference: {errors} errors in the {hard.sum()} hardest of those frames.")


def hard_reads() -> None:
    """Equal likelihoods are the hardest case for min-sum, and Flash levels with matched ones the easiest."""
    binary = shipped_code("binary-sector")
    for options in ({}, {"bits": 4}, {"offset": 1}):
        fers = [
            nbsc.simulate(
                binary, nbsc.bsc(rber), nbsc.Decoder("min-sum", **options), max_frames=3000, max_errors=100
            ).fer
            for rber in HARD_RBERS
        ]
        print(f"The binary 4 KiB code on the BSC at {HARD_RBERS}, min-sum with {options}: FER {fers}")


def main() -> None:
    code2 = nbsc.design("cv", kappa=19, length=20, seed=1)
    best = rber_at_target(code2, nbsc.Decoder())
    print(f"Code 2 reaches FER {TARGET:g} at RBER {best:.2e} with sum-product.", flush=True)
    for bits in (5, 4):
        reached = rber_at_target(code2, nbsc.Decoder("min-sum", bits=bits))
        print(f"With {bits}-bit min-sum at {reached:.2e}: {1 - reached / best:.0%} lower.", flush=True)
    hard_reads()
    floor()


if __name__ == "__main__":
    main()
