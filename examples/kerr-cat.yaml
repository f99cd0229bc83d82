# Two SNAILs with a large shunt. A drive at twice their frequency squeezes them into a cat.
# Try: fluxoid analyze kerr-cat.yaml -q f -q kerr -q "supercoefficient(0, 2, 1, 0.5 rad)"
name: Kerr-cat qubit
parameters:
  EJ: 260 GHz  # of each large junction
  alpha: 0.11
  phi: 0.33 Phi0
  C: 300 fF
port: [top, gnd]
cells:
  snail:
    port: [a, b]
    elements:
      Js: {type: junction, nodes: [a, b], EJ: alpha * EJ}
      Ja: {type: junction, nodes: [a, b], EJ: EJ, count: 3, flux: phi}
elements:
  array: {type: snail, nodes: [top, gnd], count: 2}
  C: {type: capacitor, nodes: [top, gnd], C: C}
