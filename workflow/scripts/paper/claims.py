"""What "High Performance Non-Binary Spatially-Coupled Codes for Flash Memories" reports. For comparison only."""

from typing import Any, NamedTuple


class Stage(NamedTuple):
    """The codes `before` and `after` a stage, and its `gain` in orders of magnitude, where Section VI states one."""

    name: str
    before: str
    after: str
    gain: float | None


# Section VI: the (3, 3, 3, 0) and (4, 4, 4, 0) UGASTs.
CODE_COUNTS = {"code1": (129960, 4873500), "code2": (55366, 2002353), "code4": (16340, 1156264)}
STAGES = [
    Stage("OO", "code2", "code3", 0.6),
    Stage("CPO", "code3", "code4", 0.7),
    Stage("WCM", "code4", "code6", 1.2),
    Stage("WCM", "code1", "code5", None),
]
RBER_GAINS = {"code2": "about 200%", "code1": "over 500%"}
EXAMPLE_1: dict[str, Any] = {"cycles": 1170, "vector": [3, 4, 3, 0, 1, 2, 0], "cycles6": 203}
EXAMPLE_2 = {"7,9,13,0": "16(q − 2)", "8,0,16,0": "192(q − 2)²"}
