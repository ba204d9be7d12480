"""What each stage of a search does to a candidate. Each has a fixed cost, so that more effort can build on it."""

from collections.abc import Callable
from dataclasses import asdict, replace
from functools import cached_property
from math import sqrt

from pydantic import TypeAdapter

from nbsc._channels.channel import Channel
from nbsc._channels.family import Family
from nbsc._channels.kinds import ANY_RBER
from nbsc._codes.code import Code
from nbsc._codes.encoder import rank, rate
from nbsc._codes.labelling import label
from nbsc._codes.rate_matching import match_rate
from nbsc._decoding.build import fitted
from nbsc._decoding.cost import decoder_cost
from nbsc._design.lifting import uncounted_lift
from nbsc._errors import InputError
from nbsc._estimation.estimate import Estimate, LineEstimations
from nbsc._estimation.limits import References
from nbsc._estimation.waterfall import Waterfall
from nbsc._estimation.work import USUAL_BITS
from nbsc._files import PathLike
from nbsc._formats.codefile import read_code_file, write_code_file
from nbsc._formats.entries import Hints
from nbsc._hashing import digest
from nbsc._parallel import parallel_map
from nbsc._pattern_removal.removal import changed_weights
from nbsc._random import stream_key
from nbsc._search.candidates import Candidate, Floor, Ledger
from nbsc._search.kinds import CHECK, FLOOR, REMOVAL, THRESHOLD, WATERFALL
from nbsc._search.shapes import Shape
from nbsc._search.skeletons import data_symbols
from nbsc._search.terms import SearchTerms
from nbsc._search.thresholds import Thresholds
from nbsc._simulation.point import version_with
from nbsc._simulation.store import Store
from nbsc._sources import fingerprint

# The efforts of a lift: for its waterfall, for its floor, and in place of removal in a binary code.
QUICK_LIFT, CAREFUL_LIFT, BINARY_LIFT = 0.003, 0.1, 0.3
USUAL_EFFORT = 0.1  # with briefer estimates, the last two lifts get less in proportion
QUICK_WATERFALL, FINE_WATERFALL = 64, 160  # frames, for a code of `USUAL_BITS`. A longer one needs fewer.
WELL_AIMED = 1.3  # frames that were drawn further from the waterfall than this factor are drawn again
OF_THE_LIMIT = 0.7  # about where a good code meets its target
BELOW_WATERFALL = 0.97  # floors are estimated at this share of its RBER, where large failures do not hide them
HOPED_DECADES = 1.0  # removal works at the RBER that a code would tolerate with a floor so much lower
HARMLESS_DECADES = -1.1  # a lower floor is left alone
# One weight for each circulant lets an estimate list p times the patterns, and removal mend p of them at once.
# With smaller circulants that gains little, and a code has few weights to choose.
LEAST_P_FOR_ONE_WEIGHT = 24
_CANDIDATE = TypeAdapter(Candidate)


def try_candidates(
    terms: SearchTerms, ledger: Ledger, places: slice, *, jobs: int | None = None, resume: PathLike | None = None
) -> Ledger:
    """Take some of the candidates that a ledger has chosen through its stage, and return a ledger of just those.

    Args:
        places: Theirs among the chosen.
        jobs, resume: As for `search`.
    """
    trials = _Trials(terms, str(ledger.stage), ledger.effort, resume)
    return Ledger(parallel_map(trials.run, ledger.chosen[places], jobs))


def code_of(candidate: Candidate) -> Code:
    assert candidate.code is not None
    return read_code_file(candidate.code, Hints())[0]


class _NoCodeError(Exception):
    """A shape gives no code that meets the terms."""


class _Trials:
    """One stage, whose estimates have this effort."""

    def __init__(self, terms: SearchTerms, stage: str, effort: float, resume: PathLike | None) -> None:
        self._terms, self._stage, self._effort, self._resume = terms, stage, effort, resume
        self._share = min(effort / USUAL_EFFORT, 1)
        self._stages: dict[str, Callable[[Candidate, int], Candidate]] = {
            THRESHOLD: self._threshold,
            WATERFALL: self._waterfall,
            FLOOR: self._floor,
            REMOVAL: self._removal,
            CHECK: self._check,
        }

    @cached_property
    def _store(self) -> Store | None:
        if self._resume is None:
            return None
        terms, channels = self._terms, self._terms.channels
        channel = dict(channels.at(channels.rounded(ANY_RBER)).settings)
        task = {"purpose": "search", "channel": channel, "decoder": terms.decoder.identity(), **terms.options()}
        return Store(self._resume, task, version_with(terms.decoder, fingerprint(__name__)))

    def run(self, candidate: Candidate) -> Candidate:
        stage = self._stage
        name = f"{stage}-{digest([asdict(candidate), self._effort])}"
        if self._store and (stored := self._store.note(name)):
            return _CANDIDATE.validate_python(stored)
        seed = self._seed(stage, candidate.shape, candidate.removals)
        try:
            found = replace(self._stages[stage](candidate, seed), stage=stage)
        except _NoCodeError as error:
            found = replace(candidate, stage=stage, refusal=str(error))
        if self._store:
            self._store.keep_note(name, _CANDIDATE.dump_python(found, mode="json"))
        return found

    def _seed(self, purpose: str, shape: Shape, turn: int = 0) -> int:
        """It is never that of the search, which the last tolerance has for itself."""
        return self._terms.seed + 1 + int(stream_key(purpose, self._terms.seed, asdict(shape), turn)) % 10**9

    @cached_property
    def _thresholds(self) -> Thresholds:
        return Thresholds(self._terms)

    @cached_property
    def _first_guess(self) -> float:
        terms = self._terms
        limit = References(terms.max_bits, terms.data_bits, terms.channel).limit_rber(terms.target)
        return terms.channels.rounded(OF_THE_LIMIT * (limit or terms.channels.span[1]))

    def _threshold(self, candidate: Candidate, seed: int) -> Candidate:
        return replace(candidate, threshold=self._thresholds.of(candidate.shape, seed))

    def _waterfall(self, candidate: Candidate, seed: int) -> Candidate:
        code = self._lifted(candidate.shape, QUICK_LIFT, seed)
        return replace(candidate, waterfall=self._waterfall_of(code, QUICK_WATERFALL, seed))

    def _floor(self, candidate: Candidate, seed: int) -> Candidate:
        code = self._lifted(candidate.shape, self._share * CAREFUL_LIFT, seed)
        waterfall = candidate.waterfall or self._waterfall_of(code, QUICK_WATERFALL, seed)
        floor = self._floor_of(code, BELOW_WATERFALL * waterfall, seed)
        return replace(candidate, waterfall=waterfall, floors=(floor,), code=write_code_file(code).decode())

    def _removal(self, candidate: Candidate, seed: int) -> Candidate:
        """Lower the floor, and then measure both it and the waterfall on fresh frames."""
        terms, code, last = self._terms, code_of(candidate), candidate.floors[-1]
        assert candidate.waterfall is not None
        rber = min(BELOW_WATERFALL * candidate.waterfall, candidate.screened(terms.target, HOPED_DECADES))
        rber = terms.channels.rounded(rber)
        if candidate.decades(terms.target, last) < HARMLESS_DECADES:
            floor = self._floor_of(code, rber, seed).pooled_with(last)
        elif code.q == 2:
            code, floor = self._better_lift(candidate, rber, seed)
        else:
            settings = terms.decoder, self._effort, seed, 1, self._resume
            removal = changed_weights(code, self._channel(code, rber), *settings)
            code, floor = removal.code, self._as_floor(rber, removal.after)
            if not removal.changes:
                floor = floor.pooled_with(last)
        waterfall = self._waterfall_of(code, FINE_WATERFALL, seed)
        floors = (*candidate.floors, floor)
        return replace(candidate, waterfall=waterfall, floors=floors, code=write_code_file(code).decode())

    def _check(self, candidate: Candidate, seed: int) -> Candidate:
        """A firm estimate replaces the last one, which may have made it a leader by luck."""
        rber = max(candidate.screened(self._terms.target), candidate.floors[-1].rber)
        floor = self._floor_of(code_of(candidate), rber, seed)
        return replace(candidate, floors=(*candidate.floors[:-1], floor))

    def _better_lift(self, candidate: Candidate, rber: float, seed: int) -> tuple[Code, Floor]:
        """A binary code has no weights to change. So it is lifted anew, and the lift with the lower floor stays."""
        old, new = code_of(candidate), self._lifted(candidate.shape, self._share * BINARY_LIFT, seed)
        of_old = self._floor_of(old, rber, seed).pooled_with(candidate.floors[-1])
        of_new = self._floor_of(new, rber, seed)
        return (new, of_new) if of_new.small < of_old.small else (old, of_old)

    def _lifted(self, shape: Shape, effort: float, seed: int) -> Code:
        """A code of exactly the data size. All lifts of a shape get the same weights."""
        terms, skeleton = self._terms, shape.skeleton
        try:
            graph = uncounted_lift(shape.protograph, skeleton.p, effort, seed, 1)
        except InputError as error:
            raise _NoCodeError(error) from None
        by_circulant = terms.circulant_weights or skeleton.p >= LEAST_P_FOR_ONE_WEIGHT
        whole = label(graph, q=skeleton.q, seed=self._seed("weights", shape), circulant_weights=by_circulant)
        code = match_rate(whole, shorten=whole.variables - rank(whole) - data_symbols(terms, skeleton.q))
        memory = decoder_cost(code, terms.decoder).decoder_memory_bits or 0
        if memory > (terms.max_memory_bits or memory):
            raise _NoCodeError(f"its decoder takes {memory:,} bits of memory")
        return code

    def _family(self, code: Code) -> Family:
        """On AWGN the noise goes by the code's own rate."""
        channels = self._terms.channels
        return Family(self._terms.channel, rate(code)) if channels.kind.name == "awgn" else channels

    def _channel(self, code: Code, rber: float) -> Channel:
        return self._family(code).at(rber)

    def _waterfall_of(self, code: Code, frames: int, seed: int) -> float:
        terms, family = self._terms, self._family(code)

        def first_batch_at(rber: float) -> Waterfall:
            waterfall = Waterfall(code, family, rber, fitted(code, terms.decoder), seed, 1)
            waterfall.add_batch()
            return waterfall

        waterfall = first_batch_at(self._first_guess)
        about = family.rounded(waterfall.rber_at(terms.target))
        if not 1 / WELL_AIMED < about / self._first_guess < WELL_AIMED:
            waterfall = first_batch_at(about)
        while waterfall.frames < frames * min(sqrt(USUAL_BITS / terms.max_bits), 2):
            waterfall.add_batch()
        return family.rounded(waterfall.rber_at(terms.target))

    def _floor_of(self, code: Code, rber: float, seed: int) -> Floor:
        rber, terms = self._terms.channels.rounded(rber), self._terms
        estimations = LineEstimations(
            code, self._channel(code, rber), terms.decoder, self._effort, seed, 1, self._resume
        )
        return self._as_floor(rber, estimations.result(terms.sector_bits, may_extend=False))

    def _as_floor(self, rber: float, found: Estimate) -> Floor:
        """One lucky run of a brief splitting must not spoil a waterfall, so only a check counts more than it proves."""
        share = min(found.shares.get("large", 0), 1)
        small = (1 - share) * found.fer
        large = share * (found.fer if self._stage == CHECK else found.fer_at_least)
        return Floor(rber, float(f"{small:.3g}"), float(f"{large:.3g}"), self._effort)
