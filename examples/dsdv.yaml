# yaml-language-server: $schema=../docs/schemas/suite.json
version: 1
title: DSDV
defaults:
  protocol: dsdv
claims:
  - name: DSDV is loop-free at every instant, in every network
    engine: prove
    expect: proved

  - name: The code agrees, from a cold start
    engine: check
    links: A-B,B-D
    hellos: 2
    changes: 1
    expect: holds

  - name: It agrees when updates are lost or overtaken and routes expire early
    engine: explore
    links: A-B,B-C,C-D,D-E,E-A,B-E
    start: converged
    changes: 3
    losses: 3
    expiries: 2
    hellos: 4
    order: any
    iterations: 50
    expect: passed

  - name: It agrees in generated networks with link-layer feedback
    engine: fuzz
    settings: {link-feedback: on}
    runs: 20
    expect: passed

  - name: A node that forgets its table in a reboot makes a loop
    engine: check
    links: A-B,B-D
    hellos: 1
    reboots: 1
    no-reduce: true
    expect: violated
    figures: {events: 7}

  - name: Valid routes have even numbers, and broken ones odd
    engine: check
    property: number-parity
    links: A-B,B-D
    start: converged
    changes: 1
    hellos: 1
    expect: holds

  - name: After a change and a reboot, routes come to work again
    engine: check
    property: converged-routes
    links: A-B,B-D
    start: converged
    changes: 1
    reboots: 1
    expect: holds

  - name: They do so in generated networks
    engine: fuzz
    property: converged-routes
    reboots: 1
    runs: 20
    expect: passed

  - name: A one-way link gives a route that does not work
    engine: check
    property: converged-routes
    links: A-B,B-D,D>A
    start: converged
    expect: violated

  - name: Triggered updates come to an end
    engine: check
    property: terminates
    links: A-B,B-D
    start: converged
    changes: 1
    hellos: 1
    expect: holds

  - name: A converged chain delivers over five hops of 802.11
    engine: simulate
    radio: ns3
    links: 0-1,1-2,2-3,3-4,4-5
    flows: scenarios/chain-flows.csv
    duration: 60
    expect: passed
    figures: {pdr: ">= 0.95"}

  - name: Among moving nodes there is no loop, and every step keeps to the proved rules
    engine: simulate
    radio: ns3
    nodes: 20
    duration: 60
    audit: true
    expect: passed

  - name: A full dump carries every entry, valid or broken
    engine: check
    property: full-dump
    links: A-B,B-D
    start: converged
    changes: 1
    hellos: 1
    expect: holds
