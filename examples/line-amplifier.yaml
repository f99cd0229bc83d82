# An array of SNAILs in the middle of a half-wave line, measured in reflection.
# Try: fluxoid scatter line-amplifier.yaml --frequency 5:7.5:501 --over phi=0:1:101 --plot amplifier.png
name: SNAIL amplifier in a line
parameters:
  N: 12
  LJ: 55 pH  # of each large junction
  alpha: 0.12
  Z0: 52 Ohm
  delay: 21 ps  # of each half of the line
  Cc: 60 fF
  phi: 0.33 Phi0
ground: gnd
cells:
  snail:
    port: [a, b]
    elements:
      Js: {type: junction, nodes: [a, b], LJ: LJ / alpha}
      Ja: {type: junction, nodes: [a, b], LJ: LJ, count: 3, flux: phi}
elements:
  P: {type: feed, nodes: [in, gnd], Z0: 50 Ohm}
  Cc: {type: capacitor, nodes: [in, near], C: Cc}
  T1: {type: line, nodes: [near, left], Z0: Z0, delay: delay}
  array: {type: snail, nodes: [left, right], count: N}
  T2: {type: line, nodes: [right, far], Z0: Z0, delay: delay}
  Cend: {type: capacitor, nodes: [far, gnd], C: 2 fF}  # the fringe of the open end
