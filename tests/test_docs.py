"""The docs' examples run, and the docs name all that there is."""

import contextlib
import json
import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from samples import blocks, text_of

import nbsc
from nbsc._cli.main import COMMANDS
from nbsc._config.resolving import load_experiment
from nbsc._config.typed import Config
from nbsc._shipped_files import ROOT
from nbsc._workflow import one_search

PAGES = [
    ROOT / "README.md",
    ROOT / "CHANGELOG.md",
    ROOT / "config/README.md",
    ROOT / "results/README.md",
    *sorted(ROOT.glob("docs/*.md")),
]


def run_line(cli, line):
    if not line.startswith("nbsc "):
        subprocess.run(line.replace("python", shlex.quote(sys.executable), 1), shell=True, check=True)
        return
    command, _, target = line.partition(" > ")
    words = shlex.split(command)[1:]
    if words[0] in ("run", "search"):  # they take a lock on their folder
        subprocess.run([sys.executable, "-m", "nbsc", *words], check=True, capture_output=True)
        return
    status, output, errors = cli(*words)
    assert status == 0, (line, errors)
    if target:
        Path(target).write_text(json.dumps(output))


@pytest.mark.slow
def test_the_tutorial_removes_gasts_and_draws_its_figure(cli):
    for line in "".join(blocks("docs/tutorial.md", "sh")).splitlines():
        run_line(cli, line)
    before, after = (
        sum(nbsc.census(nbsc.read_code(f"{name}.json"), 6, 2).gasts.values()) for name in ("optimised", "cleaned")
    )
    assert (after < before / 2, Path("uber.pdf").read_bytes()[:4]) == (True, b"%PDF")


def test_the_tutorials_experiment_plans_the_six_codes_for_another_p(cli):
    (line,) = re.findall(r"^\$ (.*)", "".join(blocks("docs/tutorial.md", "console")), re.MULTILINE)
    run_line(cli, f"{line} --dry-run")
    planned = Path("p17/logs/snakemake.log").read_text()
    assert "oo-cpo-k17-p17-L20" in planned
    assert "p19" not in planned


@pytest.mark.slow
def test_the_guides_commands_lead_from_a_requirement_to_an_export(cli):
    Path("flip.py").write_text(blocks("docs/guide.md", "python")[0])
    lines = re.findall(r"^\$ (.*)", "".join(blocks("docs/guide.md", "console")), re.MULTILINE)
    smaller = "--data-bits 512 --max-bits 768 --q 2 --family block --uber 1e-9 --effort 0.001"
    for line in lines:
        run_line(cli, f"{line} {smaller}" if line.startswith("nbsc search") else line)
    assert Path("reads.bin").read_bytes() != Path("words.bin").read_bytes()
    assert Path("decoded.txt").read_bytes() == Path("data.txt").read_bytes()
    assert Path("hardware/code.h").is_file()
    assert cli("verify", "code.search")[0] == 0


def test_an_imported_code_comes_back_with_its_graph(cli):
    for line in "".join(blocks("docs/formats.md", "sh")).splitlines():
        run_line(cli, line)
    assert (
        nbsc.label(nbsc.read_code("better.mat"), q=2)
        == nbsc.read_code("theirs.txt", z=7)
        == nbsc.read_code("theirs.alist")
    )


@pytest.mark.slow
def test_the_commands_on_protographs_run(cli):
    for line in "".join(blocks("docs/protographs.md", "sh")).splitlines():
        run_line(cli, line)
    assert nbsc.info(nbsc.read_code("ar4ja.json"))["rate"] == 0.5


@pytest.mark.slow
def test_the_examples_in_the_help(cli):
    run_line(cli, "nbsc design --method cv --kappa 5 --length 3 -o code.json")
    run_line(cli, "nbsc simulate code.json --ebn0 1 2 --resume store --json > results.json")
    for command in COMMANDS:
        if command.name not in ("search", "verify"):  # the guide's test has a search, and verifies its folder
            example = command.epilog.splitlines()[-1].strip()
            run_line(cli, example.replace("-o code.json", "--effort 0.01 -o other.json"))


def test_the_example_of_search_reaches_the_workflow(cli, monkeypatch):
    """It takes minutes from there, which the guide's test covers."""
    started = []
    monkeypatch.setattr(one_search, "run_search", lambda *given: started.append(given) or 1)
    (search,) = [command for command in COMMANDS if command.name == "search"]
    cli(*shlex.split(search.epilog.splitlines()[-1])[1:])
    assert [folder.name for folder, *_ in started] == ["best.search"]


def test_the_python_json_and_yaml_examples(tmp_path):
    with contextlib.chdir(tmp_path):
        for example in blocks("docs/tutorial.md", "python"):
            exec(example, {})
    (tmp_path / "code").write_text(blocks("docs/formats.md", "json")[0])
    assert nbsc.info(nbsc.read_code(tmp_path / "code"))["girth"] == 6
    (tmp_path / "sweep").write_text(blocks("config/README.md", "yaml")[0])
    assert len(load_experiment(tmp_path / "sweep").codes) == 8


def test_the_references_are_complete_and_current():
    assert [command.name for command in COMMANDS if f"| `{command.name}" not in text_of("docs/commands.md")] == []
    assert [key for key in Config.model_fields if f"`{key}`" not in text_of("config/README.md")] == []
    assert [name for name in nbsc.__all__ if f"### `{name}`" not in text_of("docs/api.md")] == []
    for name, page in runpy.run_path(ROOT / "docs/generate.py")["PAGES"].items():
        assert text_of(name) == page(), "run `make docs`"


def test_shown_output_is_what_the_command_prints(cli):
    line, _, output = blocks("docs/channels.md", "console")[0].partition("\n")
    assert cli(*line.split()[2:])[1] == output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", re.sub(r"(?s)```.*?```", "", text_of(page))):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            assert anchor in [
                re.sub(r"[^\w-]", "", title.lower().replace(" ", "-"))
                for title in re.findall(r"^#+ (.*)", text_of(path), re.MULTILINE)
            ]


@pytest.mark.parametrize("path", ["results/published/codes/code6.json", "config/examples/code7.json"])
def test_the_shipped_best_codes_have_no_smallest_gasts(path):
    code = nbsc.read_code(ROOT / path)
    assert nbsc.census(code, 6, 1).gasts == nbsc.census(code, 4, 2).gasts == {}
