# Two junctions in a loop with a little inductance. Try: fluxoid analyze dc-squid.yaml -q "pump(2, 1, phi)"
name: dc-SQUID
parameters:
  Ic: 1 uA
  asymmetry: 0.1
  L: 10 pH  # in each arm
  C: 3 pF
  phi: 0.25 Phi0
port: [top, gnd]
elements:
  # The flux is written half on each arm, which is how a flux drive is shared out.
  L1: {type: inductor, nodes: [top, a], L: L, flux: -phi / 2}
  J1: {type: junction, nodes: [a, gnd], Ic: (1 + asymmetry) * Ic}
  L2: {type: inductor, nodes: [top, b], L: L, flux: phi / 2}
  J2: {type: junction, nodes: [b, gnd], Ic: (1 - asymmetry) * Ic}
  C: {type: capacitor, nodes: [top, gnd], C: C}
