# yaml-language-server: $schema=../docs/schemas/suite.json
version: 1
title: AODV (RFC 3561), its known faults and its variants
defaults:
  protocol: aodv
  engine: check
claims:
  # Each known fault has three claims: a search finds it, the sound reading holds on that scenario, and its trace replays.
  - &k1
    name: "K1: a break that keeps the number loops"
    settings: {broken: keep}
    links: A-B,B-D,Z
    requests: [D:Z, B:D]
    changes: 1
    expect: violated
  - {<<: *k1, name: "K1: the sound reading holds", settings: {}, expect: holds}
  - {name: "K1: the trace replays", engine: replay, protocol: null, trace: traces/aodv-k1.json, expect: violated, figures: {events: 9}}

  - &k2
    name: "K2: an expiry that keeps the number loops"
    settings: {expiry: lapse}
    links: A-B,B-D
    requests: [A:D, B:D]
    expiries: 1
    expect: violated
  - {<<: *k2, name: "K2: the sound reading holds", settings: {}, expect: holds}
  - {name: "K2: the trace replays", engine: replay, protocol: null, trace: traces/aodv-k2.json, expect: violated, figures: {events: 10}}

  - &k3
    name: "K3: deleting an entry after its RERR was lost loops"
    settings: {hold-down: 15s}
    links: A-B,B-D
    requests: [A:D, B:D]
    changes: 1
    losses: 1
    expiries: 1
    expect: violated
  - {<<: *k3, name: "K3: the sound reading holds", settings: {}, expect: holds}
  - {name: "K3: the trace replays", engine: replay, protocol: null, trace: traces/aodv-k3.json, expect: violated, figures: {events: 13}}

  - &k4
    name: "K4: a reboot with no quiet time loops"
    links: A-B,B-D
    requests: [A:D, B:D]
    reboots: 1
    expect: violated
  - {<<: *k4, name: "K4: the sound reading holds", settings: {quiet-time: 15s}, expect: holds}
  - {name: "K4: the trace replays", engine: replay, protocol: null, trace: traces/aodv-k4.json, expect: violated, figures: {events: 10}}

  - &k5
    name: "K5: an entry that expires and is deleted too early loops"
    settings: {hold-down: 15s}
    links: A-B,B-D
    requests: [A:D, B:D]
    expiries: 2
    expect: violated
  - {<<: *k5, name: "K5: the sound reading holds", settings: {}, expect: holds}
  - {name: "K5: the trace replays", engine: replay, protocol: null, trace: traces/aodv-k5.json, expect: violated, figures: {events: 23}}
  - <<: *k5
    name: "K5: the RFC's timers allow it, if a reply can be held up"
    settings: {hold-down: 15s, request-retries: 0}
    expiries: 0
    timed: true
    max-delay: 22s
    horizon: 40s
    slow: true

  - {name: "K6: the scripted trace of a self-entry and a copied RERR replays", engine: replay, protocol: null, trace: traces/aodv-k6.json, expect: violated, figures: {events: 40}}
  - {name: "K6: the sound reading passes that scenario", engine: explore, scenario: traces/aodv-k6.json, iterations: 100, expect: passed}

  - &k7
    name: "K7: an overtaken RERR whose number is copied loops"
    settings: {error: copy}
    links: C-A,A-B,B-D
    requests: [D:C, D:C]
    flow: [A:D]
    expiries: 1
    packets: 1
    order: any
    expect: violated
  - {<<: *k7, name: "K7: the sound reading holds", settings: {}, expect: holds}
  - {name: "K7: the trace replays", engine: replay, protocol: null, trace: traces/aodv-k7.json, expect: violated, figures: {events: 13}}

  - &k8
    name: "K8: an unknown number that overwrites a known one loops"
    settings: {previous-hop: forget-number}
    links: A-B,B-D,Z
    requests: [D:Z, A:Z, B:D]
    expiries: 1
    expect: violated
  - {<<: *k8, name: "K8: the sound reading holds", settings: {}, expect: holds}
  - {name: "K8: the trace replays", engine: replay, protocol: null, trace: traces/aodv-k8.json, expect: violated, figures: {events: 13}}

  - &k9
    name: "K9: a reply that replaces any unconfirmed entry loops, in a static network"
    settings: {unconfirmed-yields: "on"}
    links: A-B,C-B,B-D,Z
    requests: [A:D, C:Z, C:D]
    expect: violated
  - {<<: *k9, name: "K9: the sound reading holds", settings: {}, expect: holds}
  - {name: "K9: the trace replays", engine: replay, protocol: null, trace: traces/aodv-k9.json, expect: violated, figures: {events: 15}}

  - &k10
    name: "K10: dropping a reply that changes nothing starves a request"
    settings: {forward-replies: if-updated}
    property: discovery
    links: A-B,B-D
    requests: [A:D, B:D]
    expect: violated
  - {<<: *k10, name: "K10: the sound reading holds", settings: {}, expect: holds}
  - {name: "K10: the trace replays", engine: replay, protocol: null, trace: traces/aodv-k10.json, expect: violated, figures: {events: 10}}

  - &k11
    name: "K11: a destination that ends the flood leaves a longer route"
    property: shortest-route
    links: S-D,D-A,A-C,C-B,B-S
    requests: [S:D]
    expect: violated
  - {<<: *k11, name: "K11: forwarding answered requests is not enough", settings: {forward-answered: "on"}}
  - {<<: *k11, name: "K11: the sound reading holds", settings: {forward-answered: "on", shorter-duplicates: "on"}, expect: holds}
  - {name: "K11: the trace replays", engine: replay, protocol: null, trace: traces/aodv-k11.json, expect: violated, figures: {events: 10}}

  - &k12
    name: "K12: a source that is no precursor is never told"
    settings: {errors: precursors}
    property: source-informed
    links: A-B,B-D,Z
    requests: [D:Z]
    flow: [A:D]
    packets: 2
    changes: 1
    expect: violated
  - {<<: *k12, name: "K12: the sound reading holds", settings: {}, expect: holds}
  - {<<: *k12, name: "K12: so does broadcasting every error", settings: {errors: everyone}, expect: holds}
  - {name: "K12: the trace replays", engine: replay, protocol: null, trace: traces/aodv-k12.json, expect: violated, figures: {events: 7}}

  - {name: aodv is loop-free, engine: prove, expect: proved}
  - {name: aodv-ers is loop-free, engine: prove, protocol: aodv-ers, expect: proved}
  - {name: aodv-ql is loop-free, engine: prove, protocol: aodv-ql, expect: proved}
  - {name: aodv-lr is loop-free, engine: prove, protocol: aodv-lr, expect: proved}
  - {name: aodv-ers-lr is loop-free, engine: prove, protocol: aodv-ers-lr, expect: proved}
  - {name: aodv-ql-lr is loop-free, engine: prove, protocol: aodv-ql-lr, expect: proved}
  - {name: aodv-lr-notify is loop-free, engine: prove, protocol: aodv-lr-notify, expect: proved}
  - {name: aodv-ext is loop-free, engine: prove, protocol: aodv-ext, expect: proved}
  - {name: aodv-agg is loop-free, engine: prove, protocol: aodv-agg, expect: proved}
  - {name: aodv-rfc is not, engine: prove, protocol: aodv-rfc, expect: violated}

  - name: No combination of the readings of K1, K2, K8 and K9 is proved but the sound one
    engine: readings
    vary: [broken, expiry, "previous-hop=unless-broken,forget-number", unconfirmed-yields]
    expect: violated
    figures: {combinations: 16, proved: 1, violated: 15}
  - name: Every combination of the readings is proved or has a loop
    engine: readings
    settings: {hellos: always}
    expect: violated
    figures: {combinations: 4480, proved: 64, undecided: 0}
    slow: true

  - &repair
    name: A local repair that asks for the same number loops
    protocol: aodv-lr
    settings: {repair-number: same}
    links: A-B,B-D
    flow: [A:D]
    packets: 1
    changes: 1
    expect: violated
  - {<<: *repair, name: One that asks for the next number does not, settings: {}, expect: holds}
  - {name: The repair's trace replays, engine: replay, protocol: null, trace: traces/aodv-repair-same-number.json, expect: violated, figures: {events: 10}}

  - &ext
    name: aodv-ext misses a route through a node with six neighbours
    protocol: aodv-ext
    property: discovery
    links: S-H,H-D,H-a,H-b,H-c,H-d,H-e
    requests: [S:D]
    hellos: 5
    expect: violated
  - {<<: *ext, name: Flooding finds the route through that node, protocol: aodv, settings: {hellos: always}, expect: holds, slow: true}
  - {name: aodv-ext's trace replays, engine: replay, protocol: null, trace: traces/aodv-ext-withheld.json, expect: violated, figures: {events: 12}}

  - &ql
    name: Query localization finds a detour beyond its locality once it has widened
    protocol: aodv-ql
    settings: {locality: 1}
    property: recovery
    links: S-D,S-a,a-b,b-D
    requests: [S:D, S:D]
    changes: 1
    retries: 1
    expect: holds
  - {<<: *ql, name: Flooding finds a detour at the first try, protocol: aodv, settings: {}, links: "S-D,S-a,a-b,b-c,c-D", retries: 0}
  - name: A localized request that has missed a detour is not yet starved
    engine: replay
    protocol: null
    trace: traces/aodv-ql-strayed.json
    expect: passed

  - &told
    name: A break is reported to every precursor
    property: precursors-told
    links: A-B,B-C,C-D
    requests: [A:D]
    changes: 1
    expect: holds
  - {<<: *told, name: aodv-ns3 adds a precursor to a broken route and never tells it, protocol: aodv-ns3, retries: 2, expect: violated}

  - &delivery
    name: Each packet of two sources is delivered once
    property: delivery
    links: A-B,B-C,C-D
    flow: [A:D, B:D]
    packets: 2
    expect: holds
  - {<<: *delivery, name: Dropping a reply that changes nothing strands a packet, settings: {forward-replies: if-updated}, expect: violated}

  - {name: aodv answers every request in generated networks, engine: fuzz, property: discovery, runs: 300, expect: passed}
  - {name: aodv-agg can leave an aggregated request unanswered, engine: fuzz, protocol: aodv-agg, property: discovery, expect: violated}

  # Section 4 of the ADARA paper: A and B ask one hop's time after S.
  - &example
    name: The ADARA paper's example costs aodv 39 requests and replies
    engine: simulate
    settings: {jitter: 0}
    links: S-m,B-m,m-n,m-o,n-o,A-r,r-o,o-q,q-D,n-p,p-q
    flows: scenarios/three-sources.csv
    expect: passed
    figures: {control_packets: 39, pdr: 1}
  - {<<: *example, name: It costs aodv-agg 21, protocol: aodv-agg, figures: {control_packets: 21, pdr: 1}}
  - {<<: *example, name: It costs adara 15, protocol: adara, settings: {jitter: 0, hello-interval: 1e5}, figures: {control_packets: 15, pdr: 1}}
