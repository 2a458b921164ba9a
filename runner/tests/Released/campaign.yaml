version: 1
engine: check
protocols: [adara, {name: invalidating, protocol: adara, settings: {expiry: invalidate}}]
with: {links: [A-B, B-D], requests: [A:D, B:D], expiries: 1, no-reduce: true}
