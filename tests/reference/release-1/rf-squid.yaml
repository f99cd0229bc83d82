# One junction in an inductive loop. With beta_tot above 1 it is hysteretic around half a flux quantum.
# Try: fluxoid sweep rf-squid.yaml --over phi=0:1:201 -q energy --state all --plot branches.png
name: rf-SQUID
parameters:
  Ic: 1.5 uA
  L: 400 pH
  C: 1 pF
  phi: 0.48 Phi0
port: [top, gnd]
elements:
  J: {type: junction, nodes: [top, gnd], Ic: Ic}
  L: {type: inductor, nodes: [top, gnd], L: L, flux: phi}
  C: {type: capacitor, nodes: [top, gnd], C: C}
