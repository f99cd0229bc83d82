circuit: snail-amplifier.yaml
vary:
  LJ: [20 pH, 80 pH]
  alpha: [0.03, 0.32]
  Ls: [0.1 nH, 3 nH]
  phi: [0 Phi0, 0.5 Phi0]
require:
  - f = 7.5 GHz
  - kerr = 0
  - minima = 1
  - abs(d(f, phi)) <= 12 GHz / Phi0
maximize: abs(g3)
