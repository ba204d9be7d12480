"""The vectorised decoder's lanes. Each lane of a SIMD vector decodes one frame, and is refilled when that frame ends.

A frame's life: `begin` works out the syndrome of its hard decision. `iterate` runs the emitted sweep over all lanes at
once, which leaves one bit for each lane, variable and bit plane in `decisions`. `_settle` compares those bits with the
ones it has `seen`, and only for those that changed updates the lane's error pattern and syndrome. `report` retires the
frame once that syndrome is zero or its iterations are used up.

The sweep never sees the word sent: it looks for the error pattern that has the hard decision's syndrome. So a codeword
and a random word with the same noise decode alike.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from nbsc._codes.code import Graph
from nbsc._decoding.contract import Outcomes
from nbsc._decoding.emitted import call_emitted
from nbsc._decoding.windows import END_CHECK, END_VARIABLE, FIRST_CHECK, FIRST_VARIABLE, SELECTIVE, Sliding
from nbsc._jit import helper

IDLE = -1
TRAPPED_PASSES = 4  # so many passes that leave only a few checks unsatisfied make a frame count as trapped
FAR_PASSES, FAR_SHARE, SAMPLED_CHECKS = 3, 8, 48  # see `_far_from_done`
_index = np.uint64  # Numba tests a signed index for wrapping around, at every use


class Status(NamedTuple):
    """One entry for each lane. `close_passes` are those that left between 1 and `Lanes.close` checks unsatisfied.

    `suspect` is where `_far_from_done` starts to look: the first unsatisfied check that it found last time.
    """

    frame: np.ndarray
    passes: np.ndarray
    iterations: np.ndarray
    wrong: np.ndarray
    unsatisfied: np.ndarray
    close_passes: np.ndarray
    suspect: np.ndarray


class Lanes(NamedTuple):
    """One thread's memory. The arrays from `priors` to `beliefs` are those of the emitted sweep; see `ARRAYS`.

    Attributes:
        unscale: For each variable, what turns a decision back into an error value; see `Layout`.
        function, addresses, rows: The emitted sweep, the addresses of its arrays, and its rows of `sweeps`.
        close: A frame may be trapped when it leaves this many checks unsatisfied, or fewer. With 0, none is.
        window, sliding: Whether there is any window, and the adaptive one's measures; see `Sliding`.
        syndromes: [check, lane]: the syndrome of the hard decision, which the sweep aims at.
        decisions: Bit (variable · planes + plane) · lanes + lane is one bit of a decision, before `unscale`.
        table: [output, entry of a message]: the priors of a discrete channel.
        continuing: All bits set in lanes that keep their messages; zero in those that have just taken a frame.
        errors: [lane, variable]: what the decision leaves of the error pattern. `error_words` is the same memory.
        pending: [lane, check]: the syndrome of that.
    """

    graph: Graph
    weights: np.ndarray
    product: np.ndarray
    unscale: np.ndarray
    function: int
    addresses: np.ndarray
    rows: np.ndarray
    most_passes: int
    iterations_per_pass: int
    close: int
    window: bool
    sliding: Sliding
    neutral: float
    table: np.ndarray
    priors: np.ndarray
    outputs: np.ndarray
    syndromes: np.ndarray
    continuing: np.ndarray
    state: np.ndarray
    scratch: np.ndarray
    decisions: np.ndarray
    beliefs: np.ndarray
    seen: np.ndarray
    planes: int
    errors: np.ndarray
    error_words: np.ndarray
    pending: np.ndarray
    updates: np.ndarray
    status: Status


@helper
def _add_error(lanes: Lanes, lane: int, variable: int, error: int) -> None:
    start = lanes.graph.variable_start
    pending = lanes.pending[lane]
    multiples = lanes.product[error]
    change = np.int64(0)
    for edge in range(_index(start[variable]), _index(start[variable + _index(1)])):
        check = _index(lanes.graph.edge_check[edge])
        before = pending[check]
        after = pending[check] = before ^ multiples[lanes.weights[edge]]
        change += np.int64(after != 0) - np.int64(before != 0)
    lanes.status.unsatisfied[lane] += change


@helper
def _take_byte(word: np.uint64) -> tuple[np.int64, np.uint64]:
    """The place of the lowest byte that is not zero, and the word without it."""
    shift = np.uint64(trailing_zeros(word)) & np.uint64(56)
    return np.int64(shift >> np.uint64(3)), word & ~(np.uint64(255) << shift)


@helper
def spread(values: np.ndarray, table: np.ndarray, lane: int) -> None:
    """Write `values` into a lane's column of `table`."""
    column = _index(lane)
    for row in range(len(table)):
        table[_index(row), column] = values[_index(row)]


@helper
def _find_syndrome(lanes: Lanes, lane: int) -> int:
    """Fill in a lane's `pending` from its `errors`, and return how many of those are not zero."""
    pending, errors, words = lanes.pending[lane], lanes.errors[lane], lanes.error_words[lane]
    start, edge_check = lanes.graph.variable_start, lanes.graph.edge_check
    weights, product = lanes.weights, lanes.product
    wrong = 0
    for check in range(len(pending)):
        pending[check] = 0
    for word in range(len(words)):
        left = words[word]
        while left:
            offset, left = _take_byte(left)
            variable = _index(8 * word + offset)
            error = errors[variable]
            wrong += 1
            for edge in range(_index(start[variable]), _index(start[variable + _index(1)])):
                pending[_index(edge_check[edge])] ^= product[error, weights[edge]]
    return wrong


@helper
def begin(lanes: Lanes, lane: int, frame: int) -> None:
    """Start a frame whose pattern is in `errors[lane]`. Unless `report` retires it at once, load its priors next."""
    status, pending = lanes.status, lanes.pending[lane]
    status.frame[lane] = frame
    status.passes[lane] = status.iterations[lane] = status.close_passes[lane] = 0
    status.suspect[lane] = len(pending) // 2
    status.wrong[lane] = _find_syndrome(lanes, lane)
    unsatisfied = 0
    for check in range(len(pending)):
        unsatisfied += pending[check] != 0
    status.unsatisfied[lane] = unsatisfied
    if status.unsatisfied[lane]:
        lanes.continuing[lane] = 0
        spread(pending, lanes.syndromes, lane)


@helper
def _every_place(lanes: Lanes, mask: np.uint64) -> np.uint64:
    """A mask of lanes, repeated to fill a word of `decisions`."""
    width = len(lanes.continuing)
    while width < 64:
        mask, width = mask | mask << np.uint64(width), 2 * width
    return mask


@helper
def _settle(lanes: Lanes, chosen: np.uint64, fresh: np.uint64, first_word: int, end_word: int) -> None:
    """Bring the `chosen` lanes' errors and syndromes up to date with these words of `decisions`.

    The `fresh` lanes have just started, from the hard decision, whatever `seen` says.

    Args:
        chosen, fresh: A bit for each lane.
        first_word, end_word: The range of `decisions`.
    """
    decisions, seen, count = lanes.decisions, lanes.seen, len(lanes.continuing)
    chosen, kept = _every_place(lanes, chosen), ~_every_place(lanes, fresh)
    lane_bits, plane_bits = trailing_zeros(count), trailing_zeros(lanes.planes)
    for word in range(_index(first_word), _index(end_word)):
        known = seen[word] & kept
        changed = (known ^ decisions[word]) & chosen
        seen[word] = known ^ changed
        while changed:
            place = 64 * np.int64(word) + np.int64(trailing_zeros(changed))
            changed &= changed - np.uint64(1)
            lane = _index(place & count - 1)
            variable = _index(place >> lane_bits + plane_bits)
            error = lanes.product[lanes.unscale[variable], _index(1 << (place >> lane_bits & lanes.planes - 1))]
            before = lanes.errors[lane, variable]
            lanes.errors[lane, variable] = before ^ error
            lanes.status.wrong[lane] += np.int64(before != error) - np.int64(before != 0)
            _add_error(lanes, lane, variable, error)


@helper
def _far_from_done(lanes: Lanes, lane: int) -> bool:
    """Whether a few checks prove that the lane's decision is neither a codeword nor close to one.

    A hopeless frame changes hundreds of decisions in every pass, and following them costs a third of min-sum's time.
    This is tried only on frames that still had many unsatisfied checks when they were last settled.
    """
    graph, status, checks = lanes.graph, lanes.status, len(lanes.syndromes)
    if not FAR_PASSES <= status.passes[lane] < lanes.most_passes or status.unsatisfied[lane] * FAR_SHARE < checks:
        return False
    found, count = 0, len(lanes.continuing)
    for check in range(status.suspect[lane], min(status.suspect[lane] + SAMPLED_CHECKS, checks)):
        total = lanes.syndromes[check, lane]
        for slot in range(graph.check_start[check], graph.check_start[check + 1]):
            variable, decision = _index(graph.check_variables[_index(slot)]), np.uint64(0)
            for plane in range(lanes.planes):
                place = _index((np.int64(variable) * lanes.planes + plane) * count + lane)
                decision |= (lanes.decisions[place >> _index(6)] >> (place & _index(63)) & _index(1)) << _index(plane)
            error = lanes.product[lanes.unscale[variable], decision]
            total ^= lanes.product[lanes.weights[_index(graph.check_edges[_index(slot)])], error]
        if not found:
            status.suspect[lane] = check
        found += total != 0
        if found > lanes.close:
            return True
    status.suspect[lane] = checks // 2
    return False


@helper
def _sweep(lanes: Lanes, row: np.ndarray) -> None:
    call_emitted(lanes.function, np.int64(lanes.addresses.ctypes.data), np.int64(row.ctypes.data))


@helper
def _any_unsatisfied(lanes: Lanes, lane: int, first_layer: int, end_layer: int) -> bool:
    pending, found = lanes.pending[lane], np.uint8(0)
    starts = lanes.sliding.layer_starts
    for check in range(_index(starts[first_layer]), _index(starts[end_layer])):
        found |= pending[check]
    return found != 0


@helper
def _slide(lanes: Lanes, busy: np.uint64) -> None:
    """Run the adaptive window, as `Sliding` says, over all lanes. `continuing` marks those that update a layer."""
    window, row, count = lanes.sliding, lanes.rows[0], len(lanes.continuing)
    last = window.layers - window.size
    bits = lanes.planes * count  # of one variable in `decisions`
    for word in range(len(lanes.seen)):
        lanes.seen[word] = lanes.decisions[word] = 0
    for lane in range(count):
        for layer in range(window.layers):
            lanes.updates[lane, layer] = 0
    for position in range(last + 1):
        end = position + window.size
        for iteration in range(window.most_iterations):
            wanting = np.uint64(0)
            for lane in range(count):
                stuck = _any_unsatisfied(
                    lanes, lane, position, end if position == last else position + window.memory + 1
                )
                wanting |= np.uint64(stuck or iteration == 0) << np.uint64(lane)
            lowest, highest = end, position - 1
            for layer in range(position, end):
                needed = False
                for lane in range(count):
                    active = bool((wanting & busy) >> np.uint64(lane) & np.uint64(1))
                    active = active and (iteration >= SELECTIVE or _any_unsatisfied(lanes, lane, layer, layer + 1))
                    lanes.continuing[lane] = -1 if active else 0
                    lanes.updates[lane, layer] += active
                    lanes.status.iterations[lane] = max(lanes.status.iterations[lane], lanes.updates[lane, layer])
                    needed |= active
                if needed:
                    lowest, highest = min(lowest, layer), layer
                    row[FIRST_CHECK] = window.layer_starts[layer]
                    row[END_CHECK] = window.layer_starts[layer + 1]
                    row[FIRST_VARIABLE] = row[END_VARIABLE] = 0
                    _sweep(lanes, row)
            if lowest > highest:
                break
            first_replica = max(lowest - window.memory, position)
            end_replica = min(highest + 1, window.replicas)
            row[FIRST_CHECK] = row[END_CHECK] = 0
            row[FIRST_VARIABLE] = window.replica_starts[first_replica]
            row[END_VARIABLE] = window.replica_starts[end_replica]
            _sweep(lanes, row)
            words = (row[FIRST_VARIABLE] * bits // 64, (row[END_VARIABLE] * bits + 63) // 64)
            _settle(lanes, busy, np.uint64(0), words[0], words[1])


@helper
def iterate(lanes: Lanes, tracing: bool) -> bool:
    """Make one pass in every busy lane. False if there was none.

    A lane that is far from done decodes on, but is not settled: its errors and counts lag until it is again.
    """
    status, busy, fresh = lanes.status, np.uint64(0), np.uint64(0)
    for lane in range(len(status.frame)):
        busy |= np.uint64(status.frame[lane] != IDLE) << np.uint64(lane)
        fresh |= np.uint64(lanes.continuing[lane] == 0) << np.uint64(lane)
        status.passes[lane] += 1
    if not busy:
        return False
    if lanes.window:
        for index in range(len(lanes.state)):
            lanes.state[_index(index)] = lanes.neutral
    if lanes.sliding.size:
        _slide(lanes, busy)
        return True
    for row in range(len(lanes.rows)):
        _sweep(lanes, lanes.rows[row])
    for lane in range(len(status.frame)):
        status.iterations[lane] += lanes.iterations_per_pass
        lanes.continuing[lane] = -1
        if status.frame[lane] != IDLE and not tracing and _far_from_done(lanes, lane):
            busy ^= np.uint64(1) << np.uint64(lane)
    if busy | fresh:
        _settle(lanes, busy, fresh, 0, len(lanes.seen))
    return True


@helper
def report(lanes: Lanes, lane: int, outcomes: Outcomes) -> None:
    """Trace the lane's frame, and if it has finished or is trapped, put it into `outcomes` and free the lane."""
    status, depth, errors = lanes.status, outcomes.trace.shape[1], lanes.errors[lane]
    frame, used = status.frame[lane], status.passes[lane]
    done = status.unsatisfied[lane] == 0 or used == lanes.most_passes
    status.close_passes[lane] += used > 0 and 0 < status.unsatisfied[lane] <= lanes.close
    if status.close_passes[lane] == (1 if lanes.window else TRAPPED_PASSES):  # a window makes only one pass
        outcomes.trapped[frame], status.frame[lane] = True, IDLE
        return
    if depth and (done or 0 < used < depth):
        pattern = outcomes.trace[frame, depth - 1 if done else used - 1]
        for variable in range(len(pattern)):
            pattern[_index(variable)] = errors[_index(variable)]
    if not done:
        return
    outcomes.iterations[frame], outcomes.passes[frame] = status.iterations[lane], used
    outcomes.wrong_symbols[frame] = status.wrong[lane]
    outcomes.unsatisfied[frame] = status.unsatisfied[lane]
    bits = 0
    if status.wrong[lane]:
        for word in range(lanes.error_words.shape[1]):
            left = lanes.error_words[lane, word]
            while left:
                bits, left = bits + 1, left & left - np.uint64(1)
    outcomes.wrong_bits[frame] = bits
    left_out = len(lanes.product) - lanes.beliefs.shape[1]
    for variable in range(outcomes.beliefs.shape[1]):
        for scaled in range(left_out, outcomes.beliefs.shape[2]):
            error = lanes.product[lanes.unscale[variable], scaled]
            outcomes.beliefs[frame, variable, error] = lanes.beliefs[variable, scaled - left_out, lane]
    status.frame[lane] = IDLE
