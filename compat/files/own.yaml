version: 1
title: A user's protocols
defaults: {assembly: User.dll, engine: check, protocol: beacon, links: "A-B,B-D", hellos: 3, changes: 1}
claims:
  - {name: It loops, expect: violated, figures: {events: 8}}
  - {name: An option mends it, settings: {broken: bump}, expect: holds}
  - {name: Its own property is found, property: near, expect: violated}
  - {name: The subclass is proved, engine: prove, protocol: shy-adara, expect: proved}
