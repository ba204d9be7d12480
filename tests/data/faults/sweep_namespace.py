"""python sweep_namespace.py --iterations N [--resume DIR]: a decoder with a command-line setting."""

import argparse

import nbsc

parser = argparse.ArgumentParser()
parser.add_argument("--iterations", type=int)
parser.add_argument("--resume")
args = parser.parse_args()


def mine(code, likelihoods):
    return nbsc.decode(code, likelihoods, nbsc.Decoder(max_iterations=args.iterations)).words


run = nbsc.simulate(
    nbsc.read_code("small.json"), nbsc.bsc(0.03), mine, max_frames=2000, max_errors=None, jobs=1, resume=args.resume
)
print("iterations", args.iterations, "FER", run.fer, "new frames", run.new_frames, "stale", run.stale)
