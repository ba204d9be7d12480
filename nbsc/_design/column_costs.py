"""The cycles through one column of the protograph, for every value that the column could take.

A cycle that visits column j once enters it in one row and leaves it in another, so its fate depends on that pair's
components and on the difference of its powers. One table per pair of rows therefore prices all values of the column.
This is steps 3 to 7 of the paper's CPO, for all candidate powers at once.
"""

from typing import NamedTuple

import numpy as np

from nbsc._jit import helper


class Paths(NamedTuple):
    """A state machine over paths that start at a check of layer 0.

    A state is (layer reached, lowest replica, highest replica), and state 0 is the empty path.
    `following[state, a·(m + 1) + b]` is the state after a column entered in component a and left in component b.
    `ending` numbers the states that one more column can close, and sends all others to one last row.
    Such a column, left in component a, is entered in a + `layer[row]` and gives `copies[row, a]` cycles per lift.
    """

    following: np.ndarray
    ending: np.ndarray
    layer: np.ndarray
    copies: np.ndarray


def path_machine(memory: int, length: int, steps: int) -> Paths:
    """The machine for paths through up to `steps` columns."""
    components = range(memory + 1)
    number: dict[tuple[int, ...], int] = {(0,): 0}
    following: list[list[int]] = []
    for _ in range(steps):
        for layer, *extent in list(number)[len(following) :]:
            reached = [
                (layer - a + b, min([layer - a, *extent]), max([layer - a, *extent]))
                for a in components
                for b in components
            ]
            following.append([number.setdefault(state, len(number)) for state in reached])
    closable = [state for state in number if len(state) == 3 and abs(state[0]) <= memory]
    rows: dict[tuple[int, ...], int] = {state: row for row, state in enumerate(closable)}
    ending = np.array([rows.get(state, len(rows)) for state in number])
    copies = [[max(length - max(high, -a) + min(low, -a), 0) for a in components] for _, low, high in closable]
    return Paths(
        np.array(following), ending[np.array(following)], np.array(closable)[:, 0].copy(), np.array(copies, float)
    )


@helper
def describe_steps(
    partition: np.ndarray, powers: np.ndarray, p: int, base: int, column: int, steps: np.ndarray
) -> None:
    """Set steps[enter, leave, column] to the pair of components and the change of power of that step.

    Args:
        base: The number of components, m + 1.
    """
    for enter in range(len(partition)):
        for leave in range(len(partition)):
            steps[enter, leave, column, 0] = partition[enter, column] * base + partition[leave, column]
            steps[enter, leave, column, 1] = (powers[leave, column] - powers[enter, column]) % p


@helper
def _finish(
    paths: Paths, last: np.ndarray, state: int, shift: int, skip: int, previous: int, tally: np.ndarray
) -> None:
    """Tally a path once for each last column but `skip` and `previous`. Adding all and taking back avoids branches.

    Args:
        last: The last step through each column.
        state, shift: The path's state in `paths`, and the sum of its powers.
    """
    ending = paths.ending[state]
    for column in range(len(last)):
        tally[np.uint64(ending[np.uint64(last[column, 0])]), np.uint64(shift + last[column, 1])] += 1
    tally[ending[last[skip, 0]], shift + last[skip, 1]] -= 1
    if previous != skip:
        tally[ending[last[previous, 0]], shift + last[previous, 1]] -= 1


@helper
def tally_paths(
    paths: Paths, steps: np.ndarray, p: int, column: int, enter: int, leave: int, size: int, tally: np.ndarray
) -> None:
    """Tally the paths from row `leave` back to row `enter` that make cycles of `size` edges with `column`.

    Args:
        steps: As `describe_steps` left them.
        tally: It counts the paths by how they end, and by the sum of their powers.
    """
    gamma, kappa = steps.shape[1], steps.shape[2]
    if size == 4:
        _finish(paths, steps[leave, enter], 0, 0, column, column, tally)
        return
    for second in range(gamma):
        if second == leave or (size == 6 and second == enter):
            continue
        for j2 in range(kappa):
            if j2 == column:
                continue
            state = paths.following[0, steps[leave, second, j2, 0]]
            shift = steps[leave, second, j2, 1]
            if size == 6:
                _finish(paths, steps[second, enter], state, shift, column, j2, tally)
                continue
            for third in range(gamma):
                if third != second and third != enter:
                    for j3 in range(kappa):
                        if j3 != column and j3 != j2:
                            further = shift + steps[second, third, j3, 1]
                            onward = paths.following[state, steps[second, third, j3, 0]]
                            _finish(paths, steps[third, enter], onward, further - p * (further >= p), column, j3, tally)


@helper
def drain_tally(paths: Paths, tally: np.ndarray, weight: float, table: np.ndarray) -> None:
    """Add the tallied cycles to table[component entered, component left, power entered − power left], and reset."""
    base, p = table.shape[1], table.shape[2]
    for row in range(len(paths.layer)):
        layer = paths.layer[row]
        for left in range(max(0, -layer), min(base, base - layer)):
            each = weight * paths.copies[row, left]
            for difference in range(p):
                table[left + layer, left, difference] += each * (tally[row, difference] + tally[row, difference + p])
    for row in range(len(tally)):
        for difference in range(2 * p):
            tally[row, difference] = 0


@helper
def twice_visiting_cycles(
    partition: np.ndarray, powers: np.ndarray, p: int, length: int, column: int, heads: np.ndarray, halves: np.ndarray
) -> float:
    """The 8-cycles per lift that visit `column` twice: pairs of two-step paths with the same displacement.

    Args:
        heads, halves: Scratch: the lists of the paths with each displacement.
    """
    gamma, kappa = partition.shape
    for index in range(len(heads)):
        heads[index] = -1
    count = total = 0
    for other in range(kappa):
        for out in range(gamma):
            for back in range(gamma):
                if other == column or out == back:
                    continue
                middle = partition[out, column] - partition[out, other]
                end = middle + partition[back, other] - partition[back, column]
                shift = (powers[out, other] - powers[out, column] + powers[back, column] - powers[back, other]) % p
                key = len(heads) // 2 + end * p + shift - p // 2
                earlier = halves[count, 0] = heads[key]
                halves[count, 1], halves[count, 2], halves[count, 3] = out, back, middle
                heads[key] = count
                count += 1
                while earlier >= 0:
                    if halves[earlier, 1] != out and halves[earlier, 2] != back:
                        opposite = halves[earlier, 3]
                        total += max(length - max(0, middle, end, opposite) + min(0, middle, end, opposite), 0)
                    earlier = halves[earlier, 0]
    return total / 2
