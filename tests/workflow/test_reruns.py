"""What a change of the config reruns: the jobs whose ids are new."""

from collections import Counter

import pytest

from nbsc._config.resolving import load_experiment
from nbsc._workflow.planning import plan_of

CONFIG = """
defaults: {kappa: 7, length: 4}
codes:
  plain: {method: cv, profile: false}
  optimised: {method: oo-cpo, label: Mine, profile: false}
  clean: {from: optimised, removal: true}
profile: {wear: 10}
simulation: {wear: [9], max_frames: 1000}
"""
LAST = {"provenance": 1, "report": 1}
OF_CLEAN = {"error_profile": 2, "remove_gasts": 1}


@pytest.fixture
def rerun(tmp_path):
    def jobs_of(text):
        (tmp_path / "e.yaml").write_text(text)
        jobs = plan_of(load_experiment(tmp_path / "e.yaml")).jobs
        return {(rule, id_) for rule in jobs for id_ in jobs[rule]}

    def run(old, new, config=CONFIG):
        """How many jobs of each rule are new."""
        assert old in config
        return Counter(rule for rule, _ in jobs_of(config.replace(old, new)) - jobs_of(config))

    return run


def test_one_more_point_is_simulated_for_each_code(rerun):
    assert rerun("wear: [9]", "wear: [9, 9.5]") == {"simulate": 3, "table": 1, "uber": 1} | LAST


def test_more_frames_rerun_the_simulations(rerun):
    assert rerun("max_frames: 1000", "max_frames: 2000") == {"simulate": 3, "table": 1, "uber": 1} | LAST


def test_another_length_reruns_that_code_and_those_made_from_it(rerun):
    made = {"overlap": 1, "cpo": 1, "label": 1, **OF_CLEAN, "simulate": 2, "info": 2, "export_alist": 2}
    shown = {"table": 4, "uber": 1, "plot_code": 1, "plot_profiles": 1}
    assert rerun("method: oo-cpo", "method: oo-cpo, length: 5") == made | shown | LAST


def test_another_seed_of_a_design_keeps_its_overlap(rerun):
    found = rerun("method: oo-cpo", "method: oo-cpo, seed: 5")
    assert found.keys() == rerun("method: oo-cpo", "method: oo-cpo, length: 5").keys() - {"overlap"}
    assert found["simulate"] == 2


def test_another_seed_of_the_weights_keeps_the_graph(rerun):
    found = rerun("method: oo-cpo", "method: oo-cpo, labelling_seed: 5")
    assert found.keys() == rerun("method: oo-cpo", "method: oo-cpo, seed: 5").keys() - {"cpo"}


def test_another_seed_of_the_simulation_keeps_the_codes(rerun):
    assert rerun("max_frames: 1000", "max_frames: 1000, seed: 5") == {"simulate": 3, "table": 1, "uber": 1} | LAST


def test_a_new_label_redraws_one_figure(rerun):
    assert rerun("label: Mine", "label: Ours") == {"uber": 1} | LAST


def test_a_renamed_code_is_neither_designed_nor_measured_again(rerun):
    assert rerun("optimised", "better") == {"table": 2, "uber": 1, "plot_code": 1, "plot_profiles": 1} | LAST


def test_a_renamed_candidate_is_not_screened_again(rerun):
    config = CONFIG.replace("profile: {", "  best: {best_of: [plain, optimised], screen: {wear: 9}}\nprofile: {")
    assert not rerun("plain", "usual", config).keys() & {"estimate", "choose_best", "simulate", "error_profile"}


def test_a_further_decoder_designs_nothing_anew(rerun):
    config = CONFIG + "decoders: {a: min-sum}"
    assert rerun("a: min-sum", "a: min-sum, b: flip", config) == {"simulate": 3, "table": 1, "uber": 1} | LAST


def test_threads_and_memory_rerun_only_the_record_of_the_config(rerun):
    assert rerun("profile: {", "resources: {threads: 3, mem_mb: 999}\nprofile: {") == LAST


def test_a_code_file_counts_by_what_it_holds(rerun, tmp_path):
    for name, text in (("a.txt", "1 1 0\n0 1 1\n"), ("b.csv", "1,1,0\r\n0,1,1"), ("c.txt", "1 0 1\n0 1 1\n")):
        (tmp_path / name).write_text(text)
    config = "codes: {mine: {file: a.txt}}\nsimulation: {wear: 9}"
    assert rerun("a.txt", "b.csv", config) == LAST
    assert rerun("a.txt", "c.txt", config).keys() >= {"import_code", "simulate"}
