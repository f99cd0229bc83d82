# A short line of junctions, with a resonator in every three that matches the pump's phase. Real lines are far longer.
# Try: fluxoid amplify travelling-wave.yaml --no-compression --plot gain.png
name: Travelling-wave amplifier
parameters:
  N: 34  # groups of three junctions
  Ic: 0.6 uA
  Cj: 65 fF
  Cg: 240 fF  # to the ground, for each junction
  Cc: 70 fF
  Q: 300  # of the dielectric
  fp: 7.98 GHz
  power: -85.7 dBm
ground: gnd
cells:
  group:
    port: [a, d]
    elements:
      Ca: {type: capacitor, nodes: [a, gnd], C: Cg / 2, Q: Q}
      J1: {type: junction, nodes: [a, b], Ic: Ic, C: Cj}
      Cb: {type: capacitor, nodes: [b, gnd], C: Cg - Cc, Q: Q}
      Cc: {type: capacitor, nodes: [b, r], C: Cc}
      Cr: {type: capacitor, nodes: [r, gnd], C: 3 pF, Q: 5000}
      Lr: {type: inductor, nodes: [r, gnd], L: 125 pH}
      J2: {type: junction, nodes: [b, c], Ic: Ic, C: Cj}
      Cm: {type: capacitor, nodes: [c, gnd], C: Cg, Q: Q}
      J3: {type: junction, nodes: [c, d], Ic: Ic, C: Cj}
      Cd: {type: capacitor, nodes: [d, gnd], C: Cg / 2, Q: Q}
elements:
  P1: {type: feed, nodes: [in, gnd]}
  chain: {type: group, nodes: [in, out], count: N}
  P2: {type: feed, nodes: [out, gnd]}
drives:
  pump: {frequency: fp, feed: P1, power: power}
