# A Josephson diode: a shifted second harmonic makes its critical current differ in the two directions, and gives it
# a cubic term at zero flux. Try: fluxoid curve diode.yaml --plot diode.png
name: Josephson diode
parameters:
  E1: 120 GHz
  E2: 18 GHz
  shift: 90 deg  # at 0 the law is even, and there is no diode effect
port: [top, gnd]
elements:
  D:
    type: nonlinear
    nodes: [top, gnd]
    energy: -E1 * cos(x) - E2 * cos(2 * x + shift)  # x is the element's phase
    periodic: true
  Cs: {type: capacitor, nodes: [top, gnd], C: 600 fF}
