"""report.html: one file, with its figures inside. It answers first, and gives the details after."""

import base64
import io
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
import yaml
from PIL import Image

from nbsc._decoding.settings import Decoder
from nbsc._experiment.summary import ranking
from nbsc._files import PathLike, read_json, read_text, write_text
from nbsc._formats.tables import read_csv
from nbsc._shipped_files import WORKFLOW
from nbsc._wording import channel_in_words, decoder_in_words

MAX_ROWS = 400
OPEN_ROWS = 45
MAIN_FIGURE = "uber.png"
_TEXT_COLUMNS = (
    "code",
    "decoder",
    "channel",
    "gast",
    "class",
    "seed",
    "design_seed",
    "labelling_seed",
    "chosen",
    "candidate_for",
)


def render(template: str, **values: Any) -> str:
    """Fill one of the workflow's templates. In HTML, all values are escaped."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(WORKFLOW / "report"),
        autoescape=jinja2.select_autoescape(),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template(template).render(**values)


def _cell(column: str, text: str) -> str:
    if column in _TEXT_COLUMNS or not re.fullmatch(r"-?\d+\.?\d*(e[+-]?\d+)?", text):
        return text
    return (
        f"{int(text):,}" if text.isdigit() else f"{float(text):.2e}" if 0 < float(text) < 0.1 else f"{float(text):.4g}"
    )


def _embedded(path: str) -> str:
    """A PNG in base 64. A palette makes it a third of the size, and a plot has few colours."""
    file = io.BytesIO()
    with Image.open(path) as image:
        image.convert("RGB").quantize(method=Image.Quantize.FASTOCTREE).save(file, "PNG")
    return base64.b64encode(file.getvalue()).decode()


def _table(path: str) -> dict[str, Any]:
    """Columns that are empty are left out, and those with one value throughout are said once, above the table."""
    from nbsc._experiment.columns import COLUMNS, PARAMETERS

    rows, table = read_csv(path), Path(path).stem
    columns = dict.fromkeys(COLUMNS[table] + (PARAMETERS if table == "codes" else ()))
    values = {name: {row.get(name, "") for row in rows} for name in columns}
    used = [name for name in columns if values[name] - {"", "False"}]
    same = [name for name in used[1:] if len(values[name]) == 1 and len(rows) > 1]
    header = [name for name in used if name not in same]
    return {
        "header": [name.replace("_", " ") for name in header],
        "rows": [[_cell(name, row.get(name, "")) for name in header] for row in rows[:MAX_ROWS]],
        "same": ", ".join(f"{name.replace('_', ' ')} {_cell(name, rows[0][name])}" for name in same),
        "count": len(rows),
        "open": len(rows) <= OPEN_ROWS,
    }


def _span(rows: Sequence[Mapping[str, str]], name: str) -> str:
    values = sorted({row[name] for row in rows if name in row}, key=float) or ["?"]
    return " to ".join(dict.fromkeys(_cell(name, value) for value in (values[0], values[-1])))


def _setup(config: Mapping[str, Any], results: Sequence[str]) -> list[tuple[str, str]]:
    """The set-up in words."""
    lines = []
    if "codes.csv" in results:
        codes = read_csv("codes.csv")
        fields = " and ".join(f"GF({q})" for q in sorted({int(row["q"]) for row in codes}))
        lines.append(
            ("Codes", f"{len(codes)} over {fields}, of {_span(codes, 'bits')} bits and rate {_span(codes, 'rate')}")
        )
    if {"uber.csv", "tolerance.csv", "threshold.csv", "profiles.csv"} & set(results):
        for name, each in (config.get("channels") or {"": config["channel"]}).items():
            lines.append((f"Channel {name}".strip(), channel_in_words(each)))
        for name, each in (config.get("decoders") or {"": config["decoder"]}).items():
            lines.append((f"Decoder {name}".strip(), decoder_in_words(Decoder(**each)._in_effect())))
        rates = "RBER is the bit error rate of a hard read. FER is the share of frames with any error after decoding"
        is_short = any(int(row.get("data_bits", 10**12)) < config["sector_bits"] for row in read_csv("codes.csv"))
        shorter = ", or FER over a code's data bits where it has fewer" if is_short else ""
        lines.append(("Rates", f"{rates}, and UBER is FER / {config['sector_bits']:,}{shorter}"))
    return lines


def write_report(path: PathLike, config: Mapping[str, Any], results: Sequence[str]) -> None:
    """`results` are the files of the current folder that it shows."""
    sections, main = [], None
    for section in yaml.safe_load(read_text(WORKFLOW / "report" / "report.yaml")):
        items = []
        for pattern, caption in section["items"].items():
            for name in (name for name in results if Path(name).match(pattern)):
                item = {
                    "file": name,
                    "caption": caption.replace("NAME", Path(name).stem.partition("-")[2].replace("-by-", " by ")),
                }
                item |= {"image": _embedded(name)} if name.endswith(".png") else _table(name)
                if name == MAIN_FIGURE:
                    main = item
                else:
                    items.append(item)
        sections += [{"title": section["title"], "entries": items}] if items else []
    title = config.get("title") or config["plots"].get("title") or "A comparison of LDPC codes"
    parts = {
        "title": title,
        "setup": _setup(config, results),
        "rankings": ranking(Path()),
        "main": main,
        "sections": sections,
    }
    write_text(
        path, render("report.html", **parts, provenance=read_json("provenance.json"), config=read_text("config.yaml"))
    )
