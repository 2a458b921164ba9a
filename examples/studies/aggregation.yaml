# yaml-language-server: $schema=../../docs/schemas/study.json
version: 1
title: "Where ADARA's gain comes from, and when aggregation pays"
notes:
  - The sweep named paper is the ADARA paper's 50-node scenario, cut from 900 s to 100 s. It goes from the paper's baseline to each reading
    of ADARA by one change at a time. A change's effect depends on those before it, and this is one order of many.
  - In the other sweeps nodes stand still and have no routes but to their neighbours. Each source starts in a window that opens at 2 s, and sends a
    packet a second. But for what a sweep varies, 20 of 100 nodes ask for one destination within 10 ms, and a run lasts 20 s.
  - Discovery packets are requests, replies and JOINs. A network is used as it is drawn, connected or not.
protocols:
  - aodv-ns3
  - {name: no-feedback, protocol: aodv-ns3, settings: {link-feedback: "off"}}
  - {name: any-packet, protocol: aodv-ns3, settings: {link-feedback: "off", evidence: any-packet, lazy-timeouts: "off"}}
  - {name: no-rings, protocol: aodv-ns3, settings: {link-feedback: "off", evidence: any-packet, lazy-timeouts: "off", search: flood}}
  - {name: aodv-hellos, protocol: aodv, settings: {link-feedback: "off", hellos: always}}
  - {name: prose-no-aggregation, protocol: adara-prose, settings: {aggregate: "off"}}
  - adara-prose
  - {name: duplicates-answered, protocol: adara-prose, settings: {duplicate: continue}}
  - adara
  - {name: adara-no-aggregation, protocol: adara, settings: {aggregate: "off"}}
  - {name: repaired-no-aggregation, protocol: adara-repaired, settings: {aggregate: "off"}}
  - adara-repaired
seeds: 10
with: {radio: ns3}
quick: {seeds: 3}

metrics:
  - {name: delivery, label: Delivery ratio, sum: pdr}
  - {name: delay, label: Mean delay (ms), sum: mean_delay_ms}
  - {name: signalling, label: Signalling packets a second, sum: control_packets, per: duration}
  - {name: discovery, label: "Requests, replies and JOINs", sum: [control_by_kind.RREQ.packets, control_by_kind.RREP.packets, control_by_kind.JOIN.packets]}
  - {name: held, label: Requests held back, sum: notes.request-aggregated}
  - {name: starved, label: Starved requests, sum: starved_requests}

sweeps:
  - name: paper
    with: {nodes: 50, area: 1500x300, max-speed: 20, pause: 0, pause-first: true, flows: 25, hotspot: 0.5, rate: 15, "on": 1, "off": 1, duration: 100}
  - name: window
    protocols: &pairs [prose-no-aggregation, adara-prose, repaired-no-aggregation, adara-repaired]
    with: &still {nodes: 100, area: 2200x500, max-speed: 0, flows: 20, hotspot: 1, rate: 1, start-within: 0.01, duration: 20}
    vary: start-within
    label: Window in which the 20 sources start (s)
    log: true
    points: [0.01, 0.03, 0.1, 0.3, 1, 3]
    quick: [0.01, 0.1, 1]
  - {name: sources, protocols: *pairs, with: *still, vary: flows, label: Sources that ask for the destination, log: true, points: [2, 5, 10, 20, 40], quick: [2, 20]}
  - {name: share, protocols: *pairs, with: *still, vary: hotspot, label: Share of the flows that go to one node, points: [0, 0.5, 1], quick: [0, 1]}
  - name: size
    protocols: *pairs
    with: *still
    vary: nodes
    label: Routers, at one density
    log: true
    points: [{nodes: 25, area: 1100x250}, {nodes: 50, area: 1556x354}, {nodes: 100, area: 2200x500}, {nodes: 200, area: 3111x707}]
    quick: [25, 100]

claims:
  - {says: "Ignoring the link layer's failures: less signalling", sweep: paper, metric: signalling, of: no-feedback, over: aodv-ns3, below: 1}
  - {says: "Ignoring the link layer's failures: more delivered", sweep: paper, metric: delivery, of: no-feedback, minus: aodv-ns3, above: 0}
  - {says: "Taking any packet for a sign of life: less signalling", sweep: paper, metric: signalling, of: any-packet, over: no-feedback, below: 1}
  - {says: "Taking any packet for a sign of life: more delivered", sweep: paper, metric: delivery, of: any-packet, minus: no-feedback, above: 0}
  - {says: "Flooding at once: less signalling", sweep: paper, metric: signalling, of: no-rings, over: any-packet, below: 1}
  - {says: "Flooding at once: more delivered", sweep: paper, metric: delivery, of: no-rings, minus: any-packet, above: 0}
  - {says: "Dropping ns-3's other rules: less signalling", sweep: paper, metric: signalling, of: aodv-hellos, over: no-rings, below: 1}
  - {says: "Dropping ns-3's other rules: more delivered", sweep: paper, metric: delivery, of: aodv-hellos, minus: no-rings, above: 0}
  - {says: "ADARA's broadcast replies and route rules: less signalling", sweep: paper, metric: signalling, of: prose-no-aggregation, over: aodv-hellos, below: 1}
  - {says: "ADARA's broadcast replies and route rules: more delivered", sweep: paper, metric: delivery, of: prose-no-aggregation, minus: aodv-hellos, above: 0}
  - {says: "Aggregation under the prose: less signalling", sweep: paper, metric: signalling, of: adara-prose, over: prose-no-aggregation, below: 1}
  - {says: "Aggregation under the prose: more delivered", sweep: paper, metric: delivery, of: adara-prose, minus: prose-no-aggregation, above: 0}
  - {says: "Answering duplicates: less signalling", sweep: paper, metric: signalling, of: duplicates-answered, over: adara-prose, below: 1}
  - {says: "Answering duplicates: more delivered", sweep: paper, metric: delivery, of: duplicates-answered, minus: adara-prose, above: 0}
  - {says: "Algorithm 4's relaying of replies: less signalling", sweep: paper, metric: signalling, of: adara, over: duplicates-answered, below: 1}
  - {says: "Algorithm 4's relaying of replies: more delivered", sweep: paper, metric: delivery, of: adara, minus: duplicates-answered, above: 0}
  - {says: "Aggregation under the algorithms: less signalling", sweep: paper, metric: signalling, of: adara, over: adara-no-aggregation, below: 1}
  - {says: "Aggregation under the algorithms: more delivered", sweep: paper, metric: delivery, of: adara, minus: adara-no-aggregation, above: 0}
  - {says: "The repair of the prose: less signalling", sweep: paper, metric: signalling, of: adara-repaired, over: adara-prose, below: 1}
  - {says: "The repair of the prose: more delivered", sweep: paper, metric: delivery, of: adara-repaired, minus: adara-prose, above: 0}
  - {says: "Aggregation under the repair: less signalling", sweep: paper, metric: signalling, of: adara-repaired, over: repaired-no-aggregation, below: 1}
  - {says: "Aggregation under the repair: more delivered", sweep: paper, metric: delivery, of: adara-repaired, minus: repaired-no-aggregation, above: 0}

  - {says: "Aggregating requests within 10 ms saves packets (prose)", sweep: window, at: 0.01, metric: discovery, of: adara-prose, over: prose-no-aggregation, below: 1}
  - {says: "Aggregating requests within 0.1 s saves packets (prose)", sweep: window, at: 0.1, metric: discovery, of: adara-prose, over: prose-no-aggregation, below: 1}
  - {says: "Aggregating requests within 1 s saves packets (prose)", sweep: window, at: 1, metric: discovery, of: adara-prose, over: prose-no-aggregation, below: 1}
  - {says: "Aggregating requests of two sources saves packets (prose)", sweep: sources, at: 2, metric: discovery, of: adara-prose, over: prose-no-aggregation, below: 1}
  - {says: "Aggregating requests among 25 routers saves packets (prose)", sweep: size, at: 25, metric: discovery, of: adara-prose, over: prose-no-aggregation, below: 1}
  - {says: "Aggregating requests among 200 routers saves packets (prose)", sweep: size, at: 200, metric: discovery, of: adara-prose, over: prose-no-aggregation, below: 1}
  - {says: "Aggregating requests of ten sources saves packets (prose)", sweep: sources, at: 10, metric: discovery, of: adara-prose, over: prose-no-aggregation, below: 1}
  - {says: "Aggregating requests of which half share a destination saves packets (prose)", sweep: share, at: 0.5, metric: discovery, of: adara-prose, over: prose-no-aggregation, below: 1}
  - {says: "Aggregating requests for random destinations saves packets (prose)", sweep: share, at: 0, metric: discovery, of: adara-prose, over: prose-no-aggregation, below: 1}
  - {says: "Aggregating requests within 10 ms shortens delay (prose)", sweep: window, at: 0.01, metric: delay, of: adara-prose, over: prose-no-aggregation, below: 1}
  - {says: "Aggregating requests within 10 ms saves packets (repair)", sweep: window, at: 0.01, metric: discovery, of: adara-repaired, over: repaired-no-aggregation, below: 1}
  - {says: "Aggregating requests within 0.1 s saves packets (repair)", sweep: window, at: 0.1, metric: discovery, of: adara-repaired, over: repaired-no-aggregation, below: 1}
  - {says: "Aggregating requests within 1 s saves packets (repair)", sweep: window, at: 1, metric: discovery, of: adara-repaired, over: repaired-no-aggregation, below: 1}
  - {says: "Aggregating requests of two sources saves packets (repair)", sweep: sources, at: 2, metric: discovery, of: adara-repaired, over: repaired-no-aggregation, below: 1}
  - {says: "Aggregating requests among 25 routers saves packets (repair)", sweep: size, at: 25, metric: discovery, of: adara-repaired, over: repaired-no-aggregation, below: 1}
  - {says: "Aggregating requests among 200 routers saves packets (repair)", sweep: size, at: 200, metric: discovery, of: adara-repaired, over: repaired-no-aggregation, below: 1}
  - {says: "Aggregating requests of ten sources saves packets (repair)", sweep: sources, at: 10, metric: discovery, of: adara-repaired, over: repaired-no-aggregation, below: 1}
  - {says: "Aggregating requests of which half share a destination saves packets (repair)", sweep: share, at: 0.5, metric: discovery, of: adara-repaired, over: repaired-no-aggregation, below: 1}
  - {says: "Aggregating requests for random destinations saves packets (repair)", sweep: share, at: 0, metric: discovery, of: adara-repaired, over: repaired-no-aggregation, below: 1}
  - {says: "Aggregating requests within 10 ms shortens delay (repair)", sweep: window, at: 0.01, metric: delay, of: adara-repaired, over: repaired-no-aggregation, below: 1}
