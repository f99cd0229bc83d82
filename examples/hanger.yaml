# A quarter-wave resonator that a SQUID tunes, hanging on a through line.
# Try: fluxoid scatter hanger.yaml --frequency 5.5:6.3:801 --over phi=-0.45:0.45:181 --plot hanger.png
name: Tunable hanger resonator
parameters:
  Ic: 1.5 uA  # of each junction, on average
  asymmetry: 0.08
  Cc: 12 fF
  Qcap: 100  # of the coupling capacitor, which stands for all the inner loss
  delay: 37 ps
  phi: 0.25 Phi0
ground: gnd
elements:
  P1: {type: feed, nodes: [through, gnd]}
  P2: {type: feed, nodes: [through, gnd]}
  Cc: {type: capacitor, nodes: [through, open], C: Cc, Q: Qcap}
  T: {type: line, nodes: [open, end], Z0: 50 Ohm, delay: delay}
  J1: {type: junction, nodes: [end, gnd], Ic: Ic * (1 + asymmetry), C: 30 fF}
  J2: {type: junction, nodes: [end, gnd], Ic: Ic * (1 - asymmetry), C: 30 fF, flux: phi}
