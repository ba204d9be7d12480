from pathlib import Path

import pytest
from nbsc._experiment.config import load_config, resolve
from nbsc._experiment.plan import Plan
from nbsc._experiment.preflight import preflight
from nbsc._experiment.reading import checked
from nbsc._experiment.results import add_results

import nbsc
from nbsc._shipped_files import CONFIGS, shipped_name

BASE = """\
defaults:
  kappa: 7
  length: 4
codes:
  a:
    method: oo-cpo
    effort: 0.00001
  b: {from: a, removal: true}
simulation:
  wear: [9, 10]
  max_frames: 1000
"""


@pytest.fixture
def resolved(tmp_path):
    def run(text):
        path = tmp_path / "une expérience.yaml"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return resolve(load_config(path))

    return run


@pytest.mark.parametrize(
    "text",
    [
        BASE.replace("\n", "\r\n").encode("utf-8-sig"),
        BASE.encode("utf-16"),
        BASE.replace("  ", "\t").replace(": ", ":\t"),
        BASE.replace("\n", "  # note\n\n"),
        BASE.replace("0.00001", "1e-5").replace("1000", "1e3").replace("[9,", "['9.0',"),
        BASE.replace("oo-cpo", "OO_CPO").replace("max_frames", "Max-Frames").replace("true", "Yes"),
    ],
)
def test_a_config_as_people_type_it(resolved, text):
    assert resolved(text) == resolved(BASE)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("max_frames", "max_frame", r"simulation\.max_frame: unknown key; did you mean max_frames"),
        ("method: oo-cpo", "method: cv\n    p: 5", r"codes\.a: kappa \(7\) exceeds p"),
        ("length: 4", "length: 4\n  q: 6", r"codes\.a: q must be a power of 2"),
        ("[9, 10]", "[9, 12]", "simulation: wear must be a number from 0 to 10"),
        ("wear: [9, 10]", "rber: 0.5", "simulation of a: rber must be from"),
        (
            "simulation:",
            "channel: {reads: [3, 6]}\nsimulation:",
            r"channel\.reads: expected a whole number, not \[3, 6\]",
        ),
        ("from: a", "from: a, decoders: fast", "there is no decoder fast"),
        ("simulation:", "plots: {limits: [tlc]}\nsimulation:", "plots.limits: there is no channel tlc"),
        ("length: 4", "length: four", r"defaults\.length: expected a whole number"),
        ("length: 4", "length: 4\n  length: 5", "line 4: .* given twice"),
        ("from: a", "from: b", "leads back"),
        ("from: a", "from: a, kappa: 9", "does not apply"),
        ("from: a", "file: nowhere.alist", "nowhere.alist: cannot be read"),
        ("  b:", "  a b; $x_1$ <i>:", "is not allowed"),
        ("  b:", "  =1+1:", "is not allowed"),
    ],
)
def test_a_wrong_config_names_the_key_and_the_cause(resolved, old, new, message):
    with pytest.raises(nbsc.InputError, match=message):
        preflight(resolved(BASE.replace(old, new)))


def test_sweeps_name_their_codes_and_carry_over_to_derived_ones(resolved):
    config = resolved(BASE.replace("kappa: 7", "kappa: [7, 11]").replace("oo-cpo", "[cv, joint]"))
    assert list(config["codes"]) == [
        f"{name}_{method}_kappa{kappa}" for name in "ab" for method in ("cv", "joint") for kappa in (7, 11)
    ]
    assert (config["codes"]["a_joint_kappa11"]["p"], config["codes"]["b_cv_kappa7"]["from"]) == (11, "a_cv_kappa7")


@pytest.mark.parametrize("path", sorted(CONFIGS.glob("**/*.yaml")), ids=lambda path: path.name)
def test_shipped_configs_are_valid_and_their_resolved_form_means_the_same(path):
    config = resolve(load_config(path))
    preflight(config)
    assert add_results(Plan(resolve(checked(config)))).results == add_results(Plan(config)).results


def test_a_requirement_sweeps(resolved):
    config = resolved("codes: {a: {method: block, gamma: 4, data_bits: [4096, 32768], min_rate: 0.888, q: 8}}")
    assert [(code["kappa"], code["p"]) for code in config["codes"].values()] == [(36, 43), (36, 342)]


def test_no_setting_vanishes():
    faults = Path(__file__).parent / "data/faults"
    assert resolve(load_config(faults / "poly.yaml"))["codes"]["b"].items() >= {"q": 16, "polynomial": 25}.items()
    assert len({code["label"] for code in resolve(load_config(faults / "lab.yaml"))["codes"].values()}) == 2


def test_aliases_cannot_blow_a_config_up():
    with pytest.raises(nbsc.InputError, match="a key must be a name"):
        load_config(Path(__file__).parent / "data/faults/alias_key.yaml")


def test_a_further_decoder_designs_nothing_anew(resolved):
    def jobs(decoders):
        text = f"{BASE}profile: {{wear: 10}}\ndecoders: {{{decoders}}}"
        return {key: job.stage for key, job in Plan(resolved(text)).jobs.items()}

    two, three = jobs("a: min-sum, b: flip"), jobs("a: min-sum, b: flip, c: reference")
    assert two.items() < three.items()
    assert {three[key] for key in three.keys() - two.keys()} == {"simulate"}


def test_a_shipped_file_has_a_name_that_holds_on_every_machine(resolved):
    path = resolved("codes: {a: {file: 'shipped:examples/code6.json'}}")["codes"]["a"]["file"]
    assert (nbsc.read_code(path).variables, shipped_name(Path(path))) == (7220, "shipped:examples/code6.json")
