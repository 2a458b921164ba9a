version: 1
title: The tutorial's protocols
defaults:
  assembly: bin/Debug/net10.0/Beacon.dll
  protocol: beacon
  links: A-B,B-D
  hellos: 3
  changes: 1
claims:
  - name: Routing by the dearest link is loop-free
    engine: prove
    protocol: bottleneck
    expect: proved

  - name: It is not if hops are left out of the test
    engine: check
    protocol: any-length
    expect: violated

  - name: It is under other handlers, with nodes that forget and reboot
    engine: prove
    protocol: eager
    expect: proved

  - name: A node that loses its next hop takes its own route back from a neighbour
    engine: check
    expect: violated

  - name: Raising a broken route's number prevents that
    engine: check
    settings: {broken: bump}
    expect: holds

  - name: It does so in every network
    engine: prove
    settings: {broken: bump}
    expect: proved

  - name: ADARA stays loop-free if only destinations answer
    engine: prove
    protocol: shy-adara
    expect: proved
