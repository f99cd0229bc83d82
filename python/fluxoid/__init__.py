"""Every equilibrium of a flux-biased Josephson circuit, and the Hamiltonian around each.

    snail = fluxoid.example("snail")
    snail.sweep(["f", "g3"], phi=numpy.linspace(0, 0.5, 101))["f"]

Results are in GHz, rad, A, H and F. Start from `load`, `parse`, `example`, `devices` or `Builder`, then see `Circuit`.
"""

from . import devices
from ._amplifier import Amplifier
from ._analysis import Analysis, Barrier, Equilibrium, Loop
from ._builder import Builder
from ._circuit import Circuit, ScqubitsExport
from ._coherence import Coherence, Limit
from ._crossings import Crossing
from ._design import Design, Requirement, design
from ._drive_map import DriveMap
from ._drives import Drive, DriveTerm
from ._errors import FluxoidError, FluxoidWarning, InputError, Interrupted, NoAnswerError
from ._fit import Fit, Outlier, fit
from ._labels import Label
from ._measured import Map, Trace
from ._qutip_system import QutipSystem
from ._roots import Roots
from ._scattering import Scattering
from ._sources import example, examples, load, parse, quantities
from ._spectrum import Spectrum
from ._table import Table
from ._tolerance import Distribution, Tolerance

__all__ = [
    "Amplifier", "Analysis", "Barrier", "Builder", "Circuit", "Coherence", "Crossing", "Design", "Distribution",
    "Drive", "DriveMap", "DriveTerm", "Equilibrium", "Fit", "FluxoidError", "FluxoidWarning", "InputError",
    "Interrupted", "Label", "Limit", "Loop", "Map", "NoAnswerError", "Outlier", "QutipSystem", "Requirement", "Roots",
    "Scattering", "ScqubitsExport", "Spectrum", "Table", "Tolerance", "Trace", "design", "devices", "example",
    "examples", "fit", "load", "parse", "quantities",
]

# So that tracebacks name them as users catch them.
for _error in FluxoidError, FluxoidWarning, InputError, Interrupted, NoAnswerError:
    _error.__module__ = __name__


def __getattr__(name: str) -> str:
    # Reading a package's metadata takes longer than the rest of the import.
    if name == "__version__":
        from importlib.metadata import version
        return version("fluxoid")
    raise AttributeError(f"module 'fluxoid' has no attribute {name!r}")
