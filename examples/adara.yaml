# yaml-language-server: $schema=../docs/schemas/suite.json
version: 1
title: ADARA, as published and as repaired
claims:
  - name: Published ADARA loops when a route expires
    engine: check
    protocol: adara
    links: A-B,B-D
    requests: [A:D, B:D]
    expiries: 1
    no-reduce: true
    expect: violated
    figures: {events: 9}

  - name: It loops without aggregation too, so aggregation is not the cause
    engine: check
    protocol: adara
    settings: {aggregate: "off"}
    links: A-B,B-D
    requests: [A:D, B:D]
    expiries: 1
    no-reduce: true
    expect: violated
    figures: {events: 10}

  - name: It loops when a late hello lowers a sequence number
    engine: check
    protocol: adara
    links: D-A,A-B,B-C,D-B,Z
    requests: [D:Z] # Z is out of reach on purpose: the request only spreads D's number
    hellos: 1
    no-reduce: true
    expect: violated
    figures: {events: 8}

  - name: It loops on an 802.11 radio, in the paper's own scenario
    engine: simulate
    protocol: adara
    radio: ns3
    flows: 25
    hotspot: 0.5
    rate: 15
    "on": 1
    "off": 1
    duration: 60
    expect: violated

  - name: It can leave an aggregated request unanswered
    engine: fuzz
    protocol: adara
    property: discovery
    expect: violated

  - name: A request and its retry can chase each other for ever
    engine: explore
    protocol: adara
    property: terminates
    links: S-x,x-y,D
    requests: [S:D]
    retries: 1
    expect: violated

  - name: Two changes make it loop-free, whatever is aggregated
    engine: prove
    protocol: adara
    settings: {expiry: invalidate, hello: monotone}
    expect: proved

  - name: Repaired ADARA is loop-free on every network
    engine: prove
    protocol: adara-repaired
    expect: proved

  - name: It leaves no requester waiting, on any static network
    engine: prove
    protocol: adara-repaired
    property: discovery
    expect: proved

  - name: It answers the request that the published one starves
    engine: check
    protocol: adara-repaired
    property: discovery
    links: D-S,S-x,x-y,y-A
    requests: [S:D, A:D]
    expect: holds

  - name: Its requests stop circulating
    engine: check
    protocol: adara-repaired
    property: terminates
    links: S-x,x-y,D
    requests: [S:D]
    retries: 1
    expect: holds

  - name: It answers three requesters on a grid
    engine: explore
    protocol: adara-repaired
    property: discovery
    links: A-B,B-C,P-Q,Q-R,X-Y,Y-D,A-P,B-Q,C-R,P-X,Q-Y,R-D
    requests: [A:D, C:D, X:D]
    iterations: 200
    expect: passed

  - name: It answers every request on random networks
    engine: fuzz
    protocol: adara-repaired
    property: discovery
    expect: passed

  - name: It forms no loop in the paper's own scenario
    engine: simulate
    protocol: adara-repaired
    radio: ns3
    flows: 25
    hotspot: 0.5
    rate: 15
    "on": 1
    "off": 1
    duration: 60
    expect: passed

  - &delivery
    name: It delivers each packet of two sources once
    engine: check
    protocol: adara-repaired
    property: delivery
    links: D-S,S-x,x-A
    flow: [S:D, A:D]
    packets: 2
    expect: holds

  - <<: *delivery
    name: Published ADARA strands one of those packets
    protocol: adara
    expect: violated

  - name: Even repaired, ADARA needs two-way links
    engine: check
    protocol: adara-repaired
    property: discovery
    links: A-C,C-B,B>A
    requests: [A:B]
    hellos: 1
    expect: violated
