"""Where each result stands in a report, and what is said under it. The words are in workflow/report/captions.yaml."""

from functools import cache
from pathlib import Path

import yaml

from nbsc._shipped_files import WORKFLOW


@cache
def captions() -> dict[str, dict[str, str]]:
    """By category, and then by the pattern of a file's name."""
    return yaml.safe_load((WORKFLOW / "report" / "captions.yaml").read_text(encoding="utf-8"))


def caption_of(name: str) -> tuple[str, str]:
    """A result's category and caption, or two empty texts if no report shows it."""
    subject = Path(name).stem.partition("-")[2].replace("-by-", " by ")
    for category, by_pattern in captions().items():
        for pattern, caption in by_pattern.items():
            if Path(name).match(pattern):
                return category, caption.replace("NAME", subject)
    return "", ""
