# yaml-language-server: $schema=../docs/schemas/suite.json
version: 1
title: Rules alone, under the periodic protocol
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
