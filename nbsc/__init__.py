"""Non-binary spatially-coupled LDPC codes for Flash memories.

The names in `__all__` are the stable API. They load on first use, so that importing the package is quick.
"""

import importlib as _importlib
import typing as _typing

if _typing.TYPE_CHECKING:
    from nbsc._absorbing.census import Census, census
    from nbsc._absorbing.removal import Removal, remove_gasts
    from nbsc._absorbing.selection import select_code
    from nbsc._absorbing.wcm import AbsorbingSet
    from nbsc._channels.channel import AwgnChannel, DiscreteChannel, awgn, discrete, transmit
    from nbsc._channels.flash import gaussian_flash, nlm
    from nbsc._codes.code import Code
    from nbsc._codes.coupling import Coupling
    from nbsc._codes.cycles import CycleCounts, count_cycles
    from nbsc._codes.encoder import Encoder, encode
    from nbsc._codes.labelling import label
    from nbsc._codes.summary import info
    from nbsc._decoding.decode import Decoded, decode
    from nbsc._decoding.settings import Decoder
    from nbsc._design.methods import design
    from nbsc._design.overlap import overlap_cycles, partition_from_overlaps
    from nbsc._design.partitions import OverlapSolution, optimal_overlap
    from nbsc._errors import InputError
    from nbsc._experiment.launch import init_experiment, run_experiment
    from nbsc._formats.files import read_code, write_code
    from nbsc._formats.tables import read_profile
    from nbsc._plots.curves import plot_error_rates
    from nbsc._plots.files import plot
    from nbsc._plots.gasts import plot_gasts
    from nbsc._plots.levels import plot_channel
    from nbsc._plots.profiles import plot_profiles
    from nbsc._plots.structure import plot_code
    from nbsc._simulation.floor import Estimate, estimate_floor
    from nbsc._simulation.montecarlo import Measurement, simulate
    from nbsc._simulation.profile import Profile, Replay, error_profile, replay
    from nbsc._simulation.store import stored_counts

__version__ = "1.0.0"
__all__ = [
    "AbsorbingSet",
    "AwgnChannel",
    "Census",
    "Code",
    "Coupling",
    "CycleCounts",
    "Decoded",
    "Decoder",
    "DiscreteChannel",
    "Encoder",
    "Estimate",
    "InputError",
    "Measurement",
    "OverlapSolution",
    "Profile",
    "Removal",
    "Replay",
    "awgn",
    "census",
    "count_cycles",
    "decode",
    "design",
    "discrete",
    "encode",
    "error_profile",
    "estimate_floor",
    "gaussian_flash",
    "info",
    "init_experiment",
    "label",
    "nlm",
    "optimal_overlap",
    "overlap_cycles",
    "partition_from_overlaps",
    "plot",
    "plot_channel",
    "plot_code",
    "plot_error_rates",
    "plot_gasts",
    "plot_profiles",
    "read_code",
    "read_profile",
    "remove_gasts",
    "replay",
    "run_experiment",
    "select_code",
    "simulate",
    "stored_counts",
    "transmit",
    "write_code",
]
_HOMES = {
    "_absorbing.census": "Census census",
    "_absorbing.removal": "Removal remove_gasts",
    "_absorbing.selection": "select_code",
    "_absorbing.wcm": "AbsorbingSet",
    "_channels.channel": "AwgnChannel DiscreteChannel awgn discrete transmit",
    "_channels.flash": "gaussian_flash nlm",
    "_codes.code": "Code",
    "_codes.coupling": "Coupling",
    "_codes.cycles": "CycleCounts count_cycles",
    "_codes.encoder": "Encoder encode",
    "_codes.labelling": "label",
    "_codes.summary": "info",
    "_decoding.decode": "Decoded decode",
    "_decoding.settings": "Decoder",
    "_design.methods": "design",
    "_design.overlap": "overlap_cycles partition_from_overlaps",
    "_design.partitions": "OverlapSolution optimal_overlap",
    "_errors": "InputError",
    "_experiment.launch": "init_experiment run_experiment",
    "_formats.files": "read_code write_code",
    "_formats.tables": "read_profile",
    "_plots.curves": "plot_error_rates",
    "_plots.files": "plot",
    "_plots.gasts": "plot_gasts",
    "_plots.levels": "plot_channel",
    "_plots.profiles": "plot_profiles",
    "_plots.structure": "plot_code",
    "_simulation.floor": "Estimate estimate_floor",
    "_simulation.montecarlo": "Measurement simulate",
    "_simulation.profile": "Profile Replay error_profile replay",
    "_simulation.store": "stored_counts",
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(_importlib.import_module(f"nbsc.{module}"), name)
    raise AttributeError(f"module 'nbsc' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
