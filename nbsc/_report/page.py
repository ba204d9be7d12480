"""report.html: one file, with its figures inside. It answers first, and gives the details after."""

import base64
import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
from PIL import Image

from nbsc._decoding.settings import Decoder
from nbsc._files import PathLike, read_json, read_text, write_text
from nbsc._formats.frames import read_table
from nbsc._report.captions import caption_of, captions
from nbsc._report.columns import NOT_FOR_PEOPLE, PARAMETERS, TABLES
from nbsc._report.ranking import RANKED_TABLES, rankings
from nbsc._shipped_files import WORKFLOW
from nbsc._wording import channel_in_words, decoder_in_words

MAX_ROWS, OPEN_ROWS = 400, 45
MAIN_FIGURE = "uber.png"


def write_report(files: Mapping[str, PathLike], config: Mapping[str, Any], path: PathLike) -> None:
    """Write the page of an experiment, from its resolved `config` and the `files` of its results, by name."""
    sections, main = [], None
    for category, patterns in captions().items():
        names = [name for pattern in patterns for name in files if Path(name).match(pattern)]
        entries = [_entry(name, files[name]) for name in names if name != MAIN_FIGURE]
        if MAIN_FIGURE in names:
            main = _entry(MAIN_FIGURE, files[MAIN_FIGURE])
        if entries:
            sections.append({"title": category, "entries": entries})

    page = render(
        "report.html",
        title=config.get("title") or config["plots"].get("title") or "A comparison of LDPC codes",
        setup=_setup(config, files),
        rankings=rankings({name: files[f"{name}.csv"] for name in RANKED_TABLES if f"{name}.csv" in files}),
        main=main,
        sections=sections,
        provenance=read_json(files["provenance.json"]),
        config=read_text(files["config.yaml"]),
    )
    write_text(path, page)


def render(template: str, **values: Any) -> str:
    """Fill one of the templates in workflow/report. In HTML, all values are escaped."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(WORKFLOW / "report"),
        autoescape=jinja2.select_autoescape(),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template(template).render(**values)


def _entry(name: str, file: PathLike) -> dict[str, Any]:
    entry = {"file": name, "caption": caption_of(name)[1]}
    if name.endswith(".png"):
        return entry | {"image": _embedded(file)}
    return entry | _table(Path(name).stem, read_table(file))


def _embedded(file: PathLike) -> str:
    """A PNG in base 64. A palette makes it a third of the size, and a plot has few colours."""
    smaller = io.BytesIO()
    with Image.open(file) as image:
        image.convert("RGB").quantize(method=Image.Quantize.FASTOCTREE).save(smaller, "PNG")
    return base64.b64encode(smaller.getvalue()).decode()


def _cell(value: Any) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, str | bool):
        return str(value)
    if value == int(value):
        return f"{int(value):,}"
    return f"{value:.2e}" if 0 < value < 0.1 else f"{value:.4g}"


def _table(name: str, table: pd.DataFrame) -> dict[str, Any]:
    """Columns with one value throughout are said once, above the table."""
    wanted = dict.fromkeys([*TABLES[name].columns, *(PARAMETERS if name == "codes" else ())])
    cells = (
        table[[column for column in wanted if column in table and column not in NOT_FOR_PEOPLE]]
        .astype(object)
        .map(_cell)
    )
    for column in cells.columns[cells.columns.str.endswith("seed")]:
        cells[column] = cells[column].str.replace(",", "")
    cells = cells.loc[:, ~cells.isin(["", "False"]).all()].rename(columns=lambda column: column.replace("_", " "))
    same = [column for column in cells.columns[1:] if len(cells) > 1 and cells[column].nunique() == 1]
    return {
        "table": cells.drop(columns=same)[:MAX_ROWS],
        "same": ", ".join(f"{column} {cells[column].iloc[0]}" for column in same),
        "count": len(cells),
        "open": len(cells) <= OPEN_ROWS,
    }


def _span(codes: pd.DataFrame, column: str) -> str:
    if codes[column].isna().all():
        return "?"
    return " to ".join(dict.fromkeys(map(_cell, [codes[column].min(), codes[column].max()])))


def _setup(config: Mapping[str, Any], files: Mapping[str, PathLike]) -> list[tuple[str, str]]:
    """The set-up in words."""
    if "codes.csv" not in files:
        return []
    codes = read_table(files["codes.csv"])
    fields = " and ".join(f"GF({q})" for q in sorted(set(codes["q"])))
    lines = [("Codes", f"{len(codes)} over {fields}, of {_span(codes, 'bits')} bits and rate {_span(codes, 'rate')}")]
    if not files.keys() & {"uber.csv", "tolerance.csv", "threshold.csv", "profiles.csv"}:
        return lines

    for name, channel in config.get("channels", {"": config["channel"]}).items():
        lines.append((f"Channel {name}".strip(), channel_in_words(channel)))
    for name, decoder in config.get("decoders", {"": config["decoder"]}).items():
        lines.append((f"Decoder {name}".strip(), decoder_in_words(Decoder(**decoder).in_effect())))
    rates = "RBER is the bit error rate of a hard read. FER is the share of frames with any error after decoding, "
    rates += f"and UBER is FER / {config['sector_bits']:,}"
    if (codes["data_bits"] < config["sector_bits"]).any():
        rates += ", or FER over a code's data bits where it has fewer"
    return [*lines, ("Rates", rates)]
