"""Choosing among codes by their estimates."""

from types import SimpleNamespace

import pytest

from nbsc._estimation.screening import screen


def estimated(fer, warning=None):
    return SimpleNamespace(fer=fer, fer_low=fer / 2, fer_high=2 * fer or 1, warning=warning, methods={"forcing": 1})


@pytest.mark.parametrize(
    ("first", "noisier", "best", "rounds"),
    [
        ([estimated(1e-6), estimated(1e-8)], None, 1, 1),
        ([estimated(1e-6, "thin"), estimated(1e-8)], None, 1, 1),
        ([estimated(1e-6), estimated(1e-8, "thin")], [estimated(1e-5), estimated(1e-4)], 0, 2),
        ([estimated(1e-6), estimated(1e-12, "thin")], None, 1, 1),
        ([estimated(1e-8, "thin"), estimated(2e-8, "thin")], [estimated(9e-8, "thin"), estimated(3e-8, "thin")], 1, 3),
        ([estimated(0, "none"), estimated(1e-8)], [estimated(1e-9), estimated(1e-6)], 0, 2),
    ],
)
def test_a_warned_estimate_wins_only_by_a_wide_margin_or_after_more_screening(first, noisier, best, rounds):
    screening = screen(first, lambda place, _: noisier[place])
    assert (screening.best, len(screening.rounds)) == (best, rounds)
