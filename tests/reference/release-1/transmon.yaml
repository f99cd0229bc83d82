# A junction shunted by a capacitor. Try: fluxoid spectrum transmon.yaml
name: Transmon
parameters:
  EJ: 20 GHz
  EC: 0.2 GHz
  ng: 0  # offset charge, in Cooper pairs
port: [top, gnd]
elements:
  J: {type: junction, nodes: [top, gnd], EJ: EJ}
  C: {type: capacitor, nodes: [top, gnd], EC: EC}
offset_charges: {top: ng}
