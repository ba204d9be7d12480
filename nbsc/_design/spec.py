"""What to design, checked before any search starts. Imports nothing heavy: the Snakefile uses it."""

from dataclasses import dataclass

from nbsc._codes.coupling import check_size
from nbsc._errors import InputError, one_of, real_number, whole_number

METHODS = ("uncoupled", "cv", "mo", "best-ab", "oo", "oo-cpo", "joint")
OBJECTIVES = ("cycles6", "cycles8", "balanced")
FREE_POWERS = ("oo-cpo", "joint")
MAX_KAPPA = 128
MAX_KAPPA_BY_THEOREM = 56  # up to here, OO for γ = 3 and m = 1 tries every overlap vector
MAX_P = 4096
MAX_DESIGN_MEMORY = 8
MAX_PATTERNS = 200_000


@dataclass(frozen=True)
class DesignSpec:
    """The parameters of `design` that decide the unlabelled graph."""

    method: str
    gamma: int
    kappa: int
    p: int
    memory: int
    length: int
    objective: str = "cycles6"
    balance: float = 50.0
    effort: float = 1.0
    seed: int = 0

    def __post_init__(self) -> None:
        checked = {
            "method": one_of("method", self.method, METHODS),
            "objective": one_of("objective", self.objective, OBJECTIVES),
            "gamma": whole_number("gamma", self.gamma, 3, 6),
            "kappa": whole_number("kappa", self.kappa, 2, MAX_KAPPA),
            "p": whole_number("p", self.p, 1, MAX_P),
            "memory": whole_number("memory", self.memory, 0, MAX_DESIGN_MEMORY),
            "length": whole_number("length", self.length, 1),
            "balance": real_number("balance", self.balance, 0, 1e4),
            "effort": real_number("effort", self.effort, 1e-6, 1e4),
            "seed": whole_number("seed", self.seed, 0),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)
        if self.method == "uncoupled":
            object.__setattr__(self, "memory", 0)
        variables = self.length * self.kappa * self.p
        check_size(variables, (self.length + self.memory) * self.gamma * self.p, variables * self.gamma)
        self._check_method()
        if self.method in FREE_POWERS:
            self._check_room()
        else:
            self._check_array_based()

    def _check_method(self) -> None:
        if self.objective != "cycles6" and self.method not in FREE_POWERS:
            raise InputError(f"objective {self.objective} needs method oo-cpo or joint; {self.method} counts 6-cycles")
        if self.method in ("cv", "mo") and self.memory != 1:
            raise InputError(f"memory must be 1 for method {self.method}, not {self.memory}")
        if self.method == "mo" and self.gamma != 3:
            raise InputError(f"gamma must be 3 for method mo, not {self.gamma}")
        if self.memory >= self.gamma * self.kappa:
            raise InputError(f"memory {self.memory} needs more components than there are circulants")
        if (self.memory + 1) ** self.gamma > MAX_PATTERNS:
            raise InputError(f"memory {self.memory} is too large for gamma {self.gamma}: (m + 1)^γ ≤ {MAX_PATTERNS:,}")

    def _check_array_based(self) -> None:
        if self.kappa > self.p:
            raise InputError(
                f"kappa ({self.kappa}) exceeds p ({self.p}): the array-based powers of method {self.method} repeat "
                "after p columns, which makes 4-cycles; raise p, or use oo-cpo or joint"
            )
        for rows in range(1, self.gamma):
            for columns in range(1, self.kappa):
                if rows * columns % self.p == 0:
                    raise InputError(
                        f"p ({self.p}) divides {rows}·{columns}, so the array-based powers of method {self.method} "
                        "make 4-cycles; take a prime p, or use oo-cpo or joint"
                    )

    def _check_room(self) -> None:
        """Two rows tell columns apart only by their differences in component and in power."""
        kinds = 2 * self.memory + 1 if self.length > self.memory else (self.memory + 1) ** 2
        if self.kappa > kinds * self.p:
            raise InputError(
                f"kappa ({self.kappa}) allows no code without 4-cycles: two rows can tell at most {kinds}·p = "
                f"{kinds * self.p} columns apart; raise p or the memory"
            )
