# A transmon whose gate charge is driven above its frequency, as a readout tone does.
# Try: fluxoid floquet driven-transmon.yaml --frequency 6:11:101 --amplitude 0:1:41 --plot map.png
name: Driven transmon
parameters:
  EJ: 16 GHz
  EC: 0.22 GHz
  ng: 0.2
  fd: 7.5 GHz
  depth: 0.4  # the drive's amplitude, in Cooper pairs
ground: gnd
elements:
  J: {type: junction, nodes: [q, gnd], EJ: EJ, EC: EC}
offset_charges: {q: ng}
drives:
  gate: {frequency: fd, parameter: ng, amplitude: depth}
