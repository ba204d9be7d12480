import json
from pathlib import Path

import jsonschema
import pytest
import yaml
from samples import DATA

import nbsc
from nbsc._config.loading import checked
from nbsc._config.resolving import load_experiment, resolve
from nbsc._shipped_files import CONFIGS
from nbsc._workflow.planning import plan_of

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
    def run(text, *overrides):
        path = tmp_path / "une expérience.yaml"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return load_experiment(path, overrides)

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
            r"channel\.reads: reads must be a whole number from 1 to 255, not \[",
        ),
        ("from: a", "from: a, decoders: fast", "there is no decoder fast"),
        ("simulation:", "plots: {limits: [tlc]}\nsimulation:", "plots.limits: there is no channel tlc"),
        ("length: 4", "length: four", r"defaults\.length: length must be a whole number"),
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
        plan_of(resolved(BASE.replace(old, new)))


def test_sweeps_name_their_codes_and_carry_over_to_derived_ones(resolved):
    codes = resolved(BASE.replace("kappa: 7", "kappa: [7, 11]").replace("oo-cpo", "[cv, joint]")).codes
    assert list(codes) == [
        f"{name}_{method}_kappa{kappa}" for name in "ab" for method in ("cv", "joint") for kappa in (7, 11)
    ]
    assert codes["a_joint_kappa11"].source.spec.p == 11
    assert codes["b_cv_kappa7"].source.parent == "a_cv_kappa7"
    assert codes["b_cv_kappa7"].sweep.at == {"method": "cv", "kappa": "kappa7"}


@pytest.mark.parametrize("path", sorted(CONFIGS.glob("**/*.yaml")), ids=lambda path: path.name)
def test_shipped_configs_are_valid_and_their_resolved_form_means_the_same(path):
    experiment = load_experiment(path)
    again = resolve(checked(yaml.safe_load(yaml.safe_dump(experiment.as_config(), sort_keys=False))), Path("nowhere"))
    assert plan_of(again) == plan_of(experiment)


@pytest.mark.parametrize("path", sorted(CONFIGS.glob("*.yaml")), ids=lambda path: path.name)
def test_the_schema_takes_the_shipped_configs_and_no_misspelt_key(path):
    schema, config = json.loads((CONFIGS / "schema.json").read_text()), load_experiment(path).as_config()
    jsonschema.validate(json.loads(json.dumps(config)), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"simulation": {"max_frame": 5}}, schema)


def test_a_requirement_sweeps(resolved):
    codes = resolved("codes: {a: {method: block, gamma: 4, data_bits: [4096, 32768], min_rate: 0.888, q: 8}}").codes
    assert [(code.source.spec.kappa, code.source.spec.p) for code in codes.values()] == [(36, 43), (36, 342)]


def test_no_setting_vanishes():
    labelling = load_experiment(DATA / "faults/poly.yaml").codes["b"].labelling
    assert (labelling.q, labelling.polynomial) == (16, 25)
    assert len({code.label for code in load_experiment(DATA / "faults/lab.yaml").codes.values()}) == 2


def test_aliases_cannot_blow_a_config_up(resolved):
    with pytest.raises(nbsc.InputError, match="a key must be a name"):
        load_experiment(DATA / "faults/alias_key.yaml")
    levels = [f"a{level + 1}: &a{level + 1} [{', '.join([f'*a{level}'] * 10)}]" for level in range(12)]
    with pytest.raises(nbsc.InputError, match="more than 200,000 values"):
        resolved("\n".join(["a0: &a0 1", *levels]))


def test_a_shipped_file_has_a_name_that_holds_on_every_machine(resolved):
    source = resolved("codes: {a: {file: 'shipped:examples/code6.json'}}").codes["a"].source
    assert nbsc.read_code(source.path).variables == 7220
    assert source.as_config()["file"] == "shipped:examples/code6.json"


def test_a_budget_multiplies_every_effort_and_number_of_frames(resolved):
    text = """
        codes: {a: {kappa: 7, length: 4, effort: %s, removal: {effort: %s}}}
        simulation: {wear: [9, {at: 10, max_frames: %s}], max_frames: %s, max_errors: 7}
        profile: {wear: 10, %s}
        estimate: {wear: 9, effort: %s}
        table1: {p: 7, effort: %s}
    """
    scaled = resolved(text % (0.2, 1, 5000, 1000, "", 3, 1), "budget=0.1")
    by_hand = resolved(text % (0.02, 0.1, 500, 100, "max_frames: 10000, max_errors: 100", 0.3, 0.1))
    assert plan_of(scaled).jobs["simulate"] == plan_of(by_hand).jobs["simulate"]
    assert plan_of(scaled).deliveries["uber.csv"] == plan_of(by_hand).deliveries["uber.csv"]
    assert scaled.table1 == by_hand.table1


@pytest.mark.parametrize(
    ("override", "old", "new"),
    [
        ("simulation.Max-Frames=5e2", "max_frames: 1000", "max_frames: 500"),
        ("simulation.rber=[1e-2]", "wear: [9, 10]", "rber: 1e-2"),
        ("codes.b.removal=off", "removal: true", "removal: false"),
        ("codes.b={removal: {max_size: 4}}", "removal: true", "removal: {max_size: 4}"),
        ("decoder=min-sum", "simulation:", "decoder: min-sum\nsimulation:"),
        ("title=010", "simulation:", "title: '010'\nsimulation:"),
    ],
)
def test_an_override_means_what_it_would_in_the_file(resolved, override, old, new):
    assert resolved(BASE, override) == resolved(BASE.replace(old, new))
    assert resolved(BASE, override) != resolved(BASE)
