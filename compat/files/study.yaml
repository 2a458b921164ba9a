version: 1
title: A small study
protocols:
  - aodv
  - {name: repaired, protocol: adara-repaired, settings: {link-feedback: "on"}}
seeds: 2
with: {radio: ns3, area: 600x300, flows: 2, duration: 30}
metrics:
  - pdr
  - {name: control, label: Control packets a second, sum: control_packets, per: duration}
sweeps:
  - {name: size, vary: nodes, points: [10]}
claims:
  - {says: AODV delivers, metric: pdr, of: aodv, above: 0.1}
