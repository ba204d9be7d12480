"""What "High Performance Non-Binary Spatially-Coupled Codes for Flash Memories" reports. For comparison only."""

# Table I: (3, 3, 3, 0) UGASTs by technique and (p, L), with Section VI's codes at (19, 20).
CYCLES6 = {
    "uncoupled": {(7, 30): 8820, (11, 30): 36300, (13, 30): 60840, (17, 30): 138720, (19, 20): 129960},
    "cv": {(7, 30): 3290, (11, 30): 14872, (13, 30): 25233, (17, 30): 59024, (19, 20): 55366},
    "mo": {(7, 30): 609, (11, 30): 3850, (13, 30): 6851, (17, 30): 15997},
    "best-ab": {(7, 30): 609, (11, 30): 3520},
    "oo-cpo": {(7, 30): 203, (11, 30): 2596, (13, 30): 5356, (17, 30): 14960, (19, 20): 16340},
}
# Section VI: the (3, 3, 3, 0) and (4, 4, 4, 0) UGASTs.
CODE_COUNTS = {"code1": (129960, 4873500), "code2": (55366, 2002353), "code4": (16340, 1156264)}
# Section VI: each stage, the codes before and after it, and its gain in orders of magnitude.
STAGE_GAINS = [("OO", "code2", "code3", 0.6), ("CPO", "code3", "code4", 0.7), ("WCM", "code4", "code6", 1.2)]
RBER_GAINS = {"code2": "about 200%", "code1": "over 500%"}
EXAMPLE_1 = {"cycles": 1170, "vector": [3, 4, 3, 0, 1, 2, 0], "cycles6": 203}
EXAMPLE_2 = {"7,9,13,0": "16(q − 2)", "8,0,16,0": "192(q − 2)²"}
