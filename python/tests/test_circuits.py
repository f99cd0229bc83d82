"""Making, changing and copying circuits."""

import copy
import json
import math
import pickle

import numpy
import pytest
from pytest import approx

import fluxoid
from fluxoid import _sources, _values, devices

TRANSMON = """\
parameters: {EJ: 20 GHz}
port: [a, 0]
elements:
  J: {type: junction, nodes: [a, 0], EJ: EJ}
  C: {type: capacitor, nodes: [a, 0], EC: 0.2 GHz}
"""
PLASMA = math.sqrt(8 * 20 * 0.2)


def as_dict(energy="20 GHz"):
    return {"port": ("a", 0), "elements": {
        "J": {"type": "junction", "nodes": ["a", numpy.int64(0)], "EJ": energy, "count": numpy.int32(1)},
        "C": {"type": "capacitor", "nodes": ["a", 0], "EC": "0.2 GHz"}}}


def test_file_text_dict_and_builder_agree(tmp_path):
    (tmp_path / "µ.yaml").write_text(TRANSMON, encoding="utf-16")
    built = (fluxoid.Builder().parameters(EJ="20 GHz").port("a", 0)
             .add("J", "junction", "a", 0, EJ="EJ").add("C", "capacitor", "a", 0, EC="0.2 GHz").build())
    for circuit in fluxoid.load(tmp_path / "µ.yaml"), fluxoid.parse(TRANSMON), fluxoid.parse(as_dict()), built:
        assert circuit.evaluate("f") == approx(PLASMA, rel=1e-13)
        assert circuit.port == ("a", "0")


def test_builder_repeats_cells_and_places_charges():
    cell = fluxoid.Builder().parameters(EL="60 GHz").port(1, 2).add("L", "inductor", 1, 2, EL="EL")
    assert fluxoid.Builder().cell("coil", cell).add("x", "coil", 1, 2, count=4).port(1, 2).build().evaluate("u2") == 15
    box = fluxoid.Builder().add("J", "junction", 1, 0, EJ="0.1 GHz", EC="5 GHz").offset_charge(1, 0.5).build()
    assert box.evaluate("level(1)") == approx(0.1, rel=1e-3)


def test_ground_and_temperature_survive_pickling():
    leg = fluxoid.Builder().port(1, 2).add("A", "inductor", 1, 2, L="1 nH").add("B", "inductor", 2, 0, L="2 nH", Q=1e6)
    built = fluxoid.Builder().ground(0).temperature("40 mK").cell("leg", leg).add("x", "leg", 1, 2).port(1, 0).build()
    back = pickle.loads(pickle.dumps(built))
    assert back.evaluate("inductance") == approx(3e-9)
    assert "temperature: 40 mK" in back.to_yaml()


@pytest.mark.parametrize("device, values, units", [
    (devices.transmon, dict(EJ=15, EC=0.3, ng=0.2), "GHz GHz -"),
    (devices.fluxonium, dict(EJ=4, EC=1.1, EL=0.9, phi=0.1), "GHz GHz GHz Phi0"),
    (devices.flux_qubit, dict(EJ=150, EC=4, alpha=0.7, phi=0.1), "GHz GHz - Phi0"),
    (devices.quarton, dict(EJ=100, EC=0.2, alpha=0.3, phi=0.4), "GHz GHz - Phi0"),
    (devices.rf_squid, dict(Ic=1, L=100, C=2, phi=0.1), "uA pH pF Phi0"),
    (devices.dc_squid, dict(Ic=2, L=20, C=2, asymmetry=0.2, phi=0.1), "uA pH pF - Phi0"),
    (devices.snail, dict(Ic=1, alpha=0.2, C=2, phi=0.1), "uA - pF Phi0"),
    (devices.snail_amplifier, dict(N=5, LJ=40, alpha=0.2, Ls=1, C=200, phi=0.1), "- pH - nH fF Phi0"),
])
def test_devices_set_every_parameter_in_the_documented_unit(device, values, units):
    circuit = device(**values)
    assert circuit.parameters == values
    assert [circuit.units[name] or "-" for name in values] == units.split()


def test_every_example_loads():
    assert "snail" in fluxoid.examples()
    assert all(fluxoid.example(name).name for name in fluxoid.examples())
    assert "kerr" in fluxoid.quantities()


def test_circuits_are_immutable(snail):
    changed = snail.replace(Ic="900 nA", phi=0.1 + 0.2)
    assert (changed.parameters["Ic"], snail.parameters["Ic"]) == (0.9, 2)
    assert changed.parameters["phi"] == approx(0.3, rel=1e-15)
    with pytest.raises(TypeError):
        snail.parameters["Ic"] = 1
    with pytest.raises(AttributeError):
        snail.phi = 0.2


@pytest.mark.parametrize("duplicate", [lambda each: pickle.loads(pickle.dumps(each)), copy.deepcopy])
def test_copies_keep_a_value_on_one_junction_and_the_port(snail, duplicate):
    changed = snail.replace({"Ja[2].Ic": "1.5 uA"}, phi=0.3).with_port("gnd", "top")
    assert duplicate(changed).evaluate("g3") == changed.evaluate("g3")
    assert changed.evaluate("g3") != approx(-snail.evaluate("g3", phi=0.3))
    assert duplicate(changed).port == ("gnd", "top")


def test_a_pickle_needs_no_file(tmp_path):
    (tmp_path / "t.yaml").write_text(TRANSMON)
    saved = pickle.dumps(fluxoid.load(tmp_path / "t.yaml"))
    (tmp_path / "t.yaml").unlink()
    assert pickle.loads(saved).evaluate("f") == approx(PLASMA)


def test_yaml_reads_back(snail):
    assert fluxoid.parse(snail.replace(phi=0.2).to_yaml()).evaluate("g3") == approx(snail.evaluate("g3", phi=0.2))


@pytest.mark.parametrize("name", ["no", "010", "on", "true", "null", "~", "1e3", "0x10", "1_000", "12:30", "φ"])
def test_names_that_look_like_other_things_stay_as_written(name):
    built = fluxoid.Builder(name).add("L", "inductor", name, "10", L="1 nH").port(name, "10").build()
    parsed = fluxoid.parse({"name": name, "port": [name, 10],
                            "elements": {"L": {"type": "inductor", "nodes": [name, 10], "L": "1 nH"}}})
    for circuit in built, parsed, fluxoid.parse(parsed.to_yaml()), pickle.loads(pickle.dumps(built)):
        assert (circuit.name, circuit.port) == (name, (name, "10"))


@pytest.mark.parametrize("flag, written", [(True, "true"), (False, "false"), (numpy.True_, "true")])
def test_a_flag_is_sent_as_a_file_spells_it(flag, written):
    assert _values.element_pairs({"periodic": flag, "count": 1}) == (("periodic", written), ("count", "1"))
    assert json.dumps(_sources._plain({"periodic": flag})) == f'{{"periodic": {written}}}'


def test_an_error_names_its_file_and_line(tmp_path):
    path = tmp_path / "wrong.yaml"
    path.write_text(TRANSMON.replace("capacitor", "capaciter"))
    with pytest.raises(fluxoid.InputError, match="wrong.yaml:5: unknown type.*capacitor") as caught:
        fluxoid.load(path)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line) == (str(path), 5)


def test_an_error_in_a_dict_has_no_line():
    with pytest.raises(fluxoid.InputError, match="EJ") as caught:
        fluxoid.parse(as_dict("20 nH"))
    assert caught.value.line is None and "<code>" not in str(caught.value)


def test_a_capacitance_matrix_keeps_its_ground_when_pickled(tmp_path):
    path = tmp_path / "chip.txt"
    path.write_text("C Units:pF\nCapacitance Matrix\n\tpad\tplane\npad\t0.0805\t-0.07\nplane\t-0.07\t0.3\n")
    assert "the ground is infinity" in fluxoid.load(path).warnings[0]
    chip = pickle.loads(pickle.dumps(fluxoid.load(path, ground="plane").with_port("pad", "plane")))
    qubit = fluxoid.parse(chip.to_yaml() + "  J: {type: junction, nodes: [pad, plane], LJ: 10 nH}\n")
    assert qubit.evaluate("f") == approx(1e-9 / (2 * math.pi * math.sqrt(10e-9 * 80.5e-15)))
