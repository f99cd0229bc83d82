# At alpha = 1/3 and half a flux quantum the quadratic term cancels, and the potential is quartic.
# Just short of that, as here, f is small and the Kerr is positive. Try: fluxoid spectrum quarton.yaml
name: Quarton
parameters:
  EJ: 120 GHz
  alpha: 0.32
  EC: 0.3 GHz
  phi: 0.5 Phi0
port: [top, gnd]
elements:
  Js: {type: junction, nodes: [top, gnd], EJ: alpha * EJ}
  Ja: {type: junction, nodes: [top, gnd], EJ: EJ, count: 3, flux: phi}
  C: {type: capacitor, nodes: [top, gnd], EC: EC}
