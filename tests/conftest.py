import json
import logging
import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

import nbsc
from nbsc import _random
from nbsc._cli.main import main

settings.register_profile(
    "nbsc", derandomize=True, deadline=None, max_examples=40, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("nbsc")

RUN_EXPERIMENTS = (
    "test_report",
    "test_workflow",
    "test_recovery",
    "test_stored_data",
    "test_experiment_safety",
    "test_paper",
    "test_docs",
    "test_search",
)


def pytest_configure():
    """With TEST_SEED, every random stream of this process is another one, so a test that passes by luck shows."""
    if not (salt := int(os.environ.get("TEST_SEED", 0))):
        return
    digest, default_rng = _random.digest, np.random.default_rng
    _random.digest = lambda labels: digest([salt, labels])

    def salted(seed=None):
        if not isinstance(seed, int | list):
            return default_rng(seed)
        return default_rng([salt, *np.ravel(np.array(seed, object)).tolist()])

    np.random.default_rng = salted


def pytest_collection_modifyitems(items):
    """The long tests go first, so that no worker is left alone with one at the end."""
    items.sort(key=lambda item: item.path.stem not in RUN_EXPERIMENTS)


@pytest.fixture(scope="session")
def small():
    """A coupled GF(4) code of 490 symbols."""
    return nbsc.design("cv", kappa=7, length=10, seed=1)


@pytest.fixture(scope="session")
def code2():
    return nbsc.design("cv", kappa=19, length=20, seed=1)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run a command in an empty folder. Gives its status, its output (parsed with --json) and its errors."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return stop.value.code, json.loads(out) if "--json" in arguments and out else out, err

    yield run
    logger = logging.getLogger("nbsc")
    logger.handlers, logger.propagate = [], True
    logger.setLevel(logging.NOTSET)


@pytest.fixture
def faults(tmp_path, monkeypatch):
    """Work in a copy of the small files that once gave wrong results."""
    shutil.copytree(Path(__file__).parent / "data/faults", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    return tmp_path


@pytest.fixture
def refusal(cli):
    """Run a command line that must be refused, and give its message."""

    def run(line):
        status, _, errors = cli(*line.split())
        assert status == 2, errors
        return errors.splitlines()[-1]

    return run


@pytest.fixture
def result(cli):
    """Run a command line with --json, and give what it prints: for a list of one point, that point."""

    def run(line):
        status, printed, errors = cli(*line.split(), "--json")
        assert status == 0, errors
        return printed[0] if isinstance(printed, list) and len(printed) == 1 else printed

    return run
