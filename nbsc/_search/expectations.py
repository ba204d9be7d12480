"""What is expected of a shape before anything is measured. It decides only the order in which shapes are tried.

The means are rough fits to block codes of 14,000 to 37,000 bits at rates of 0.83 to 0.89, on hard reads with
sum-product. The effects are wide enough for a few measurements to overrule them.
"""

from math import log, log2, log10

from nbsc._search.kinds import BLOCK, COUPLED, LOCAL
from nbsc._search.regression import Prior
from nbsc._search.shapes import Shape
from nbsc._search.terms import SearchTerms

# The deviations of the parts of each figure that no other shape shares.
OWN_THRESHOLD, OWN_WATERFALL, OWN_FLOOR, OWN_REMOVAL = 0.005, 0.005, 0.8, 0.5

# Of the logarithm of the threshold over the RBER at capacity.
BY_FAMILY = {BLOCK: 0.0, COUPLED: -0.03, LOCAL: -0.08}
BY_HEAVY_WEIGHT = {0: -0.03, 6: -0.03, 9: -0.01, 12: 0.0, 16: 0.0}
BY_SYMBOL_BITS = (-0.02, -0.01, -0.01, -0.015, -0.025, -0.04, -0.055, -0.065)  # at the `EVEN_LIGHTNESS`
BY_LIGHTNESS, BY_HEAVINESS = 0.035, 0.12  # above and below a lightness of 0
BY_PARITY = 1.2
FIXED_POINT_DOUBT = 2.5  # times as far may a decoder in fixed point stray from the threshold's order

# The lightness at which the floor meets the target, by the bits of a symbol, at this length and target.
EVEN_LIGHTNESS = (-0.85, -0.2, 0.35, 0.75, 1.2, 1.75, 2.2, 2.6)
USUAL_BITS, USUAL_TARGET = 14_448, 4e-12
DECADES_BY_LIGHTNESS, LIGHTNESS_BY_DOUBLING = 4.5, 0.3


def _line(shape: Shape) -> tuple[str, int]:
    return shape.skeleton.family, shape.skeleton.q


def _off_even_lightness(shape: Shape) -> float:
    return shape.lightness - EVEN_LIGHTNESS[shape.skeleton.symbol_bits - 1]


def _gain_at(lightness: float) -> float:
    return lightness * (BY_LIGHTNESS if lightness > 0 else BY_HEAVINESS)


def threshold_prior(terms: SearchTerms, shape: Shape) -> Prior:
    """Of log(threshold / RBER at capacity)."""
    skeleton, line, lightness = shape.skeleton, _line(shape), _off_even_lightness(shape)
    off_best_share = shape.heavy_share - (0.55 - 0.06 * skeleton.symbol_bits)
    mean = -0.15 + BY_FAMILY[skeleton.family] + BY_SYMBOL_BITS[skeleton.symbol_bits - 1]
    mean += BY_PARITY * log(skeleton.fit(terms))
    mean += _gain_at(shape.lightness) - _gain_at(shape.lightness - lightness)
    mean += BY_HEAVY_WEIGHT[shape.heavy_weight] - 0.3 * off_best_share**2
    effects = {
        "all": 0.2,
        ("family", skeleton.family): 0.02,
        ("field", skeleton.q): 0.02,
        line: 0.01,
        skeleton: 0.02 if skeleton.family == COUPLED else 0.005,
        "lightness": 0.008 * lightness,
        ("lightness", line): 0.006 * lightness,
        ("heaviness", skeleton.q): 0.03 * min(shape.lightness, 0),
        "lightness squared": 0.001 * lightness**2,
        ("heavy weight", shape.heavy_weight): 0.015,
        ("heavy weight", line, shape.heavy_weight): 0.008,
        "heavy share": 0.06 * off_best_share,
        ("heavy share", line): 0.05 * off_best_share,
        ("heavy share squared", line): 0.12 * off_best_share**2,
    }
    return Prior(mean, effects)


def waterfall_prior(terms: SearchTerms, shape: Shape) -> Prior:
    """Of log(waterfall / threshold). A chain's replicas are short codes, and each of them has to succeed."""
    skeleton, line = shape.skeleton, _line(shape)
    off_usual_share = shape.heavy_share - 0.3
    doubt = FIXED_POINT_DOUBT if terms.decoder.bits else 1
    effects = {
        "all": 0.3,
        ("family", skeleton.family): 0.02,
        ("field", skeleton.q): 0.015 * doubt,
        skeleton: 0.01 if skeleton.family == COUPLED else 0.005,
        "replicas": 0.02 * log2(skeleton.length),
        ("lightness", line): 0.012 * _off_even_lightness(shape),
        ("heavy weight", shape.heavy_weight): 0.012 * doubt,
        "heavy share": 0.05 * doubt * off_usual_share,
        ("heavy share", line): 0.03 * doubt * off_usual_share,
    }
    return Prior(-0.35 - 0.02 * log2(skeleton.length), effects)


def floor_prior(terms: SearchTerms, shape: Shape) -> Prior:
    """Of the decades by which the floor, at the waterfall, lies above the target."""
    skeleton, line = shape.skeleton, _line(shape)
    bits_nearby = terms.max_bits * min(2 / skeleton.length, 1)
    too_light = _off_even_lightness(shape) - LIGHTNESS_BY_DOUBLING * log2(bits_nearby / USUAL_BITS)
    effects = {
        "all": 1.5,
        ("family", skeleton.family): 1.0,
        ("field", skeleton.q): 1.0,
        skeleton: 1.5 if skeleton.cut_rows else 0.6,
        ("lightness", line): 1.0 * too_light,
        ("heavy weight", shape.heavy_weight): 0.4,
        "heavy share": 3 * (shape.heavy_share - 0.3),
        "crowding": 3 * shape.crowding,
    }
    return Prior(DECADES_BY_LIGHTNESS * too_light + log10(USUAL_TARGET / terms.target), effects)


def removal_prior(shape: Shape) -> Prior:
    """Of the decades that a first removal takes off the floor."""
    q = shape.skeleton.q
    return Prior(0.3 if q == 2 else 1.2, {"all": 0.3, q: 0.3})
