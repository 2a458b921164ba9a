# yaml-language-server: $schema=../docs/schemas/suite.json
version: 1
title: Repaired ADARA with two requesters, on small networks
defaults: {engine: check, protocol: adara-repaired, requests: [A:D, B:D], expect: holds}
claims:
  # discovery: all 16 trees of four named nodes, and the five-node line.
  - {name: "discovery on A-B,A-x,A-D", property: discovery, links: "A-B,A-x,A-D"}
  - {name: "discovery on A-B,A-x,B-D", property: discovery, links: "A-B,A-x,B-D"}
  - {name: "discovery on A-B,A-x,x-D", property: discovery, links: "A-B,A-x,x-D"}
  - {name: "discovery on A-B,A-D,B-x", property: discovery, links: "A-B,A-D,B-x"}
  - {name: "discovery on A-B,A-D,x-D", property: discovery, links: "A-B,A-D,x-D"}
  - {name: "discovery on A-B,B-x,B-D", property: discovery, links: "A-B,B-x,B-D"}
  - {name: "discovery on A-B,B-x,x-D", property: discovery, links: "A-B,B-x,x-D"}
  - {name: "discovery on A-B,B-D,x-D", property: discovery, links: "A-B,B-D,x-D"}
  - {name: "discovery on A-x,A-D,B-x", property: discovery, links: "A-x,A-D,B-x"}
  - {name: "discovery on A-x,A-D,B-D", property: discovery, links: "A-x,A-D,B-D"}
  - {name: "discovery on A-x,B-x,B-D", property: discovery, links: "A-x,B-x,B-D"}
  - {name: "discovery on A-x,B-x,x-D", property: discovery, links: "A-x,B-x,x-D"}
  - {name: "discovery on A-x,B-D,x-D", property: discovery, links: "A-x,B-D,x-D"}
  - {name: "discovery on A-D,B-x,B-D", property: discovery, links: "A-D,B-x,B-D"}
  - {name: "discovery on A-D,B-x,x-D", property: discovery, links: "A-D,B-x,x-D"}
  - {name: "discovery on A-D,B-D,x-D", property: discovery, links: "A-D,B-D,x-D"}
  - {name: "discovery on D-B,B-x,x-y,y-A", property: discovery, links: "D-B,B-x,x-y,y-A"}

  # terminates: all 16 trees of four named nodes, and the five-node line.
  - {name: "terminates on A-B,A-x,A-D", property: terminates, links: "A-B,A-x,A-D"}
  - {name: "terminates on A-B,A-x,B-D", property: terminates, links: "A-B,A-x,B-D"}
  - {name: "terminates on A-B,A-x,x-D", property: terminates, links: "A-B,A-x,x-D"}
  - {name: "terminates on A-B,A-D,B-x", property: terminates, links: "A-B,A-D,B-x"}
  - {name: "terminates on A-B,A-D,x-D", property: terminates, links: "A-B,A-D,x-D"}
  - {name: "terminates on A-B,B-x,B-D", property: terminates, links: "A-B,B-x,B-D"}
  - {name: "terminates on A-B,B-x,x-D", property: terminates, links: "A-B,B-x,x-D"}
  - {name: "terminates on A-B,B-D,x-D", property: terminates, links: "A-B,B-D,x-D"}
  - {name: "terminates on A-x,A-D,B-x", property: terminates, links: "A-x,A-D,B-x"}
  - {name: "terminates on A-x,A-D,B-D", property: terminates, links: "A-x,A-D,B-D"}
  - {name: "terminates on A-x,B-x,B-D", property: terminates, links: "A-x,B-x,B-D"}
  - {name: "terminates on A-x,B-x,x-D", property: terminates, links: "A-x,B-x,x-D"}
  - {name: "terminates on A-x,B-D,x-D", property: terminates, links: "A-x,B-D,x-D"}
  - {name: "terminates on A-D,B-x,B-D", property: terminates, links: "A-D,B-x,B-D"}
  - {name: "terminates on A-D,B-x,x-D", property: terminates, links: "A-D,B-x,x-D"}
  - {name: "terminates on A-D,B-D,x-D", property: terminates, links: "A-D,B-D,x-D"}
  - {name: "terminates on D-B,B-x,x-y,y-A", property: terminates, links: "D-B,B-x,x-y,y-A"}

  # recovery: every network of three nodes, and the ring of four with the requesters side by side or opposite.
  - {name: "recovery on A,B,D", property: recovery, changes: 1, links: "A,B,D"}
  - {name: "recovery on A-B,D", property: recovery, changes: 1, links: "A-B,D"}
  - {name: "recovery on A-D,B", property: recovery, changes: 1, links: "A-D,B"}
  - {name: "recovery on B-D,A", property: recovery, changes: 1, links: "B-D,A"}
  - {name: "recovery on A-B,A-D", property: recovery, changes: 1, links: "A-B,A-D"}
  - {name: "recovery on A-B,B-D", property: recovery, changes: 1, links: "A-B,B-D"}
  - {name: "recovery on A-D,B-D", property: recovery, changes: 1, links: "A-D,B-D"}
  - {name: "recovery on A-B,A-D,B-D", property: recovery, changes: 1, links: "A-B,A-D,B-D"}
  - {name: "recovery on A-B,B-x,x-D,D-A", property: recovery, changes: 1, links: "A-B,B-x,x-D,D-A"}
  - {name: "recovery on A-x,x-B,B-D,D-A", property: recovery, changes: 1, links: "A-x,x-B,B-D,D-A"}

  # Each expiry raises a number, so these requests ask for different ones.
  - {name: Requests for different numbers on a star, property: recovery, expiries: 2, links: "A-x,B-x,x-D", requests: [A:D, B:D, A:D]}
  - {name: Requests for different numbers on a line, property: recovery, expiries: 2, links: "A-B,B-x,x-D", requests: [A:D, B:D, A:D]}

  # With hold-known, a request may wait although its origin has asked before.
  - {name: Holding known origins on a star, property: recovery, settings: {hold-known: "on"}, expiries: 2, links: "A-x,B-x,x-D", requests: [A:D, B:D, A:D]}
  - {name: Holding known origins on a line, property: recovery, settings: {hold-known: "on"}, expiries: 2, links: "A-B,B-x,x-D", requests: [A:D, B:D, A:D]}

  # The limit of the repair: a request that is held behind a dead one waits for a retry.
  - {name: A lost request delays the one behind it, property: recovery, losses: 1, links: "A-B,B-x,x-D", expect: violated}
  - {name: So does a reply that is slower than its pending entry, property: recovery, timeouts: 1, links: "A-B,B-x,x-D", expect: violated}
  - {name: So does a lost reply on the ring of five, property: recovery, changes: 1, links: "A-B,B-x,x-y,y-D,D-A", expect: violated, slow: true}
