circuit: ../../tests/reference/circuits/ats.yaml
vary:
  EJ: [20 GHz, 120 GHz]
  L.EL: [20 GHz, 90 GHz]
  sigma: [0 Phi0, 0.5 Phi0]
  delta: [0 Phi0, 0.5 Phi0]
require:
  - f = 6 GHz
  - kerr = 0
maximize: abs(g3)
# Enough that the search outweighs the start of the process.
starts: 200
