# yaml-language-server: $schema=../../docs/schemas/study.json
version: 1
title: The model of Babel beside babeld, on five moving scenarios
protocols: [babel, {daemon: babeld}]
seeds: 3
with: {duration: 300, flows: 5, rate: 1, min-speed: 1}
metrics: [pdr, control_bytes, control_packets]
sweeps:
  - name: speed
    vary: max-speed
    label: greatest speed (m/s)
    with: {nodes: 15, area: 700}
    points: [1, 2, 5, 10, 20]
