# Two fixed transmons, joined directly and through a flux-tunable one. At the right flux their ZZ shift cancels.
# Try: fluxoid find tunable-coupler.yaml --where "zz(Q1, Q2) = 0" --over phi=0:0.3
name: Tunable coupler
parameters:
  phi: 0.2 Phi0  # through the coupler's SQUID
  EJc: 16 GHz  # each of its junctions
  Cqc: 4.5 fF  # from each qubit to the coupler
  Cqq: 0.22 fF  # between the qubits
ground: gnd
elements:
  Q1: {type: junction, nodes: [q1, gnd], EJ: 14.2 GHz, C: 82 fF, Q: 3e6}
  Q2: {type: junction, nodes: [q2, gnd], EJ: 13.5 GHz, C: 82 fF, Q: 3e6}
  Ja: {type: junction, nodes: [c, gnd], EJ: EJc}
  Jb: {type: junction, nodes: [c, gnd], EJ: EJc, flux: phi}
  Cc: {type: capacitor, nodes: [c, gnd], C: 90 fF, Q: 1e6}
  C1c: {type: capacitor, nodes: [q1, c], C: Cqc}
  C2c: {type: capacitor, nodes: [q2, c], C: Cqc}
  C12: {type: capacitor, nodes: [q1, q2], C: Cqq}
