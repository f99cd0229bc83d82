circuit: snail-amplifier.yaml
data: measured.csv
inputs:
  phi: phi
observed:
  f: {column: f, unit: GHz}
vary:
  LJ: [20 pH, 80 pH]
  alpha: [0.03, 0.3]
