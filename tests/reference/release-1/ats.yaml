# Two junctions on either side of an inductor. At this bias a pump on sigma drives only odd powers of the phase.
# Try: fluxoid analyze ats.yaml -q f -q "pump_rate(3, 1, sigma)"
name: Asymmetrically threaded SQUID
parameters:
  EJ: 30 GHz
  asymmetry: 0.02
  EL: 70 GHz
  EC: 0.06 GHz
  sigma: 0.25 Phi0  # half the sum of the two loops' fluxes
  delta: 0.25 Phi0  # half their difference
port: [top, gnd]
elements:
  J1: {type: junction, nodes: [top, gnd], EJ: (1 + asymmetry) * EJ, flux: delta + sigma}
  L: {type: inductor, nodes: [top, gnd], EL: EL}
  J2: {type: junction, nodes: [top, gnd], EJ: (1 - asymmetry) * EJ, flux: delta - sigma}
  C: {type: capacitor, nodes: [top, gnd], EC: EC}
