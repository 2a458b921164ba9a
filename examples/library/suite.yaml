version: 1
title: An expiry on a line of three
defaults: {engine: check, topology: line.graphml, requests: [A:D, B:D], expiries: 1}
claims:
  - {name: The published ADARA loops, protocol: adara, expect: violated}
  - {name: Invalidating a route does not, protocol: adara, settings: {expiry: invalidate}, expect: holds}
