# yaml-language-server: $schema=../docs/schemas/suite.json
version: 1
title: Proofs of loop freedom, and where they stop
defaults:
  engine: prove
claims:
  - name: ADARA is loop-free once expiry invalidates and hellos are monotone
    protocol: adara
    settings: {expiry: invalidate, hello: monotone}
    expect: proved

  - name: AODV in its sound reading is loop-free
    protocol: aodv
    expect: proved
    slow: true

  - name: DSDV is loop-free
    protocol: dsdv
    expect: proved
    slow: true

  - name: AODV as RFC 3561 literally states it is not
    protocol: aodv-rfc
    expect: violated

  - name: Repaired ADARA may forget after RFC 3561's DELETE_PERIOD
    protocol: adara-repaired
    settings: {hold-down: 15s, quiet-time: 15s}
    expect: proved

  - name: So may AODV
    protocol: aodv
    settings: {hold-down: 15s, quiet-time: 15s}
    expect: proved

  - name: A hold-down of zero makes a loop in repaired ADARA
    protocol: adara-repaired
    settings: {hold-down: 0s}
    expect: violated

  - name: A hold-down of zero makes a loop in AODV
    protocol: aodv
    settings: {hold-down: 0s}
    expect: violated
    slow: true

  - name: A quiet time of zero makes a loop in AODV
    protocol: aodv
    settings: {quiet-time: 0s}
    expect: violated
    slow: true

  - name: DELETE_PERIOD is not proved for delays of half a second
    protocol: aodv
    settings: {hold-down: 15s}
    max-delay: 500ms
    expect: undecided
    slow: true

  - name: The theorem does not cover RFC 3561's refreshing of reverse routes
    protocol: aodv
    settings: {hold-down: 15s, refresh: both-ways}
    expect: undecided
    slow: true

  - name: With the MY_ROUTE_TIMEOUT that the RFC's text demands, a hold-down of 20 s is proved
    protocol: aodv
    settings: {hold-down: 20s, my-route-timeout: 11.2s}
    expect: proved
    slow: true

  - name: A node that learns routes during its quiet time, as RFC 3561 advises, makes a loop
    protocol: aodv
    settings: {quiet-time: 15s, quiet-learns: on}
    expect: violated
    figures: {events: 5}

  - name: Sequence numbers that get more than 2^31 apart make a loop
    protocol: adara-repaired
    settings: {number-step: 1073741825}
    expect: violated
    slow: true
