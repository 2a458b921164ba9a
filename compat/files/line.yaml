version: 1
links: A-B,B-D
requests: [A:D, B:D]
expiries: 1
