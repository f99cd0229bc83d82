import base64
import re
from xml.etree import ElementTree

import pytest

import fluxoid


def test_a_notebook_shows_the_schematic_above_the_tables(snail):
    svg = snail.replace(phi=0.25).to_svg()
    assert {part.get("data-element") for part in ElementTree.fromstring(svg).iter()} == {None, "Js", "Ja", "Cs"}
    assert "φ = 0.25 Φ₀" in svg
    shown = re.match(r'<img [^>]*base64,([^"]+)">.*<table', snail._repr_html_(), re.DOTALL)
    assert base64.b64decode(shown[1]).decode() == snail.to_svg()


def test_a_circuit_that_is_too_large_to_draw_still_shows_its_tables():
    builder = fluxoid.Builder("bank")
    for index in range(1, 1002):
        builder = builder.add(f"L{index}", "inductor", "a", "gnd", L=f"{index} nH")
    circuit = builder.build()
    with pytest.raises(fluxoid.NoAnswerError, match="too large to draw"):
        circuit.to_svg()
    assert re.match(r"<p>.*too large to draw.*<table", circuit._repr_html_(), re.DOTALL)
