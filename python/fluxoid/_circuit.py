"""The circuit, and the questions that it answers."""

from __future__ import annotations

from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Iterable, Literal, Mapping, NamedTuple, overload

import numpy

from . import (
    _amplifier, _analysis, _coherence, _drive_map, _errors, _qutip, _qutip_system, _spectrum, _spread, _sweep,
    _tolerance, _values)
from ._calls import Run, call, study
from ._drives import Drive
from ._errors import InputError
from ._jobs import Reply
from ._library import Handle
from ._model import Model
from ._progress import Progress
from ._recipe import Recipe
from ._result import as_html, as_paragraphs, cells
from ._roots import Roots
from ._scattering import Scattering, scatter
from ._schematic import as_picture
from ._table import Table
from ._values import Range, Value

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from numpy.typing import ArrayLike

Method = Literal["exact", "parts", "fock", "averaged", "tight-binding", "effective", "born-oppenheimer"]

_PLAIN = (float, int, numpy.float64)


class ScqubitsExport(NamedTuple):
    """A circuit as scqubits text, and the values to give its fluxes, which that text cannot hold."""

    text: str
    fluxes: dict[str, float]


class Circuit:
    """A checked circuit, from `load`, `parse`, `example`, `devices` or a `Builder`.

    It is immutable, picklable, and safe to share between threads. Parameters are given as keywords, or in a dict
    for names such as "Ja.Ic". A number is in the parameter's own unit (see `units`), and text carries its unit.

    The methods that compute share three options. `threads` is how many to use, by default every core. `budget`
    multiplies the work allowed for a proof or for levels. `progress` is True, False, or a function of the share
    done; by default a bar appears in a terminal or notebook after a second.
    """

    __slots__ = ("_model", "__weakref__")

    def __init__(self, recipe: Recipe | None, handle: Handle | None = None) -> None:
        if not isinstance(recipe, Recipe) and not isinstance(handle, Handle):
            raise TypeError("make a circuit with fluxoid.load, parse, example, devices or Builder")
        self._model = Model(recipe, handle)

    @property
    def name(self) -> str | None:
        """The circuit's title."""
        name: str | None = self._model.describe()["name"]
        return name

    @property
    def parameters(self) -> Mapping[str, float]:
        """Each parameter's value, in its own unit."""
        return MappingProxyType({name: float(value) for name, value, *_ in self._model.describe()["parameters"]})

    @property
    def units(self) -> Mapping[str, str]:
        """Each parameter's unit; empty for a plain number."""
        return MappingProxyType({name: unit for name, _, unit, _ in self._model.describe()["parameters"]})

    @property
    def port(self) -> tuple[str, str] | None:
        """The port's two nodes."""
        port = self._model.describe()["port"]
        return None if port is None else (port[0], port[1])

    @property
    def drives(self) -> Mapping[str, Drive]:
        """The drives by name, in the file's order. Set or sweep their values as "pump.power" and the like."""
        return MappingProxyType({name: Drive(feed, parameter, dict(values))
                                 for name, feed, parameter, values in self._model.describe()["drives"]})

    @property
    def warnings(self) -> tuple[str, ...]:
        """What looks like a mistake in the circuit's wiring or values. Every computation issues these too."""
        return tuple(self._model.describe()["warnings"])

    def replace(self, values: Mapping[str, Value] | None = None, /, **parameters: Value) -> Circuit:
        """A new circuit with parameters or element values set, as in `replace(phi=0.4, Ic="900 nA")`."""
        return self._changed("set", _values.pairs(_values.merged(values, parameters)))

    def with_port(self, first: str | int, second: str | int, /) -> Circuit:
        """A new circuit with its port between these nodes."""
        return self._changed("port", (_values.node(first), _values.node(second)))

    @overload
    def evaluate(
        self, quantities: str, values: Mapping[str, ArrayLike] | None = None, /, *,
        threads: int | None = None, budget: float | None = None, progress: Progress = None, **parameters: ArrayLike,
    ) -> Any: ...

    @overload
    def evaluate(
        self, quantities: list[str] | tuple[str, ...], values: Mapping[str, ArrayLike] | None = None, /, *,
        threads: int | None = None, budget: float | None = None, progress: Progress = None, **parameters: ArrayLike,
    ) -> tuple[Any, ...]: ...

    def evaluate(
        self, quantities: str | Iterable[str], values: Mapping[str, ArrayLike] | None = None, /, *,
        threads: int | None = None, budget: float | None = None, progress: Progress = None, **parameters: ArrayLike,
    ) -> Any:
        """A quantity in the ground state, or a tuple for a list of them, as in `evaluate("f", phi=0.4)`.

        Each is a float, or an array if any parameter is. One that does not exist is NaN.
        """
        given = self._given(values, parameters, threads=threads, budget=budget, progress=progress)
        names, run = _values.texts("a quantity", quantities), Run(threads, budget, progress)
        point: list[Any] = list(given.values())
        found: list[Any]
        if all(type(each) in _PLAIN and abs(each) < 1e300 for each in point):
            found, warnings = self._model.plan(names, tuple(given)).at(point, run)
        else:
            table, warnings = _sweep.ground(self._model, names, given, run)
            found = [table[name] if table.shape else float(table[name]) for name in names]
        _errors.warn(warnings)
        return found[0] if isinstance(quantities, str) else tuple(found)

    def sweep(
        self, quantities: str | Iterable[str] | None = None, values: Mapping[str, ArrayLike] | None = None, /, *,
        state: Literal["ground", "all", "follow"] | None = None, executor: Executor | None = None,
        tasks: int | None = None, threads: int | None = None, budget: float | None = None, progress: Progress = None,
        **parameters: ArrayLike,
    ) -> Table:
        """Quantities over parameters that broadcast as in NumPy, as in `sweep(["f", "g3"], phi=fluxes)`.

        `state` is "ground" by default. "follow" stays in a minimum along the last axis while it exists, and adds
        the column `branch`. "all" gives a flat table with a row for each minimum, and adds `branch`, `rank` and
        `multiplicity`. With an `executor`, a ground-state sweep is split into `tasks` parts; the others run as one.
        """
        given = self._given(values, parameters, state=state, executor=executor, tasks=tasks, threads=threads,
                            budget=budget, progress=progress)
        names = _values.texts("a quantity", call("defaults", circuit=self._model.handle)["quantities"]
                              if quantities is None else quantities)
        if not names:
            raise InputError("a sweep needs a quantity")
        _spread.check(executor, tasks)
        run = Run(threads, budget, progress)
        if state is None or state == "ground":
            table, warnings = _sweep.ground(self._model, names, given, run, executor, tasks)
        elif state in ("all", "follow"):
            table, warnings = _sweep.branches(self._model, names, given, state, run, executor)
        else:
            raise InputError(f"unknown state {state!r}; use 'ground', 'all' or 'follow'")
        _errors.warn(warnings)
        return table

    def analyze(
        self, quantities: str | Iterable[str] | None = None, *, max_index: int | Literal["all"] = 0,
        barriers: bool = False, threads: int | None = None, budget: float | None = None, progress: Progress = None,
    ) -> _analysis.Analysis:
        """Every minimum with quantities at each; saddles too up to `max_index`, and on request the `barriers`."""
        return study(
            "analyze", Run(threads, budget, progress), _analysis.read, circuit=self._model.handle,
            barriers=bool(barriers),
            quantities=None if quantities is None else _values.texts("a quantity", quantities),
            max_index=None if max_index == "all" else _values.whole("max_index", max_index))

    def find(
        self, condition: str, over: Mapping[str, Range] | None = None, /, *,
        quantities: str | Iterable[str] | None = None,
        threads: int | None = None, budget: float | None = None, progress: Progress = None, **parameter: Range,
    ) -> Roots:
        """Every root in the ground state in one parameter's range, as in `find("kerr = 0", phi=(0, 0.5))`.

        The columns are the parameter, the `quantities`, and `touches`: 1 where the sides meet without crossing.
        The search uses the expansion; the result's `exact` has what the quantum levels give at each root.
        """
        given = self._given(over, parameter, quantities=quantities, threads=threads, budget=budget, progress=progress)
        if len(given) != 1:
            raise InputError("find takes the range of one parameter, as in phi=(0, 0.5); set others with replace")
        [(name, ends)] = given.items()
        return study(
            "find", Run(threads, budget, progress), lambda reply: Roots(name, reply), circuit=self._model.handle,
            range=_values.bounds(name, ends), condition=_values.text("the condition", condition),
            quantities=_values.texts("a quantity", () if quantities is None else quantities))

    def curve(
        self, quantities: str | Iterable[str] | None = None, *, loop: bool = False, points: int = 1001,
        turns: float = 2, threads: int | None = None, budget: float | None = None, progress: Progress = None,
    ) -> Table:
        """The port's current and energy against its phase, as a parametric curve with its multivalued parts.

        With `loop`, the circuit's one loop is traced against its flux. The curve spans `turns` times 2π, and
        the column `stable` is 1 where the inner nodes are at a minimum. Any `quantities`, such as "phase(L)", are
        evaluated at each point: with the loop at that flux, or else with that current driven through the port.
        """
        asked = [] if quantities is None else _values.texts("a quantity", quantities)

        def read(reply: Reply) -> Table:
            table = reply["table"]
            return Table(table.headings, table.values, reply["warnings"], inputs=1,
                         drawn=dict.fromkeys(["current", "energy", *asked]), solid="stable")

        return study("curve", Run(threads, budget, progress), read, circuit=self._model.handle, loop=bool(loop),
                     points=_values.whole("points", points), turns=_values.positive("turns", turns), quantities=asked)

    def scatter(
        self, frequencies: ArrayLike, values: Mapping[str, ArrayLike] | None = None, /, *,
        threads: int | None = None, budget: float | None = None, progress: Progress = None, **parameters: ArrayLike,
    ) -> Scattering:
        """The S-matrix between the feeds at `frequencies` in GHz, as in `scatter(frequencies, phi=fluxes)["P2", "P1"]`.

        Parameters broadcast as in `sweep`, and their axes come before those of the frequency and the two feeds.
        """
        given = self._given(values, parameters, threads=threads, budget=budget, progress=progress)
        return scatter(self._model, frequencies, given, Run(threads, budget, progress))

    def amplify(
        self, frequencies: ArrayLike | None = None, *,
        input: str | None = None, output: str | None = None, compression: bool = True,
        threads: int | None = None, budget: float | None = None, progress: Progress = None,
    ) -> _amplifier.Amplifier:
        """A pumped amplifier's gain, bandwidth, compression, efficiency and margin to oscillation.

        By default the band is found, and so are the `input` and `output` feeds with the most gain. `frequencies` are in
        GHz. `compression=False` skips what is slowest on a long line.
        """
        return study(
            "amplify", Run(threads, budget, progress), _amplifier.read, circuit=self._model.handle,
            frequencies=None if frequencies is None else _values.axis("frequencies", frequencies),
            input=None if input is None else _values.text("input", input),
            output=None if output is None else _values.text("output", output), compression=bool(compression))

    def map_drive(
        self, frequencies: ArrayLike | None = None, amplitudes: ArrayLike | None = None, *,
        states: str | int | Iterable[str | int] | None = None, levels: int | None = None,
        threads: int | None = None, budget: float | None = None, progress: Progress = None,
    ) -> _drive_map.DriveMap:
        """Where the drive is safe: how far `states` mix with others, against the first drive's frequency and amplitude.

        `frequencies` are in GHz. `amplitudes` rise, in the driven parameter's unit or in dBm for a feed. A state is a
        level's number, "dressed(X, n, ...)", or an element's name for its part's first excitation. By default the
        axes follow the drive's own values, and `levels` are added until the quasi-levels settle.
        """
        return study(
            "map_drive", Run(threads, budget, progress), _drive_map.read, circuit=self._model.handle,
            frequencies=None if frequencies is None else _values.axis("frequencies", frequencies),
            amplitudes=None if amplitudes is None else _values.axis("amplitudes", amplitudes),
            states=None if states is None else _drive_map.state_names(states),
            levels=None if levels is None else _values.whole("levels", levels))

    def spectrum(
        self, levels: int = 6, *,
        method: Method | None = None, tolerance: float | None = None, states: bool = False, operators: bool = False,
        drive: bool = False, threads: int | None = None, budget: float | None = None, progress: Progress = None,
    ) -> _spectrum.Spectrum:
        """The lowest quantum levels, in a basis grown until they settle to `tolerance` times the top one.

        With no `method`, one is chosen. `states` adds the port's matrix elements and the wavefunctions.
        `operators` adds each element's phase and charge as complex matrices, and the losses' rates between the levels.
        `drive` adds the drives' terms of the Hamiltonian, in the same basis.
        """
        return study(
            "spectrum", Run(threads, budget, progress), _spectrum.read, circuit=self._model.handle,
            states=bool(states), operators=bool(operators), drive=bool(drive), levels=_values.whole("levels", levels),
            method=None if method is None else _values.text("method", method),
            tolerance=None if tolerance is None else _values.positive("tolerance", tolerance))

    def coherence(
        self, levels: tuple[int, int] | None = None, *, part: str | None = None,
        flux_noise: float | None = None, charge_noise: float | None = None, current_noise: float | None = None,
        threads: int | None = None, budget: float | None = None, progress: Progress = None,
    ) -> _coherence.Coherence:
        """One transition's T1 by each loss, its dephasing by each 1/f noise, and the T2 from them all.

        The transition is between two `levels`, or the first excitation of the `part` that holds an element. By default
        it is 0 to 1, or with several parts the first nonlinear one's first excitation. The noises' amplitudes are by
        default 1e-6 Phi0, 1e-4 e and 1e-7 of a critical current, and 0 leaves a kind out.
        """
        noises = {"flux_noise": flux_noise, "charge_noise": charge_noise, "current_noise": current_noise}
        return study(
            "coherence", Run(threads, budget, progress), _coherence.read, circuit=self._model.handle,
            levels=None if levels is None else _coherence.level_pair(levels),
            part=None if part is None else _values.text("part", part),
            **{name: _values.not_negative(name, size) for name, size in noises.items() if size is not None})

    def tolerance(
        self, spread: Mapping[str, Value], quantities: str | Iterable[str] | None = None, *,
        require: str | Iterable[str] = (), samples: int = 100_000, seed: int = 0,
        retune: str | None = None, over: Mapping[str, Range] | None = None,
        executor: Executor | None = None, tasks: int | None = None,
        threads: int | None = None, budget: float | None = None, progress: Progress = None,
    ) -> _tolerance.Tolerance:
        """Statistics and yield under normal errors, as in `tolerance({"Ja.Ic": "3%"}, require="f >= 6 GHz")`.

        A spread is a share such as "3%", or a size. A parameter is drawn once a sample, and an element's value once
        for each copy. `retune="f = 6 GHz", over={"phi": (0, 0.5)}` retunes every sample. The result depends on the
        `seed`, and not on the threads or on how an `executor` splits the run into `tasks`.
        """
        if len(over or {}) != (retune is not None):
            raise InputError("retune goes with one range, as in retune='f = 6 GHz', over={'phi': (0, 0.5)}")
        _spread.check(executor, tasks)
        request = {
            "spread": _values.pairs(_values.merged(spread, {})),
            "quantities": None if quantities is None else _values.texts("a quantity", quantities),
            "require": _values.texts("a requirement", require),
            "samples": _values.whole("samples", samples, 64),
            "seed": _values.whole("seed", seed, 64),
            "retune": (_values.text("retune", retune), _values.bounds(*next(iter(over.items())))) if over else None,
        }
        return _tolerance.run_study(self._model, request, Run(threads, budget, progress), executor, tasks)

    def to_yaml(self) -> str:
        """The circuit as a file's text, with its values as they are now set."""
        text: str = call("yaml", circuit=self._model.handle)["text"]
        return text

    def to_svg(self) -> str:
        """The schematic, as the text of an SVG file. A circuit that is too large to draw raises `NoAnswerError`."""
        text: str = call("svg", circuit=self._model.handle)["text"]
        return text

    def to_scqubits(self) -> ScqubitsExport:
        """The text for `scqubits.Circuit.from_yaml_string`, and the fluxes to set on it, by scqubits' names."""
        return study("scqubits", Run(), lambda reply: ScqubitsExport(
            reply["text"], {name.replace("Phi", "Φ"): float(flux) for name, flux in reply["fluxes"]}),
            circuit=self._model.handle)

    def to_qutip(self, dimension: int, *, order: int = 4) -> Any:
        """The port's ladder Hamiltonian f a†a + Σ g_n (a + a†)^n up to `order`, as a `qutip.Qobj`.

        It is H/h in GHz, on `dimension` Fock states: multiply by 2π to evolve it in ns.
        """
        return _qutip.hamiltonian(self.analyze, _values.whole("dimension", dimension), _values.whole("order", order))

    def to_qutip_system(
        self, levels: int, *, tolerance: float | None = None,
        threads: int | None = None, budget: float | None = None, progress: Progress = None,
    ) -> _qutip_system.QutipSystem:
        """The whole device on its lowest `levels`: Hamiltonian, collapse operators, phases, charges and labels.

        Unlike `to_qutip`'s, this Hamiltonian has its 2π: it is in rad/ns, so `qutip.mesolve` takes times in ns.
        With drives, the result's `driven` is the Hamiltonian in time.
        """
        count = _values.whole("levels", levels)
        return _qutip_system.system(lambda drive: self.spectrum(
            count, tolerance=tolerance, operators=True, drive=drive, threads=threads, budget=budget, progress=progress),
            count, is_driven=bool(self.drives))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, tuple(self._model.portable())

    def __repr__(self) -> str:
        units = self.units
        values = (f"{name} = {value:.7g} {units[name]}".rstrip() for name, value in self.parameters.items())
        return f"<Circuit{f' {self.name!r}' if self.name else ''}: {', '.join(values) or 'no parameters'}>"

    def _repr_html_(self) -> str:
        about = self._model.describe()
        title = (self.name or "Circuit") + (f", port [{', '.join(self.port)}]" if self.port else "")
        drives = [(name, drive.feed or drive.parameter, ", ".join(map(": ".join, drive.values.items())))
                  for name, drive in self.drives.items()]
        return (as_picture(self.to_svg)
                + as_html(title, cells(["parameter", "value", "unit"], zip(*about["parameters"])))
                + as_html("", cells(["element", "type", "between", "values"], zip(*about["elements"])))
                + (as_html("", cells(["drive", "on", "values"], zip(*drives))) if drives else "")
                + as_paragraphs(f"warning: {warning}" for warning in self.warnings))

    def _changed(self, op: str, values: object) -> Circuit:
        handle = call(op, circuit=self._model.handle, values=values)["circuit"]
        recipe = self._model.recipe
        return Circuit(recipe and recipe.then(op, values), handle)

    def _given(self, values: Mapping[str, Any] | None, keywords: dict[str, Any], **options: object) -> dict[str, Any]:
        """The parameters of a call. An option that has a parameter's name is refused, unless the dict settles it."""
        given = _values.merged(values, keywords)
        for name, option in options.items():
            if option is not None and name not in given and name in self.parameters:
                raise InputError(
                    f"{name} is both an option and a parameter of this circuit; give the parameter in a dict, "
                    f"as {{{name!r}: ...}}, and the keyword is then the option")
        return given


def _restore(*recipe: Any) -> Circuit:
    return Circuit(Recipe(*recipe))


def recipe_of(text: str | None) -> Recipe | None:
    """The recipe of a circuit that the core wrote out, if it could."""
    return None if text is None else Recipe(text, _errors.NO_FILE)


def solved(handle: Handle, start: Recipe | None, parameters: Mapping[str, float]) -> Circuit:
    """The circuit that a design or fit arrived at."""
    return Circuit(start and start.then("set", _values.pairs(parameters)), handle)
