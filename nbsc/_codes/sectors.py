"""How many data bits stand behind an UBER."""

from nbsc._codes.code import Code
from nbsc._codes.encoder import rank
from nbsc._codes.replicas import share_of_replica
from nbsc._options import SECTOR_BITS

QUICK_RANK_BITS = 20_000  # of parity; the rank of such a matrix takes a few seconds at most


def data_bits_of(code: Code) -> int:
    return (code.variables - rank(code)) * code.field.bits


def data_bits_if_quick(code: Code) -> int | None:
    return data_bits_of(code) if code.checks * code.field.bits <= QUICK_RANK_BITS else None


def sector_bits_of(code: Code, sector_bits: int, replica: int | None = None) -> int:
    """The bits that UBER divides the FER by: a sector's, but no more than the data of the word or `replica` read."""
    sector_bits, share = SECTOR_BITS.check(sector_bits), share_of_replica(code, replica)
    if share * (code.variables - code.checks) * code.field.bits >= sector_bits:  # dependent checks only add data
        return sector_bits
    return max(min(sector_bits, round(share * data_bits_of(code))), 1)
