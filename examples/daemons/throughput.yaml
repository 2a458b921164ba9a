# yaml-language-server: $schema=../../docs/schemas/study.json
version: 1
title: Sixty runs of babeld, each of five moving nodes for five minutes
protocols: [{daemon: babeld}]
seeds: 60
with: {nodes: 5, area: 500, duration: 300, flows: 2, rate: 1}
metrics: [pdr, loops]
