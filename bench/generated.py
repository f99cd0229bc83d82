"""Prints a long circuit, with junctions that differ at random but alike on every run."""
import argparse
import random
from typing import Callable, Dict, Iterator, List

# Each junction's EJ is within this share of its nominal value.
SCATTER = 0.1


def snail_line(snails: int) -> str:
    """SNAILs in series, with each one's four junctions written out. Each has one minimum at any flux."""
    scatter = _scatter()
    elements = [f"C: {{type: capacitor, nodes: [n0, n{snails}], EC: 0.01 GHz}}"]
    for i in range(snails):
        elements += [
            _junction(f"s{i}", f"n{i}", f"n{i + 1}", 100 * next(scatter)),
            _junction(f"a{i}", f"n{i}", f"p{i}", 1000 * next(scatter), "flux: phi"),
            _junction(f"b{i}", f"p{i}", f"q{i}", 1000 * next(scatter)),
            _junction(f"c{i}", f"q{i}", f"n{i + 1}", 1000 * next(scatter)),
        ]
    return _text(["parameters: {phi: 0.35 Phi0}", f"port: [n0, n{snails}]"], elements)


def ladder(cells: int) -> str:
    """Junction rungs on a rail of inductors. A shunt stiffer than each junction makes the energy convex."""
    scatter = _scatter()
    elements = []
    for i in range(cells):
        elements += [
            _junction(f"J{i}", f"n{i}", "gnd", 50 * next(scatter), "flux: phi"),
            f"S{i}: {{type: inductor, nodes: [n{i}, gnd], EL: 100 GHz}}",
            f"L{i}: {{type: inductor, nodes: [n{i}, n{i + 1}], EL: 200 GHz}}",
        ]
    elements.append(f"S{cells}: {{type: inductor, nodes: [n{cells}, gnd], EL: 100 GHz}}")
    return _text(["parameters: {phi: 0.3 Phi0}"], elements)


def junction_line(nodes: int) -> str:
    """Junctions in series from ground, with a capacitor from each node to ground: a quarter-wave resonator."""
    scatter = _scatter()
    elements = []
    for i in range(nodes):
        previous = f"n{i - 1}" if i else "gnd"
        elements += [
            _junction(f"J{i}", previous, f"n{i}", 1000 * next(scatter), "C: 40 fF"),
            f"C{i}: {{type: capacitor, nodes: [n{i}, gnd], C: 0.1 fF}}",
        ]
    return _text([], elements)


def _scatter() -> Iterator[float]:
    draws = random.Random(0)
    while True:
        yield draws.uniform(1 - SCATTER, 1 + SCATTER)


def _junction(name: str, start: str, end: str, gigahertz: float, *more: str) -> str:
    values = ", ".join([f"EJ: {gigahertz:.6f} GHz", *more])
    return f"{name}: {{type: junction, nodes: [{start}, {end}], {values}}}"


def _text(head: List[str], elements: List[str]) -> str:
    return "\n".join([*head, "elements:", *(f"  {element}" for element in elements), ""])


SHAPES: Dict[str, Callable[[int], str]] = {"snail-line": snail_line, "ladder": ladder, "junction-line": junction_line}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shape", choices=SHAPES)
    parser.add_argument("size", type=int, help="how many SNAILs, cells or nodes")
    arguments = parser.parse_args()
    print(SHAPES[arguments.shape](arguments.size), end="")
