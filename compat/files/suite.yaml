version: 1
title: Every engine, and a trace from each
claims:
  - {name: A scenario file, engine: check, protocol: adara, scenario: line.yaml, expect: violated, figures: {events: 9}}
  - name: A setting
    engine: check
    protocol: adara
    scenario: line.yaml
    settings: {expiry: invalidate}
    expect: holds
  - {name: Explore, engine: explore, protocol: adara-repaired, scenario: line.yaml, iterations: 20, expect: passed}
  - {name: Fuzz, engine: fuzz, protocol: aodv, runs: 10, expect: passed}
  - {name: Prove, engine: prove, protocol: dsdv, expect: proved}
  - name: Simulate
    engine: simulate
    protocol: aodv
    links: A-B,B-D
    flow: [A:D]
    duration: 30
    expect: passed
    figures: {pdr: ">= 0.9"}
  - name: "The trace of check"
    engine: replay
    protocol: "adara"
    settings: []
    trace: traces/the-trace-of-check.json
    expect: violated
  - name: "The trace of cycle"
    engine: replay
    protocol: "adara"
    settings: []
    trace: traces/the-trace-of-cycle.json
    expect: violated
  - name: "The trace of explore"
    engine: replay
    protocol: "adara"
    settings: []
    trace: traces/the-trace-of-explore.json
    expect: violated
  - name: "The trace of fuzz"
    engine: replay
    protocol: "adara"
    settings: []
    trace: traces/the-trace-of-fuzz.json
    expect: violated
  - name: "The trace of prove"
    engine: replay
    protocol: "adara"
    settings: []
    trace: traces/the-trace-of-prove.json
    expect: violated
