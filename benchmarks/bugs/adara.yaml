version: 1
protocol: adara-repaired
folders: [Adara]
runs:
  - {prove: loop-free}
  - {search: loop-free, links: "A-B,B-D", requests: ["A:D", "B:D"], changes: 1, expiries: 1}
  - {search: discovery, links: "A-B,B-C,C-D", requests: ["A:D", "B:D"]}
  - {search: discovery, links: "D-X,X-A,A-Y,Y-B", requests: ["A:D", "B:D"]}
  - {search: discovery, links: "A-X,X-D,X-Y,Y-Z,Z-B", requests: ["A:D", "B:D"]}
  - {search: recovery, links: "A-B,B-C,C-D", requests: ["A:D", "A:D"], expiries: 1}
  - {search: terminates, links: "S-A,A-B,B-C,C-A,Z", requests: ["S:Z"], retries: 1}
  - {search: delivery, links: "A-B,B-C,C-D", flows: ["A:D"], packets: 2}
  - {fuzz: discovery}
  # The unbroken protocol violates recovery if a reply is lost, cut off by a break, or outlasts its pending entry.
  - {fuzz: recovery, still: true, max-delay: 100ms}
  - {fuzz: delivery}
  - {fuzz: loop-free}
  - {fuzz: terminates, runs: 30}
  - {simulate: [nodes=25, width=700, height=300, max-speed=0, flows=6, duration=30], pdr: 1}
  - {simulate: [nodes=20, width=800, height=200, flows=6, duration=80], pdr: 0.9}
bugs:
  - name: same-id
    bug: the request id is not incremented
    file: AdaraProtocol.Discovery.cs
    edits: [["state.LastRequestId.Next", "state.LastRequestId"]]
  - name: duplicate-key
    bug: duplicates are looked up by sender, not by origin
    file: AdaraProtocol.Algorithms.cs
    edits:
      - ["= Aggregate(state, request);", "= Aggregate(state, from, request);"]
      - ["Aggregate(AdaraState state,", "Aggregate(AdaraState state, NodeId from,"]
      - ["Classify(request.Destination, request.Origin.Destination,", "Classify(request.Destination, from,"]
  - name: stale-answer
    bug: a router answers without comparing sequence numbers
    file: AdaraProtocol.Algorithms.cs
    edits: [["=> PendingTuple.Meets(route.Number, wanted);", "=> true;"]]
  - name: own-number
    bug: the destination does not raise its number to the one asked for
    file: AdaraProtocol.Discovery.cs
    edits: [["state = RaiseOwnNumber(node, state, wanted ?? state.Routes.OwnNumber);", ""]]
  - name: hop-not-counted
    bug: a request is passed on with the hop count that it came with
    file: AdaraProtocol.Pending.cs
    edits: [["Origin = back }", "Origin = request.Origin }"]]
  - name: next-hop-origin
    bug: the reverse route points at the origin, not at the sender
    file: AdaraProtocol.Routes.cs
    edits: [["node.Routes.AcceptReverse(origin)", "state.Routes.AcceptReverse(origin.Destination, origin)"]]
  - name: followers
    bug: a reply designates precursors and forgets followers
    file: AdaraProtocol.Pending.cs
    edits: [["precursors.Union(followers).Remove", "precursors.Remove"]]
  - name: join-flipped
    bug: a JOIN is sent for every follower but the first
    file: AdaraProtocol.Joins.cs
    edits: [["if (PendingReading.SendsJoin(", "if (!PendingReading.SendsJoin("]]
  - name: invalid-forwards
    bug: a packet refreshes and uses an invalid route
    file: AdaraProtocol.Data.cs
    edits: [["state.Routes.Valid(destination) is { } route", "state.Routes[destination] is { } route"]]
  - name: buffer-kept
    bug: a new route does not free the packets that wait for it
    file: AdaraProtocol.Routes.cs
    edits: [[", Buffer = state.Buffer.Forward(node, destination, from) }", " }"]]
  - name: expiry-deletes
    bug: an expired route is deleted with its number
    option: expiry=delete
    file: AdaraOptions.cs
    edits: [["Expiry == LifetimeRule.Delete ? ExpiryRule.Delete : ExpiryRule.Invalidate", "ExpiryRule.Delete"]]
