# yaml-language-server: $schema=../docs/schemas/suite.json
version: 1
title: DSR, with and without request aggregation
claims:
  - name: DSR has no proof, since it keeps no sequence numbers
    engine: prove
    protocol: dsr
    expect: undecided

  - name: Routes are simple paths over links that existed, as a link comes or goes
    engine: check
    protocol: dsr
    property: source-routes
    links: S-A,A-D,S-D
    flow: S:D
    changes: 1
    packets: 1
    expect: holds

  - &salvaging
    name: Salvaging can send a packet back to a node that it has passed
    engine: check
    protocol: dsr
    settings: {non-propagating: off}
    property: no-revisit
    links: S-A,A-D,S-D
    flow: S:D
    changes: 2
    packets: 2
    expect: violated

  - <<: *salvaging
    name: Without salvaging no packet comes back
    settings: {non-propagating: off, max-salvages: 0}
    expect: holds

  - <<: *salvaging
    name: Each route is still a simple path when packets are salvaged
    property: source-routes
    expect: holds

  - name: Routes stay simple and real under movement, loss and salvaging
    engine: fuzz
    protocol: dsr
    property: source-routes
    runs: 300
    expect: passed

  - name: A request after the last disturbance is answered
    engine: explore
    protocol: dsr
    property: recovery
    links: S-A,A-B,B-D,S-C,C-D
    requests: [S:D, A:D]
    changes: 1
    losses: 1
    iterations: 100
    expect: passed

  - name: Floods end
    engine: check
    protocol: dsr
    property: terminates
    links: S-A,A-D,S-B,B-D
    requests: [S:D]
    retries: 1
    expect: holds

  - name: A one-way link can starve a request, for want of a blacklist
    engine: check
    protocol: dsr
    property: discovery
    links: S-A,A-B,B-D,S>B
    requests: [S:D]
    expect: violated

  - &aggregation
    name: Aggregation answers both sources
    engine: check
    protocol: dsr-agg
    property: discovery
    links: D-S,S-X,X-T
    requests: [S:D, T:D]
    expect: holds

  - <<: *aggregation
    name: Aggregation starves a source unless held requests are released
    settings: {release-held: off, overhear: off}
    expect: violated

  - name: Aggregation answers every source in generated networks
    engine: fuzz
    protocol: dsr-agg
    property: discovery
    runs: 300
    expect: passed

  - name: DSR delivers among moving nodes
    engine: simulate
    protocol: dsr
    radio: ns2
    nodes: 30
    flows: 5
    duration: 60
    expect: passed
    figures: {pdr: ">= 0.9"}

  - name: A short cut leaves out only the nodes between the sender and the hearer
    engine: check
    protocol: dsr
    property: short-cuts
    links: S-A,A-B,B-D,A-D
    flow: S:D
    packets: 1
    expect: holds

  - &delivery
    name: Each packet is delivered once
    engine: check
    protocol: dsr
    property: delivery
    links: S-A,A-B,B-D
    flow: S:D
    packets: 2
    expect: holds

  - <<: *delivery
    name: A one-way link can strand a packet
    links: S-A,A-B,B-D,S>B
    packets: 1
    expect: violated
