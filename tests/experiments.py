"""A tiny experiment, run as a user would run it."""

import csv
import re
import subprocess
import sys

import yaml

import nbsc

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
        self.log = done.stderr
        assert done.returncode == 0, done.stderr[-4000:]
        return sorted(set(re.findall(r"Finished jobid: \d+ \(Rule: (\w+)\)", done.stderr)) - {"all", "stamp"})

    def shards(self):
        return {path: path.stat().st_mtime_ns for path in self.results.glob("store/*/*/0*.json")}

    def frames_since(self, earlier):
        spans = [path.stem.split("-") for path, written in self.shards().items() if earlier.get(path) != written]
        return sum(int(stop) - int(start) for start, stop in spans)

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
