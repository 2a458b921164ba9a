# yaml-language-server: $schema=../../docs/schemas/suite.json
version: 1
title: Debian 12's babeld 1.12.1, BIRD 2.0.12 and FRR 8.4.4
defaults: {engine: replay, expect: violated}
claims:
  - name: The fuzzer finds BIRD's loop after a restart, and shrinks it
    engine: fuzz
    daemon: bird
    reboots: 1
    figures: {nodes: "<= 4", events: "<= 3"}
  - {name: BIRD loops after a restart, trace: traces/bird-loop.json, figures: {same_bytes: 1}}
  - {name: BIRD's loop can last 35 s, trace: traces/bird-long-loop.json, figures: {same_bytes: 1, lasts_ms: 34999}}
  - {name: babeld loops after a restart, trace: traces/babeld-loop.json, figures: {same_bytes: 1}}
  - {name: FRR loops after a restart, trace: traces/frr-loop.json, figures: {same_bytes: 1}}
  - {name: FRR's loop can last 90 s, trace: traces/frr-long-loop.json, figures: {same_bytes: 1, lasts_ms: ">= 90000"}}
  - name: FRR cannot reach a restarted neighbour for minutes
    trace: traces/frr-black-hole.json
    figures: {same_bytes: 1, lasts_ms: ">= 300000"}
  - name: BIRD with a random router id recovers from that restart
    trace: traces/frr-black-hole.json
    daemon: own-bird.yaml
    expect: passed
  - {name: babeld uses an unfeasible route, trace: traces/babeld-unfeasible.json, figures: {same_bytes: 1}}
  - {name: FRR uses an unfeasible route, trace: traces/frr-unfeasible.json, figures: {same_bytes: 1}}
  - {name: BIRD keeps the rules in that run, trace: traces/babeld-unfeasible.json, daemon: bird, expect: passed}
  - name: The model's restart loop happens on babeld
    trace: traces/model-loop.json
    daemon: babeld
    figures: {reproduced: 1}
  - name: The model's restart loop happens on BIRD
    trace: traces/model-loop.json
    daemon: bird
    figures: {reproduced: 1}
    slow: true
  - {name: BIRD has no loop without restarts, engine: fuzz, daemon: bird, runs: 200, expect: passed, slow: true}
  - {name: babeld has no loop without restarts, engine: fuzz, daemon: babeld, expect: passed, slow: true}
  - {name: BIRD keeps the rules, engine: fuzz, daemon: bird, property: keeps-rules, reboots: 1, expect: passed, slow: true}
