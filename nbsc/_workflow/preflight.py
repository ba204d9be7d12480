"""The checks of an experiment that need the numerical libraries. They run once, before any job."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from nbsc._channels.cells import cells_of
from nbsc._channels.channel import DiscreteChannel, check_known
from nbsc._channels.family import Family
from nbsc._channels.kinds import ANY_RBER, build_channel
from nbsc._channels.readout import symbol_kinds, symbol_matrix
from nbsc._codes.field import field
from nbsc._config.experiment import Experiment, Setup
from nbsc._config.model import under
from nbsc._config.recipes import BestOf, CodeRecipe, Derived, Designed, Imported, Lifted, Searched
from nbsc._config.sections import DensityEvolution, ToleranceSearch
from nbsc._decoding.build import chain_shape
from nbsc._decoding.settings import ChainShape
from nbsc._design.kinds import OBJECTIVES
from nbsc._errors import InputError
from nbsc._files import read_bytes
from nbsc._formats.codefile import write_code_file
from nbsc._formats.files import read_code
from nbsc._formats.writing import losses
from nbsc._hashing import bytes_digest, digest
from nbsc._plugins import load
from nbsc._progress import log
from nbsc._search.kinds import SEARCH_EFFORT
from nbsc._search.room import check_room
from nbsc._search.skeletons import data_symbols
from nbsc._search.terms import SearchTerms
from nbsc._workflow.searches import terms_of

ANY_RATE = 0.5
SHOWN_NAMES = 5


class Outline(NamedTuple):
    """What is known of a code before it is made. `chain` is None if it is not coupled."""

    q: int
    polynomial: int | None
    chain: ChainShape | None
    punctured: bool
    least_data_symbols: int

    @property
    def symbol_bits(self) -> int:
        return self.q.bit_length() - 1

    def matched(self, puncture: Sequence[int] = (), shorten: int = 0) -> "Outline":
        """After `match_rate`."""
        return self._replace(
            punctured=self.punctured or bool(puncture), least_data_symbols=self.least_data_symbols - shorten
        )


class Preflight:
    """Refuses what a job would.

    Attributes:
        matrices: By the name of each code that comes from a file: a hash of what the file holds.
        without_alist: The codes that an alist cannot hold.
    """

    def __init__(self, experiment: Experiment) -> None:
        self.matrices: dict[str, str] = {}
        self.without_alist: list[str] = []
        self._experiment = experiment
        self._outlines: dict[str, set[Outline]] = {}
        self._checked_channels: set[str] = set()
        for name, recipe in experiment.codes.items():
            self._check(name, recipe)
        if self.without_alist:
            others = " and others" if self.without_alist[SHOWN_NAMES:] else ""
            shown = ", ".join(self.without_alist[:SHOWN_NAMES]) + others
            log.warning("%s: no alist is written, since it would drop the puncturing or the polynomial", shown)

    def _outlines_of(self, name: str) -> set[Outline]:
        """Those that a code may turn out to have."""
        if name not in self._outlines:
            recipe = self._experiment.codes[name]
            outlines = self._of_source(name, recipe)
            if (labelling := recipe.labelling) and labelling.q:
                outlines = {each._replace(q=labelling.q, polynomial=labelling.polynomial) for each in outlines}
            self._outlines[name] = {each.matched(**recipe.matching) for each in outlines}
        return self._outlines[name]

    def _of_source(self, name: str, recipe: CodeRecipe) -> set[Outline]:
        match recipe.source:
            case BestOf(candidates):
                return {outline for candidate in candidates for outline in self._outlines_of(candidate)}
            case Derived(parent):
                return self._outlines_of(parent)
            case Designed(spec):
                if spec.objective not in OBJECTIVES:
                    load(spec.objective)
                data = (spec.length * spec.kappa - spec.check_rows) * spec.p
                return {Outline(2, None, ChainShape(spec.memory, spec.length, spec.tail_biting), False, data)}
            case Lifted(table, p):
                return {Outline(2, None, ChainShape(0, 1, False), False, (len(table[0]) - len(table)) * p)}
            case Imported() as file:
                return {self._of_file(name, file)}
            case Searched():
                return self._of_search(recipe)

    def _of_search(self, recipe: CodeRecipe) -> set[Outline]:
        if recipe.stages.removal or recipe.stages.pattern_removal:
            raise InputError("a search ends with the tolerance of its code; for removal, make another code `from` it")
        setup = next(self._experiment.setups(recipe, recipe.stages.search))
        SEARCH_EFFORT.check(setup.options.effort)
        terms = SearchTerms(channel=setup.channel, decoder=setup.decoder, **terms_of(self._experiment, setup))
        outlines = {Outline(each.q, None, each.chain, False, data_symbols(terms, each.q)) for each in check_room(terms)}
        for outline in outlines:
            self._check_setup(setup, outline)
        return outlines

    def _of_file(self, name: str, file: Imported) -> Outline:
        code = read_code(file.path, **file.hints)
        if read_bytes(file.path) != file.content:
            raise InputError(f"{file.path} changed while it was read; run again")
        self.matrices[name] = bytes_digest(write_code_file(code))
        data = code.variables - code.checks
        return Outline(code.q, code.polynomial, chain_shape(code), bool(code.punctured.any()), data)

    def _check(self, name: str, recipe: CodeRecipe) -> None:
        with under(f"codes.{name}"):
            outlines = self._outlines_of(name)
            if any(each.q == 2 for each in outlines) and (recipe.stages.removal or recipe.stages.pattern_removal):
                raise InputError("removal needs weights to change, and q is 2")
        if any(losses("alist", field(each.q, each.polynomial), punctured=each.punctured) for each in outlines):
            self.without_alist.append(name)

        for stage, section in recipe.stages.sections().items():
            if not (section.HAS_POINTS or isinstance(section, ToleranceSearch | DensityEvolution)):
                continue
            with under(f"{stage} of {name}"):
                for setup, outline in product(self._experiment.setups(recipe, section), outlines):
                    self._check_setup(setup, outline)

    def _check_setup(self, setup: Setup, outline: Outline) -> None:
        if isinstance(setup.options, ToleranceSearch):
            sector_bits = min(self._experiment.sector_bits, outline.least_data_symbols * outline.symbol_bits)
            if setup.options.uber * sector_bits >= 0.5:
                raise InputError("uber times sector_bits must be below 0.5")
        if not isinstance(setup.options, DensityEvolution):
            _check_decoder(setup, outline)
        if (
            key := digest([setup.channel, outline.q, isinstance(setup.options, DensityEvolution)])
        ) not in self._checked_channels:
            self._checked_channels.add(key)
            _check_channel(setup, outline)


def _check_decoder(setup: Setup, outline: Outline) -> None:
    decoder = setup.decoder
    decoder.check_code(outline.q, outline.chain)
    for stage in decoder.users_stages:
        load(stage)
    if setup.channel["kind"] == "awgn" and any(kind.discrete_only for kind in decoder.kinds):
        raise InputError(f"the decoder {decoder.name} needs a channel with few outputs, which awgn is not")


def _check_channel(setup: Setup, outline: Outline) -> None:
    if setup.options.HAS_POINTS:
        channel = build_channel(setup.channel)
    else:
        family = Family(setup.channel, ANY_RATE)
        channel = family.at(family.rounded(ANY_RBER))
    if isinstance(setup.options, DensityEvolution):
        check_known(channel)
    if isinstance(channel, DiscreteChannel):
        cells = cells_of(channel, outline.symbol_bits)
        for kind in range(symbol_kinds(cells, outline.symbol_bits)):
            symbol_matrix(cells, -1, outline.symbol_bits, kind)
