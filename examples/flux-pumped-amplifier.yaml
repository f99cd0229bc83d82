# A SQUID resonator whose flux is pumped at twice its frequency, measured in reflection.
# Try: fluxoid amplify flux-pumped-amplifier.yaml --plot gain.png
name: Flux-pumped amplifier
parameters:
  Ic: 2 uA  # of each junction
  C: 2.2 pF
  Cc: 200 fF
  phi: 0.3 Phi0
  fp: 13.06 GHz
  depth: 0.021 Phi0  # the pump's amplitude
ground: gnd
elements:
  P: {type: feed, nodes: [in, gnd]}
  Cc: {type: capacitor, nodes: [in, top], C: Cc}
  C: {type: capacitor, nodes: [top, gnd], C: C}
  L: {type: inductor, nodes: [top, mid], L: 110 pH}
  J1: {type: junction, nodes: [mid, gnd], Ic: Ic, flux: -phi / 2}
  J2: {type: junction, nodes: [mid, gnd], Ic: Ic, flux: phi / 2}
drives:
  pump: {frequency: fp, parameter: phi, amplitude: depth}
