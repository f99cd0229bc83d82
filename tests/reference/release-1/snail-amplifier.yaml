# A line of SNAILs behind a linear inductance. Try: fluxoid sweep snail-amplifier.yaml --over phi=0:0.5:201 --plot amplifier.png
name: SNAIL amplifier
parameters:
  N: 20
  LJ: 38 pH  # of each large junction
  alpha: 0.1
  Ls: 0.9 nH
  C: 180 fF
  phi: 0.35 Phi0
cells:
  snail:
    port: [a, b]
    elements:
      Js: {type: junction, nodes: [a, b], LJ: LJ / alpha}
      Ja: {type: junction, nodes: [a, b], LJ: LJ, count: 3, flux: phi}
port: [top, gnd]
elements:
  L: {type: inductor, nodes: [top, mid], L: Ls}
  array: {type: snail, nodes: [mid, gnd], count: N}
  C: {type: capacitor, nodes: [top, gnd], C: C}
