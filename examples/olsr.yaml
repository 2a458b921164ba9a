# yaml-language-server: $schema=../docs/schemas/suite.json
version: 1
title: OLSR (RFC 3626)
defaults:
  protocol: olsr
claims:
  - name: One broken link in a ring of four makes a transient loop
    engine: check
    links: A-B,B-C,C-D,D-A
    start: converged
    changes: 1
    hellos: 2
    no-reduce: true
    expect: violated
    figures: {events: 9}

  - name: The kept trace still shows that loop
    engine: replay
    trace: traces/olsr-transient-loop.json
    expect: violated
    figures: {events: 9}

  - name: A node that leaves a triangle makes a loop with no message sent
    engine: explore
    links: A-B,A-D,B-D
    start: converged
    changes: 2
    expect: violated
    figures: {events: 4}

  - name: Generated networks loop under real timers too
    engine: fuzz
    runs: 200
    expect: violated

  - name: There is no proof, and the search that follows finds a loop
    engine: prove
    expect: violated

  - name: MPRs cover every known two-hop neighbour while links form
    engine: check
    property: mpr-cover
    links: A-B,B-C
    hellos: 6
    losses: 1
    expect: holds

  - name: They do so with every willingness, and after pruning
    engine: fuzz
    property: mpr-cover
    settings: {willingness-step: 3, prune-mprs: on}
    runs: 20
    expect: passed

  - name: After any change to a ring, MPRs come to cover the true two-hop neighbours
    engine: check
    property: converged-mprs
    links: A-B,B-C,C-D,D-E,E-A
    start: converged
    changes: 1
    expect: holds

  - name: After any change to a ring, routes become shortest, and so loop-free
    engine: check
    property: shortest-routes
    links: A-B,B-C,C-D,D-A
    start: converged
    changes: 1
    hellos: 1
    expect: holds

  - name: They do so beside a one-way link, after losses, early time-outs and a reboot
    engine: explore
    property: shortest-routes
    links: A-B,B-C,C-D,D-E,E-A,A>C
    start: converged
    changes: 2
    losses: 2
    hellos: 10
    timeouts: 2
    reboots: 1
    order: any
    iterations: 30
    expect: passed

  - name: They do so in generated networks whose numbers wrap around
    engine: fuzz
    property: shortest-routes
    settings: {first-number: 65533, willingness-step: 4, willingness: 0, tc-redundancy: neighbours}
    reboots: 1
    runs: 30
    expect: passed

  - name: A newer TC replaces the links of an older one
    engine: check
    property: latest-tc
    links: A-B,B-C
    start: converged
    changes: 1
    hellos: 1
    expect: holds

  - name: Every flood ends
    engine: check
    property: terminates
    links: A-B,B-C,C-D,D-E,E-A
    start: converged
    hellos: 1
    changes: 1
    expect: holds

  - name: A converged chain delivers over five hops of 802.11
    engine: simulate
    radio: ns3
    links: 0-1,1-2,2-3,3-4,4-5
    flows: scenarios/chain-flows.csv
    duration: 60
    expect: passed
    figures: {pdr: ">= 0.95"}

  - name: Among moving nodes, loops come and go
    engine: simulate
    radio: ns3
    nodes: 30
    duration: 60
    expect: violated

  - name: A hello that lists a link as lost ends its symmetry
    engine: check
    property: link-sensing
    links: A-B
    start: converged
    changes: 2
    hellos: 2
    expect: holds
