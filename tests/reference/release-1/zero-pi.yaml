# Two junctions and two large inductors in a ring, with capacitors across it. Try: fluxoid spectrum zero-pi.yaml
name: 0-π qubit
parameters:
  EJ: 6 GHz
  ECJ: 1.7 GHz
  EL: 0.4 GHz
  EC: 0.2 GHz
  phi: 0.1 Phi0
port: [n1, n3]
elements:
  J1: {type: junction, nodes: [n1, n2], EJ: EJ, EC: ECJ}
  J2: {type: junction, nodes: [n3, n4], EJ: EJ, EC: ECJ}
  L1: {type: inductor, nodes: [n2, n3], EL: EL}
  L2: {type: inductor, nodes: [n4, n1], EL: EL, flux: phi}
  C1: {type: capacitor, nodes: [n1, n3], EC: EC}
  C2: {type: capacitor, nodes: [n2, n4], EC: EC}
