"""report.html: one file, with its figures inside."""

import base64
import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2
import yaml

from nbsc._experiment.shipped import WORKFLOW
from nbsc._files import PathLike, read_json, read_text, write_text

MAX_ROWS = 400
OPEN_ROWS = 45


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
    if column in ("code", "gast", "class", "seed") or not re.fullmatch(r"-?[\d.]+(e[+-]?\d+)?", text):
        return text
    return (
        f"{int(text):,}" if text.isdigit() else f"{float(text):.2e}" if 0 < float(text) < 0.1 else f"{float(text):.4g}"
    )


def _table(path: str) -> dict[str, Any]:
    header, *rows = csv.reader(io.StringIO(read_text(path)))
    used = [index for index in range(len(header)) if not rows or any(row[index] not in ("", "False") for row in rows)]
    cells = [[_cell(header[index], row[index]) for index in used] for row in rows[:MAX_ROWS]]
    return {
        "header": [header[index] for index in used],
        "rows": cells,
        "count": len(rows),
        "open": len(rows) <= OPEN_ROWS,
    }


def write_report(results: Sequence[str], path: PathLike) -> None:
    sections = []
    for section in yaml.safe_load(read_text(WORKFLOW / "report" / "report.yaml")):
        items = []
        for pattern, caption in section["items"].items():
            for name in (name for name in results if Path(name).match(pattern)):
                item = {"file": name, "caption": caption.replace("NAME", Path(name).stem.partition("-")[2])}
                image = name.endswith(".png")
                items.append(
                    item | ({"image": base64.b64encode(Path(name).read_bytes()).decode()} if image else _table(name))
                )
        sections += [{"title": section["title"], "entries": items}] if items else []
    write_text(
        path,
        render(
            "report.html", sections=sections, provenance=read_json("provenance.json"), config=read_text("config.yaml")
        ),
    )
