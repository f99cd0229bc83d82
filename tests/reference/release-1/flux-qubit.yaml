# Three junctions in a loop, one of them smaller: a double well near half a flux quantum.
name: Flux qubit
parameters:
  EJ: 200 GHz
  EC: 5 GHz
  alpha: 0.75
  phi: 0.495 Phi0
port: [a, b]
elements:
  J1: {type: junction, nodes: [a, m], EJ: EJ, EC: EC}
  J2: {type: junction, nodes: [m, b], EJ: EJ, EC: EC}
  J3: {type: junction, nodes: [a, b], EJ: alpha * EJ, EC: EC / alpha, flux: phi}
