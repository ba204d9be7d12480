"""A tiny experiment, run as a user would run it."""

import csv
import math
import re
import subprocess
import sys

import yaml

import nbsc
from nbsc._simulation.store import _shards

NBSC = [sys.executable, "-m", "nbsc"]
HARSH = {"e_to_b": 0.14}  # so that short codes of low rate fail now and then
DESIGN = {"method": "oo-cpo", "kappa": 5, "length": 4, "effort": 0.001}


class Experiment:
    """Its one code comes from a file and is not plotted, unless `config` says otherwise, which keeps the jobs few."""

    def __init__(self, folder, code, **config):
        self.file, self.results = folder / "tiny run.yaml", folder / "résultats 1"
        nbsc.write_code(code, folder / "my code.alist")
        self.config = {"codes": {"mine": {"file": "my code.alist"}}, "channel": {"parameters": HARSH}} | config

    def command(self, *options):
        self.file.write_text(yaml.safe_dump(self.config, sort_keys=False))
        return [*NBSC, "run", str(self.file), "-o", str(self.results), *options]

    def run(self, *options, prefix=()):
        """The rules that ran."""
        done = subprocess.run([*prefix, *self.command(*options)], capture_output=True, text=True, timeout=400)
        self.console, log = done.stdout + done.stderr, self.results / "logs/snakemake.log"
        assert done.returncode == 0, self.console[-4000:]
        self.log = log.read_text()
        return sorted(set(re.findall(r"Finished jobid: \d+ \(Rule: (\w+)\)", self.log)) - {"all"})

    def shards(self):
        """Each stored shard, with the time that it took: one that was simulated again has another."""
        shards = (_shards(folder, 0, math.inf, stale=False, repair=False) for folder in self.results.glob("store/*/*/"))
        return {(shard.start, shard.stop, shard.seconds) for some in shards for shard in some}

    def frames_since(self, earlier):
        return sum(stop - start for start, stop, _ in self.shards() - earlier)

    def counts(self):
        with (self.results / "uber.csv").open() as file:
            return [
                (int(row["frames"]), int(row["frame_errors"]), float(row["mean_iterations"]))
                for row in csv.DictReader(file)
            ]


def direct_counts(code, wears, frames, errors=None):
    runs = [
        nbsc.simulate(code, nbsc.nlm(wear=wear, parameters=HARSH), max_frames=frames, max_errors=errors)
        for wear in wears
    ]
    return [(run.frames, run.frame_errors, run.mean_iterations) for run in runs]


def run_in(folder, *arguments):
    """`nbsc run` with these arguments, as typed in this folder."""
    return subprocess.run([*NBSC, "run", *arguments], cwd=folder, capture_output=True, text=True, timeout=1200)


def finish_in(folder, *arguments):
    """The same for a run that must succeed. Gives all that it printed."""
    done = run_in(folder, *arguments)
    assert done.returncode == 0, done.stderr[-4000:]
    return done.stdout + done.stderr


def table(path):
    with path.open() as file:
        return list(csv.DictReader(file))
