# A lossy fluxonium, coupled to a readout resonator. The resonator's Q stands for its feed line.
# Try: fluxoid coherence fluxonium-readout.yaml
name: Fluxonium with readout
parameters:
  EJ: 4.2 GHz
  EC: 0.95 GHz
  EL: 0.9 GHz
  phi: 0.5 Phi0
  Cg: 1.5 fF
ground: gnd
temperature: 20 mK
elements:
  J: {type: junction, nodes: [q, gnd], EJ: EJ, EC: EC, Q: 4e5, xqp: 1e-8}
  L: {type: inductor, nodes: [q, gnd], EL: EL, flux: phi, Q: 2e8}
  Lr: {type: inductor, nodes: [r, gnd], L: 1.4 nH}
  Cr: {type: capacitor, nodes: [r, gnd], C: 350 fF, Q: 8000}
  Cg: {type: capacitor, nodes: [q, r], C: Cg}
