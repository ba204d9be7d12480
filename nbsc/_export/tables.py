"""A code and its decoder as whole numbers: the constants and the tables that every exported file gives alike."""

from typing import NamedTuple

import numpy as np

from nbsc._bytes.layout import layout_of
from nbsc._bytes.reads import DiscreteReads, Reads
from nbsc._codes.circulants import with_any_circulants
from nbsc._codes.code import Code
from nbsc._decoding.settings import NORMALISE_STEPS, Decoder
from nbsc._decoding.vectorised import Quantiser, costs_of
from nbsc._errors import Message

FORMAT = 1
DATA, PARITY, PUNCTURED_DATA, PUNCTURED_PARITY, SHORTENED = range(5)
HARD, SOFT, FLOATS = range(3)


class Constant(NamedTuple):
    name: str
    value: int
    meaning: Message


class Table(NamedTuple):
    """`sizes` name the constants that are the lengths of its axes."""

    name: str
    values: np.ndarray
    sizes: tuple[str, ...]
    meaning: Message


class Description(NamedTuple):
    constants: list[Constant]
    tables: list[Table]


def describe(code: Code, decoder: Decoder, reads: Reads, vectors: int) -> Description:
    parts = _of_field(code), _of_matrix(code), _of_decoder(decoder), _of_reads(code, decoder, reads)
    constants = [Constant("FORMAT", FORMAT, "The version of these files.")]
    constants += [constant for part in parts for constant in part.constants]
    constants.append(Constant("VECTORS", vectors, "The number of test vectors."))
    return Description(constants, [table for part in parts for table in part.tables])


def quantiser_of(decoder: Decoder) -> Quantiser:
    return Quantiser(decoder.nats_per_unit, 2**decoder.bits - 1)


def _of_field(code: Code) -> Description:
    constants = [
        Constant("Q", code.q, "The order of the field."),
        Constant("SYMBOL_BITS", code.field.bits, "The bits of a symbol."),
        Constant("POLYNOMIAL", code.polynomial, "That of the field. Its bit k is the coefficient of x^k."),
    ]
    tables = [
        Table("product", code.field.product, ("Q", "Q"), "The product of two symbols."),
        Table("inverse", code.field.inverse, ("Q",), "The inverse of a symbol, and 0 for 0."),
    ]
    return Description(constants, tables)


class _Circulants(NamedTuple):
    """`coefficients` are [circulant, row within it], and `is_kept` says which columns are not shortened."""

    p: int
    row: np.ndarray
    column: np.ndarray
    shift: np.ndarray
    coefficients: np.ndarray
    is_kept: np.ndarray


def _circulants_of(code: Code) -> _Circulants:
    """A matrix that has none counts as one of circulants of size 1."""
    code = with_any_circulants(code)
    coupling = code.coupling
    if coupling is None:
        no_shifts = np.zeros(code.edges, int)
        return _Circulants(1, code.rows, code.columns, no_shifts, code.weights[:, None], np.ones(code.variables, bool))
    coefficients = np.zeros((len(coupling.circulants.check), coupling.p), np.uint8)
    coefficients[coupling.sorted_edges.circulant, code.rows % coupling.p] = code.weights
    if code.has_circulant_weights:
        coefficients = coefficients.max(axis=1, keepdims=True)
    rows, columns, _ = coupling.circulants
    return _Circulants(coupling.p, rows, columns, coupling.circulant_powers, coefficients, coupling.is_kept)


def _of_matrix(code: Code) -> Description:
    layout, circulants = layout_of(code), _circulants_of(code)
    of_variables = np.where(code.punctured, PUNCTURED_PARITY, PARITY)
    of_variables[layout.data] = np.where(code.punctured[layout.data], PUNCTURED_DATA, DATA)
    roles = np.full(len(circulants.is_kept), SHORTENED)
    roles[circulants.is_kept] = of_variables

    constants = [
        Constant("P", circulants.p, "The size of a circulant."),
        Constant("CIRCULANTS", len(circulants.row), "The circulants that are not zero."),
        Constant("COEFFICIENTS", circulants.coefficients.shape[1], "The coefficients of each: 1, or P."),
        Constant("CHECKS", code.checks, "The rows of the matrix."),
        Constant("COLUMNS", len(roles), "Its columns, with the shortened ones."),
        Constant("VARIABLES", code.variables, "Its columns without those."),
        Constant("EDGES", code.edges, "The entries of these that are not zero."),
        Constant("DATA_BYTES", layout.data_bytes, "The data that a word holds."),
        Constant("WORD_BYTES", layout.word_bytes, "The bytes of a word."),
    ]
    tables = [
        Table("circulant_row", circulants.row, ("CIRCULANTS",), "Each circulant's row of blocks."),
        Table("circulant_column", circulants.column, ("CIRCULANTS",), "Its column of blocks."),
        Table("circulant_shift", circulants.shift, ("CIRCULANTS",), "Its shift."),
        Table("coefficient", circulants.coefficients, ("CIRCULANTS", "COEFFICIENTS"), "Its entries."),
        Table("role", roles, ("COLUMNS",), "0 data, 1 parity, 2 and 3 the same but punctured, 4 shortened."),
    ]
    return Description(constants, tables)


def _of_decoder(decoder: Decoder) -> Description:
    constants = [
        Constant("MIN_MAX", int(decoder.algorithm == "min-max"), "1 for min-max, and 0 for min-sum."),
        Constant("LAYERED", int(decoder.schedule == "layered"), "1 for the layered schedule, and 0 for flooding."),
        Constant("MAX_ITERATIONS", decoder.max_iterations, "The most iterations."),
        Constant("LARGEST", quantiser_of(decoder).largest, "The highest cost of a prior or a message."),
        Constant("NORMALISE", round(NORMALISE_STEPS * decoder.scaling), "The scaling of a message, in 256ths."),
        Constant("OFFSET", decoder.units_taken_off, "What is then taken off it."),
    ]
    return Description(constants, [])


def _of_reads(code: Code, decoder: Decoder, reads: Reads) -> Description:
    form = (HARD if reads.cell.is_hard else SOFT) if isinstance(reads, DiscreteReads) else FLOATS
    constants = [
        Constant("READ_FORM", form, "0 for hard reads, 1 for a byte a cell, and 2 for a float a bit."),
        Constant("READ_BYTES", reads.size, "The bytes of a word's reads."),
    ]
    if not isinstance(reads, DiscreteReads):
        return Description(constants, [])
    readout, priors = reads.readout, costs_of(reads.readout.ratios, quantiser_of(decoder)).astype(int)
    constants += [
        Constant("CELL_BITS", reads.cell.bits, "The bits of a word that one cell holds: by page, 1."),
        Constant("READ_VALUES", reads.cell.values, "The values that the read of a cell can have."),
        Constant("KINDS", len(readout.share), "After so many symbols, their places in cells and pages repeat."),
        Constant("OUTPUTS", len(readout.hard), "The things that the reads can tell of a symbol."),
    ]
    tables = [
        Table("first_output", readout.share[:, 0, 0], ("KINDS",), "The first output of each kind of symbol."),
        Table("hard_decision", readout.hard, ("OUTPUTS",), "The hard decision for each output."),
        Table("prior", priors, ("OUTPUTS", "Q"), "The prior of each error, for each output."),
    ]
    return Description(constants, tables)
