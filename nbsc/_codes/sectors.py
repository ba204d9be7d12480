"""How many data bits stand behind an UBER."""

from nbsc._codes.code import Code
from nbsc._codes.encoder import rank
from nbsc._options import SECTOR_BITS

QUICK_RANK_BITS = 20_000  # of parity; the rank of such a matrix takes a few seconds at most


def data_bits_of(code: Code) -> int:
    return (code.variables - rank(code)) * code.field.bits


def data_bits_if_quick(code: Code) -> int | None:
    return data_bits_of(code) if code.checks * code.field.bits <= QUICK_RANK_BITS else None


def sector_bits_of(code: Code, sector_bits: int) -> int:
    """The bits that UBER divides the FER by: those of a sector, which cannot hold more than the word's data."""
    sector_bits = SECTOR_BITS.check(sector_bits)
    if (code.variables - code.checks) * code.field.bits >= sector_bits:  # dependent checks only add data
        return sector_bits
    return max(min(sector_bits, data_bits_of(code)), 1)
