# A ring of four junctions, shunted by inductors to its centre. Its three modes mix at third order.
# Try: fluxoid analyze ring-modulator.yaml -q "mode(1)" -q "mode(2)" -q "mode(3)" -q "coupling(1, 2, 3)"
name: Josephson ring modulator
parameters:
  EJ: 100 GHz
  EL: 420 GHz
  phi: 0.2 Phi0  # through each quarter of the ring
port: [n, s]
elements:
  J1: {type: junction, nodes: [n, e], EJ: EJ, flux: phi}
  J2: {type: junction, nodes: [e, s], EJ: EJ, flux: phi}
  J3: {type: junction, nodes: [s, w], EJ: EJ, flux: phi}
  J4: {type: junction, nodes: [w, n], EJ: EJ, flux: phi}
  L1: {type: inductor, nodes: [n, o], EL: EL}
  L2: {type: inductor, nodes: [e, o], EL: EL}
  L3: {type: inductor, nodes: [s, o], EL: EL}
  L4: {type: inductor, nodes: [w, o], EL: EL}
  Cn: {type: capacitor, nodes: [n, gnd], C: 2 pF}
  Cs: {type: capacitor, nodes: [s, gnd], C: 2 pF}
  Ce: {type: capacitor, nodes: [e, gnd], C: 0.9 pF}
  Cw: {type: capacitor, nodes: [w, gnd], C: 0.9 pF}
