# A junction shunted by a large inductance. Its wells are too shallow for the expansion.
# Try: fluxoid sweep fluxonium.yaml --over phi=0:1:101 -q "level(1)" -q "level(2)" --plot levels.png
name: Fluxonium
parameters:
  EJ: 5 GHz
  EC: 1 GHz
  EL: 0.6 GHz
  phi: 0.45 Phi0
port: [top, gnd]
elements:
  J: {type: junction, nodes: [top, gnd], EJ: EJ, EC: EC}
  L: {type: inductor, nodes: [top, gnd], EL: EL, flux: phi}
