# Two cavities joined by a SQUID, whose flux is pumped at the difference of their frequencies.
# Try: fluxoid analyze beam-splitter.yaml -q "resonance(La, Lb, 1)" -q "rate(La, Lb, 1)"
name: Beam splitter
parameters:
  phi: 0.3 Phi0
  fp: 0.5 GHz
  depth: 0.02 Phi0  # the pump's amplitude
ground: gnd
elements:
  La: {type: inductor, nodes: [a, gnd], L: 2.8 nH}
  Ca: {type: capacitor, nodes: [a, gnd], C: 350 fF}
  Lb: {type: inductor, nodes: [b, gnd], L: 2.3 nH}
  Cb: {type: capacitor, nodes: [b, gnd], C: 350 fF}
  J1: {type: junction, nodes: [c, gnd], EJ: 40 GHz, flux: -phi / 2}
  J2: {type: junction, nodes: [c, gnd], EJ: 40 GHz, flux: phi / 2}
  Cc: {type: capacitor, nodes: [c, gnd], C: 108 fF}
  Cac: {type: capacitor, nodes: [a, c], C: 12 fF}
  Cbc: {type: capacitor, nodes: [b, c], C: 12 fF}
drives:
  pump: {frequency: fp, parameter: phi, amplitude: depth}
