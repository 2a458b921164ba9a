version: 1
protocols: aodv
seeds: 2
with: {nodes: 6, area: 400, duration: 20, flows: 1, pause-first: true}
sweeps: [{name: hellos, vary: hello-interval, points: [2s]}]
