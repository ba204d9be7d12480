"""Step 1, optimal overlap (OO): the partitions whose protograph has the fewest 6-cycles."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from nbsc._codes.tables import integer_table
from nbsc._design.graphs import Notes
from nbsc._design.kinds import GAMMA, KAPPA, LENGTH, MEMORY
from nbsc._design.overlap import optimal_vectors, partition_from_overlaps, partitioning_choices
from nbsc._design.partition_proof import solve_partition
from nbsc._design.problem import partition_problem
from nbsc._design.requirement import spec_for_step
from nbsc._design.spec import MAX_KAPPA_BY_THEOREM, DesignSpec, check_patterns
from nbsc._errors import InputError, Message
from nbsc._options import EFFORT
from nbsc._results import Result, Unchecked


@dataclass(frozen=True, eq=False)
class OverlapSolution(Result):
    """The balanced partition with the fewest protograph 6-cycles that was found.

    `cycles` is F* when `proved`. For γ = 3 and m = 1, `vectors` lists every optimal overlap vector and `choices` is
    Lemma 2's count of the partitions that have one of them; otherwise they are empty and None.
    """

    kind = "overlap"
    cycles: int
    proved: bool
    partition: Annotated[np.ndarray, Unchecked]
    vectors: list[list[int]]
    choices: int | None

    def __post_init__(self) -> None:
        object.__setattr__(self, "partition", integer_table("partition", self.partition, 2))

    def as_dict(self) -> dict[str, Any]:
        """As JSON, in which `cycles` also goes by `cycles6`."""
        return super().as_dict() | {"cycles6": self.cycles}

    def choose(self, seed: int) -> np.ndarray:
        """A random one of the partitioning choices: an optimal vector, and an order of the columns."""
        generator = np.random.default_rng(seed)
        partition = self.partition
        kappa = partition.shape[1]
        if self.vectors:
            sizes = np.array([float(partitioning_choices(vector, kappa)) for vector in self.vectors])
            partition = partition_from_overlaps(
                self.vectors[generator.choice(len(sizes), p=sizes / sizes.sum())], kappa
            )
        return np.ascontiguousarray(partition[:, generator.permutation(kappa)])


def optimal_overlap(
    kappa: int, length: int, *, gamma: int = 3, memory: int = 1, effort: float = 1.0, jobs: int | None = None
) -> OverlapSolution:
    """Minimise the protograph's 6-cycles over the partitions whose components differ by one circulant at most.

    For γ = 3 and m = 1 that is F = L·Fs + (L − 1)·Fd of the paper's Lemma 1, on every overlap vector. Otherwise it is
    a search, whose steps `effort` multiplies.

    Args:
        kappa, length, gamma, memory: κ, L, γ and m, as in `design`.

    >>> solution = optimal_overlap(kappa=7, length=30)
    >>> solution.cycles, solution.choices, [3, 4, 3, 0, 1, 2, 0] in solution.vectors
    (1170, 7560, True)
    """
    gamma, kappa, memory, length = (GAMMA.check(gamma), KAPPA.check(kappa), MEMORY.check(memory), LENGTH.check(length))
    check_patterns(gamma, memory, Message("the optimal overlap"))
    if memory >= gamma * kappa:
        raise InputError(f"memory {memory} needs more components than there are circulants")
    if (gamma, memory) == (3, 1) and kappa <= MAX_KAPPA_BY_THEOREM:
        cycles, found = optimal_vectors(kappa, length)
        vectors = sorted(list(vector) for vector in found)
        choices = sum(partitioning_choices(vector, kappa) for vector in vectors)
        return OverlapSolution(cycles, True, partition_from_overlaps(vectors[0], kappa), vectors, choices)
    problem = partition_problem(np.zeros((gamma, kappa), np.int64), 1, memory, length, "balanced")
    cycles, partition, proved = solve_partition(problem, EFFORT.check(effort), 0, jobs, exchangeable=True)
    return OverlapSolution(cycles, proved, partition, [], None)


def chosen_partition(spec: DesignSpec, solution: OverlapSolution | None, jobs: int | None) -> tuple[np.ndarray, Notes]:
    """The partition of an OO method: the user's own, or else a seeded one of the choices.

    Args:
        solution: That of `optimal_overlap`, if it is known already.
    """
    if spec.partition:
        return np.array(spec.partition), {}
    if spec.overlap:
        order = np.random.default_rng(spec.seed).permutation(spec.kappa)
        return np.ascontiguousarray(partition_from_overlaps(spec.overlap, spec.kappa)[:, order]), {}
    if solution is None:
        size = {"gamma": spec.gamma, "memory": spec.memory}
        solution = optimal_overlap(spec.kappa, spec.length, **size, effort=spec.effort, jobs=jobs)
    return solution.choose(spec.seed), {"overlap_proved_optimal": solution.proved}


def spec_after(
    overlap: OverlapSolution | Sequence[int] | None, options: Mapping[str, Any], step: str
) -> tuple[DesignSpec, OverlapSolution | None]:
    """The spec of a step that follows OO, and OO's solution if that is what was given as the `overlap`."""
    if not isinstance(overlap, OverlapSolution):
        return spec_for_step(step, {**options, "overlap": overlap}), None
    gamma, kappa = overlap.partition.shape
    size = {"gamma": gamma, "kappa": kappa, "memory": int(overlap.partition.max())}
    for name, value in size.items():
        if options.get(name, value) != value:
            raise InputError(f"the overlap was solved for {name} {value}, not {options[name]}")
    return spec_for_step(step, {**options, **size}), overlap
