# A ring of eight junctions with a large capacitor between each pair of opposite nodes: seven degrees of freedom,
# past the reach of the exact method. Try: fluxoid spectrum current-mirror.yaml --levels 4
name: Current mirror
parameters:
  EJ: 200 GHz
  ECJ: 1 GHz
  ECB: 0.1 GHz
  phi: 0.499 Phi0
elements:
  J1: {type: junction, nodes: [1, 2], EJ: EJ, EC: ECJ}
  J2: {type: junction, nodes: [2, 3], EJ: EJ, EC: ECJ}
  J3: {type: junction, nodes: [3, 4], EJ: EJ, EC: ECJ}
  J4: {type: junction, nodes: [4, 5], EJ: EJ, EC: ECJ}
  J5: {type: junction, nodes: [5, 6], EJ: EJ, EC: ECJ}
  J6: {type: junction, nodes: [6, 7], EJ: EJ, EC: ECJ}
  J7: {type: junction, nodes: [7, 8], EJ: EJ, EC: ECJ}
  J8: {type: junction, nodes: [8, 1], EJ: EJ, EC: ECJ, flux: phi}
  C1: {type: capacitor, nodes: [1, 5], EC: ECB}
  C2: {type: capacitor, nodes: [2, 6], EC: ECB}
  C3: {type: capacitor, nodes: [3, 7], EC: ECB}
  C4: {type: capacitor, nodes: [4, 8], EC: ECB}
