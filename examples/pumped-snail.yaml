# An array of SNAILs in a half-wave line. The signal is reflected at one end, and the pump comes in weakly at the other.
# Try: fluxoid amplify pumped-snail.yaml --plot gain.png
name: Pumped SNAIL amplifier
parameters:
  N: 12
  LJ: 55 pH  # of each large junction
  alpha: 0.12
  Cc: 100 fF
  phi: 0.4 Phi0
  fp: 12.14 GHz
  power: -47.7 dBm
ground: gnd
cells:
  snail:
    port: [a, b]
    elements:
      Js: {type: junction, nodes: [a, b], LJ: LJ / alpha}
      Ja: {type: junction, nodes: [a, b], LJ: LJ, count: 3, flux: phi}
elements:
  S: {type: feed, nodes: [signal, gnd]}
  Cc: {type: capacitor, nodes: [signal, near], C: Cc}
  T1: {type: line, nodes: [near, left], Z0: 52 Ohm, delay: 19 ps}
  array: {type: snail, nodes: [left, right], count: N}
  T2: {type: line, nodes: [right, far], Z0: 52 Ohm, delay: 19 ps}
  Cp: {type: capacitor, nodes: [far, pump], C: 5 fF}
  P: {type: feed, nodes: [pump, gnd]}
drives:
  pump: {frequency: fp, feed: P, power: power}
