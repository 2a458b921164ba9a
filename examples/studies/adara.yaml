# yaml-language-server: $schema=../../docs/schemas/study.json
version: 1
title: "ADARA against AODV and OLSR: section 5 of the ADARA paper"
notes:
  - The paper gives two sets of areas for its network sizes. These are section 5.4's.
  - Our copy of the paper has no figures, so the points within its stated ranges and the numbers of sources are our choice.
    The radio is 802.11b at 2 Mb/s with ns-3's settings.
  - Each claim is judged under each reading of ADARA, against the paper's own baselines. Its AODV is ns-3's, which is aodv-ns3.
    The protocols aodv and aodv-agg serve the last of its claims alone.
  - '"Very close" is read as within 0.05 of delivery ratio. "Much" and "far" are read as a plain difference.'
protocols: [adara, adara-prose, adara-repaired, aodv-ns3, olsr, aodv, aodv-agg]
seeds: 5
with: {radio: ns3, nodes: 50, area: 1500x300, max-speed: 20, pause: 0, pause-first: true, flows: 25, hotspot: 0.5, rate: 15, "on": 1, "off": 1, duration: 900}
quick: {seeds: 3, with: {duration: 100}}

metrics:
  - {name: delivery, label: Delivery ratio, sum: pdr}
  - {name: delay, label: Mean delay (ms), sum: mean_delay_ms}
  - {name: signalling, label: Signalling packets a second, sum: control_packets, per: duration}
  - {name: loops, label: Routing loops}

sweeps:
  - {name: speed, vary: max-speed, label: Greatest speed (m/s), points: [5, 10, 20, 30], quick: [5, 20]}
  - {name: pause, vary: pause, label: Pause time (s), points: [0, 100, 300, 900], quick: [0, 900]}
  - {name: sources, vary: flows, label: Sources, points: [5, 15, 25, 35], quick: [5, 25]}
  - name: size
    vary: nodes
    label: Routers
    points:
      - {nodes: 25, area: 1000x300, flows: 15}
      - {nodes: 50, area: 1500x300, flows: 25}
      - {nodes: 75, area: 2000x300, flows: 40, duration: 500}
      - {nodes: 100, area: 2200x500, flows: 50, duration: 500}
    quick: [25, 50]

claims:
  - {section: 6, says: "ADARA delivers much more than AODV (adara)", of: adara, metric: delivery, minus: aodv-ns3, above: 0}
  - {section: 6, says: "ADARA delivers much more than AODV (adara-prose)", of: adara-prose, metric: delivery, minus: aodv-ns3, above: 0}
  - {section: 6, says: "ADARA delivers much more than AODV (adara-repaired)", of: adara-repaired, metric: delivery, minus: aodv-ns3, above: 0}

  - {section: 6, says: "ADARA signals much less than AODV (adara)", of: adara, metric: signalling, over: aodv-ns3, below: 1}
  - {section: 6, says: "ADARA signals much less than AODV (adara-prose)", of: adara-prose, metric: signalling, over: aodv-ns3, below: 1}
  - {section: 6, says: "ADARA signals much less than AODV (adara-repaired)", of: adara-repaired, metric: signalling, over: aodv-ns3, below: 1}

  - {section: 5.2, says: "ADARA's delay is lower than AODV's over the pause times (adara)", of: adara, sweep: pause, metric: delay, over: aodv-ns3, below: 1}
  - {section: 5.2, says: "ADARA's delay is lower than AODV's over the pause times (adara-prose)", of: adara-prose, sweep: pause, metric: delay, over: aodv-ns3, below: 1}
  - {section: 5.2, says: "ADARA's delay is lower than AODV's over the pause times (adara-repaired)", of: adara-repaired, sweep: pause, metric: delay, over: aodv-ns3, below: 1}

  - {section: 6, says: "ADARA's delivery is very close to OLSR's in all cases (adara)", of: adara, metric: delivery, minus: olsr, each: true, above: -0.05, below: 0.05}
  - {section: 6, says: "ADARA's delivery is very close to OLSR's in all cases (adara-prose)", of: adara-prose, metric: delivery, minus: olsr, each: true, above: -0.05, below: 0.05}
  - {section: 6, says: "ADARA's delivery is very close to OLSR's in all cases (adara-repaired)", of: adara-repaired, metric: delivery, minus: olsr, each: true, above: -0.05, below: 0.05}

  - {section: 6, says: "ADARA signals much less than OLSR (adara)", of: adara, metric: signalling, over: olsr, below: 1}
  - {section: 6, says: "ADARA signals much less than OLSR (adara-prose)", of: adara-prose, metric: signalling, over: olsr, below: 1}
  - {section: 6, says: "ADARA signals much less than OLSR (adara-repaired)", of: adara-repaired, metric: signalling, over: olsr, below: 1}

  - {section: 5.2, says: "ADARA's delay is lower than OLSR's over the pause times (adara)", of: adara, sweep: pause, metric: delay, over: olsr, below: 1}
  - {section: 5.2, says: "ADARA's delay is lower than OLSR's over the pause times (adara-prose)", of: adara-prose, sweep: pause, metric: delay, over: olsr, below: 1}
  - {section: 5.2, says: "ADARA's delay is lower than OLSR's over the pause times (adara-repaired)", of: adara-repaired, sweep: pause, metric: delay, over: olsr, below: 1}

  - {section: 5.2, says: "Delivery drops with speed (adara)", of: adara, sweep: speed, metric: delivery, growth: true, below: 1}
  - {section: 5.2, says: "Delivery drops with speed (adara-prose)", of: adara-prose, sweep: speed, metric: delivery, growth: true, below: 1}
  - {section: 5.2, says: "Delivery drops with speed (adara-repaired)", of: adara-repaired, sweep: speed, metric: delivery, growth: true, below: 1}
  - {section: 5.2, says: "Delivery drops with speed (baselines)", of: [aodv-ns3, olsr], sweep: speed, metric: delivery, growth: true, below: 1}

  - {section: 5.2, says: "Signalling falls as the pause grows (adara)", of: adara, sweep: pause, metric: signalling, growth: true, below: 1}
  - {section: 5.2, says: "Signalling falls as the pause grows (adara-prose)", of: adara-prose, sweep: pause, metric: signalling, growth: true, below: 1}
  - {section: 5.2, says: "Signalling falls as the pause grows (adara-repaired)", of: adara-repaired, sweep: pause, metric: signalling, growth: true, below: 1}
  - {section: 5.2, says: "Signalling falls as the pause grows (baselines)", of: [aodv-ns3, olsr], sweep: pause, metric: signalling, growth: true, below: 1}

  - {section: 5.3, says: "Delivery falls with more sources (adara)", of: adara, sweep: sources, metric: delivery, growth: true, below: 1}
  - {section: 5.3, says: "Delivery falls with more sources (adara-prose)", of: adara-prose, sweep: sources, metric: delivery, growth: true, below: 1}
  - {section: 5.3, says: "Delivery falls with more sources (adara-repaired)", of: adara-repaired, sweep: sources, metric: delivery, growth: true, below: 1}
  - {section: 5.3, says: "Delivery falls with more sources (baselines)", of: [aodv-ns3, olsr], sweep: sources, metric: delivery, growth: true, below: 1}

  - {section: 5.3, says: "Delay grows with more sources (adara)", of: adara, sweep: sources, metric: delay, growth: true, above: 1}
  - {section: 5.3, says: "Delay grows with more sources (adara-prose)", of: adara-prose, sweep: sources, metric: delay, growth: true, above: 1}
  - {section: 5.3, says: "Delay grows with more sources (adara-repaired)", of: adara-repaired, sweep: sources, metric: delay, growth: true, above: 1}
  - {section: 5.3, says: "Delay grows with more sources (baselines)", of: [aodv-ns3, olsr], sweep: sources, metric: delay, growth: true, above: 1}

  - {section: 5.4, says: "Delivery falls with network size (adara)", of: adara, sweep: size, metric: delivery, growth: true, below: 1}
  - {section: 5.4, says: "Delivery falls with network size (adara-prose)", of: adara-prose, sweep: size, metric: delivery, growth: true, below: 1}
  - {section: 5.4, says: "Delivery falls with network size (adara-repaired)", of: adara-repaired, sweep: size, metric: delivery, growth: true, below: 1}
  - {section: 5.4, says: "Delivery falls with network size (baselines)", of: [aodv-ns3, olsr], sweep: size, metric: delivery, growth: true, below: 1}

  - {section: 5.4, says: "Delay grows with network size (adara)", of: adara, sweep: size, metric: delay, growth: true, above: 1}
  - {section: 5.4, says: "Delay grows with network size (adara-prose)", of: adara-prose, sweep: size, metric: delay, growth: true, above: 1}
  - {section: 5.4, says: "Delay grows with network size (adara-repaired)", of: adara-repaired, sweep: size, metric: delay, growth: true, above: 1}
  - {section: 5.4, says: "Delay grows with network size (baselines)", of: [aodv-ns3, olsr], sweep: size, metric: delay, growth: true, above: 1}

  - {section: 5.4, says: "Signalling grows with network size (adara)", of: adara, sweep: size, metric: signalling, growth: true, above: 1}
  - {section: 5.4, says: "Signalling grows with network size (adara-prose)", of: adara-prose, sweep: size, metric: signalling, growth: true, above: 1}
  - {section: 5.4, says: "Signalling grows with network size (adara-repaired)", of: adara-repaired, sweep: size, metric: signalling, growth: true, above: 1}
  - {section: 5.4, says: "Signalling grows with network size (baselines)", of: [aodv-ns3, olsr], sweep: size, metric: signalling, growth: true, above: 1}

  - {section: 5.2, says: OLSR's signalling is fairly constant with speed, of: olsr, sweep: speed, metric: signalling, growth: true, above: 0.8, below: 1.25}
  - {section: 5.2, says: AODV's delay is longer than OLSR's over the pause times, of: aodv-ns3, sweep: pause, metric: delay, over: olsr, above: 1}
  - {section: 6, says: Aggregation would cut AODV's signalling too, of: aodv-agg, metric: signalling, over: aodv, below: 1}
  - {section: ours, says: The repair adds no signalling, of: adara-repaired, metric: signalling, over: adara, below: 1}
  - {section: ours, says: The repair loses no delivery, of: adara-repaired, metric: delivery, minus: adara, above: 0}
