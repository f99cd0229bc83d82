circuit: ../../tests/reference/circuits/junction-bridge.yaml
vary:
  J1.EJ: [20 GHz, 80 GHz]
  J3.EJ: [20 GHz, 80 GHz]
  phi1: [0 Phi0, 0.3 Phi0]
  phi2: [0 Phi0, 0.3 Phi0]
require:
  - f = 5.5 GHz
  - abs(kerr) <= 60 MHz
maximize: abs(g3)
# Enough that the search outweighs the start of the process.
starts: 200
