# yaml-language-server: $schema=../docs/schemas/suite.json
version: 1
title: Route rules, alone under the periodic protocol and in the whole of Babel
defaults:
  protocol: babel-rules
claims:
  - name: Babel's strict feasibility is loop-free, whatever the costs
    engine: prove
    expect: proved

  - name: It is with every feasible neighbour as a next hop
    engine: prove
    settings: {multipath: on}
    expect: proved

  - name: The running code agrees
    engine: check
    settings: {multipath: on}
    links: A-B,A-D,B-D
    hellos: 3
    changes: 2
    expect: holds

  - name: Accepting an equal distance makes a loop
    engine: check
    settings: {feasibility: or-equal}
    links: A-B,A-D,B-D
    hellos: 3
    changes: 2
    expect: violated

  - name: A proof of it fails, and finds such a loop
    engine: prove
    settings: {feasibility: or-equal}
    expect: violated

  - name: So does a proof with no feasibility test
    engine: prove
    settings: {feasibility: none}
    expect: violated

  - name: With no feasibility test a line of three loops
    engine: check
    settings: {feasibility: none}
    links: A-B,B-D
    hellos: 3
    changes: 1
    expect: violated

  - name: A node that restarts and forgets its summaries makes a loop
    engine: check
    links: A-B,B-D
    hellos: 3
    reboots: 1
    expect: violated

  - name: It may forget them if it then waits for longer than a lifetime and a delay
    engine: prove
    settings: {lifetime: 56s, quiet-time: 57s}
    expect: proved

  - name: Collecting a summary after 5 s makes a loop under real timers
    engine: prove
    settings: {interval: 16s, lifetime: 56s, collection: 5s}
    expect: violated

  - name: Collecting it after 180 s makes none
    engine: prove
    settings: {interval: 16s, lifetime: 56s, collection: 180s}
    expect: proved

  - name: AOMDV's advertised hop count is loop-free
    engine: prove
    protocol: aomdv-rules
    expect: proved

  - name: AOMDV's running code agrees
    engine: check
    protocol: aomdv-rules
    links: A-B,A-D,B-D
    hellos: 3
    changes: 2
    expect: holds

  - name: ADARA is loop-free with every closer neighbour of the same number as a next hop
    engine: prove
    protocol: adara-multipath-rules
    expect: proved

  - name: Multipath ADARA's running code agrees
    engine: check
    protocol: adara-multipath-rules
    links: A-B,A-D,B-D
    hellos: 3
    changes: 2
    expect: holds

  - name: Split horizon keeps a line of three from looping
    engine: check
    protocol: distance-vector
    links: A-B,B-D
    hellos: 3
    changes: 1
    expect: holds

  - name: It does not keep a triangle from looping
    engine: check
    protocol: distance-vector
    links: A-B,B-C,A-C,C-D
    start: converged
    hellos: 3
    changes: 1
    expect: violated

  - name: A distance vector with no numbers has no proof
    engine: prove
    protocol: distance-vector
    expect: violated

  # The whole protocol of RFC 8966, on the same rules.
  - name: Babel is loop-free while no node restarts, with its source entries collected after 180 s
    engine: prove
    protocol: babel
    expect: proved

  - name: Babel is with all feasible next hops, and with restarts if a node then waits for 57 s
    engine: prove
    protocol: babel
    settings: {multipath: on, quiet-time: 57s}
    expect: proved

  - name: Babel's running code agrees, for each assignment of two costs
    engine: check
    protocol: babel
    settings: {multipath: on}
    links: A-B,A-D,B-D
    costs: [1, 2]
    start: converged
    changes: 1
    expect: holds

  - name: Babel with equal distances accepted holds under one set of unequal costs
    engine: check
    protocol: babel
    settings: {feasibility: or-equal, multipath: on}
    links: A-B,A-D,B-D
    cost: {A-D: 1, A-B: 2, B-D: 4}
    start: converged
    changes: 1
    expect: holds

  - name: That search finds a loop once it varies the costs
    engine: check
    protocol: babel
    settings: {feasibility: or-equal, multipath: on}
    links: A-B,A-D,B-D
    costs: [1, 2, 4]
    start: converged
    changes: 1
    expect: violated

  - name: Babel with equal distances accepted loops under equal costs
    engine: check
    protocol: babel
    settings: {feasibility: or-equal}
    links: A-B,A-D,B-D
    start: converged
    changes: 2
    expect: violated
    figures: {events: 4}

  - name: Babel with no feasibility test loops when a link breaks
    engine: check
    protocol: babel
    settings: {feasibility: none}
    links: A-B,A-C
    start: converged
    changes: 1
    expect: violated
    figures: {events: 2}

  - name: Babel loops after a restart
    engine: check
    protocol: babel
    links: A-B,A-C
    start: converged
    reboots: 1
    hellos: 3
    expect: violated
    figures: {events: 7}

  - name: Babel does so under the RFC's timers
    engine: check
    protocol: babel
    timed: true
    links: A-B,A-C
    reboots: 1
    horizon: 1s
    expect: violated

  - name: Babel loops under real timers if source entries are collected after 5 s
    engine: check
    protocol: babel
    settings: {collection: 5s, copies: 1, link-sensing: two-of-three}
    timed: true
    links: A-B,A-C
    changes: 1
    horizon: 15s
    expect: violated

  - name: Babel with no seqno requests starves a node when a link breaks
    engine: check
    protocol: babel
    settings: {seqno-requests: off}
    property: converged-routes
    links: A-B,A-D,B-D
    start: converged
    changes: 1
    expect: violated

  - name: Babel with them does not
    engine: check
    protocol: babel
    property: converged-routes
    links: A-B,A-D,B-D
    start: converged
    changes: 1
    expect: holds
