# yaml-language-server: $schema=../../docs/schemas/study.json
version: 1
title: The model of Babel beside babeld, on five moving scenarios
protocols:
  - babel
  - {daemon: babeld}
  - {name: babeld-no-hysteresis, daemon: babeld-no-hysteresis.yaml}
  - {name: babel-slow-updates, protocol: babel, settings: {urgent-timeout: 4s, copies: 1}}
seeds: 1
with: {duration: 300, flows: 5, rate: 1, min-speed: 1}
metrics: [pdr, control_bytes, control_packets]
sweeps:
  - name: speed
    vary: max-speed
    label: greatest speed (m/s)
    with: {nodes: 15, area: 700}
    points: [1, 2, 5, 10, 20]
