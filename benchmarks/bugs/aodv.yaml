version: 1
protocol: aodv
folders: [Aodv]
runs:
  - {prove: loop-free}
  - {search: loop-free, links: "A-B,B-D", requests: ["A:D", "B:D"], changes: 1, expiries: 1}
  - {search: discovery, links: "A-B,B-C,C-D", requests: ["A:D", "B:D"]}
  - {search: recovery, links: "A-B,B-C,C-D", requests: ["A:D", "A:D"], expiries: 2}
  - {search: source-informed, links: "A-B,B-C,C-D", requests: ["D:A"], flows: ["A:D"], packets: 1, expiries: 1}
  - {search: precursors-told, links: "A-B,B-C,C-D", requests: ["A:D"], changes: 1}
  - {search: terminates, links: "A-B,B-D,D-A", requests: ["A:D"], changes: 1}
  - {search: delivery, links: "A-B,B-C,C-D", flows: ["A:D"], packets: 2}
  - {fuzz: discovery}
  - {fuzz: recovery}
  - {fuzz: delivery}
  - {fuzz: loop-free}
  - {fuzz: precursors-told}
  - {fuzz: source-informed}
  - {simulate: [nodes=25, width=700, height=300, max-speed=0, flows=6, duration=30], pdr: 1}
  - {simulate: [nodes=20, width=800, height=200, flows=6, duration=80], pdr: 0.9}
bugs:
  - name: same-id
    bug: the RREQ ID is not incremented
    file: AodvProtocol.Search.cs
    edits: [["state.Session.LastRequestId.Next", "state.Session.LastRequestId"]]
  - name: same-number
    bug: the originator does not increment its own number
    file: AodvProtocol.Search.cs
    edits: [["node.Routes.RaiseOwnNumber(state.Routes.OwnNumber.Next)", "state.Routes"]]
  - name: duplicate-key
    bug: the duplicate cache is keyed on the destination, not the originator
    file: AodvProtocol.Requests.cs
    edits:
      - ["state.Seen[origin]", "state.Seen[request.Destination]"]
      - ["SeenTimer.For(origin)", "SeenTimer.For(request.Destination)"]
      - ["state.Seen.Set(origin,", "state.Seen.Set(request.Destination,"]
  - name: freshness-flipped
    bug: a router answers if its number is at most the one asked for
    file: AodvProtocol.Decisions.cs
    edits: [["PendingTuple.Meets(route.Number, request.Wanted)", "PendingTuple.Meets(request.Wanted, route.Number)"]]
  - name: own-number
    bug: the destination does not raise its number to the one asked for
    file: AodvProtocol.Requests.cs
    edits: [["OwnNumberRule.Max => wanted,", "OwnNumberRule.Max => own,"]]
  - name: number-not-raised
    bug: a forwarded RREQ does not take the router's newer number
    file: AodvProtocol.Requests.cs
    edits: [[" Wanted = PendingTuple.Meets(known, request.Wanted) ? known : request.Wanted,", ""]]
  - name: hop-twice
    bug: a hop is counted on receipt and again on sending
    file: AodvProtocol.Requests.cs
    edits: [["request with { Origin = back,", "request with { Origin = state.Routes.Relay(back)!.Value,"]]
  - name: reply-direct
    bug: a RREP is passed to its originator, not to the next hop
    file: AodvProtocol.Replies.cs
    edits: [["?? SendReply(node, state, back.NextHop, reply);", "?? SendReply(node, state, heard.Origin, reply);"]]
  - name: reply-ttl
    bug: a RREP starts with a TTL one short of the way back
    file: AodvProtocol.Ns3.cs
    edits: [["options.ExactReplyTtl ? back.Hops : options.DataTtl", "back.Hops - 1"]]
  - name: error-stops
    bug: a RERR is not passed upstream
    file: AodvProtocol.Errors.cs
    edits: [["return Report(node, state.With(routes), broken, isFirstToKnow: false);", "return state.With(routes);"]]
  - name: next-hop-flipped
    bug: a break invalidates the routes through every other neighbour
    file: AodvProtocol.Errors.cs
    edits: [["route.NextHop == neighbour &&", "route.NextHop != neighbour &&"]]
  - name: packets-vanish
    bug: packets are taken from the buffer and not sent
    file: AodvProtocol.Search.cs
    edits: [["?? Forward(node, state, NodeId.None, packet);", "?? state;"]]
  - name: expiry-deletes
    bug: an expired route is deleted at once
    file: AodvProtocol.cs
    edits:
      - ["= options.Reading;", "= options.Reading with { Expiry = ExpiryRule.Delete };"]
      - ["lapses ? node.Routes.Expire(destination) : node.Routes.Invalidate(destination)", "node.Routes.Expire(destination)"]
  - name: no-bump
    bug: a break does not increment the route's number
    option: broken=keep
    file: AodvOptions.cs
    edits: [["Broken == BreakRule.Bump ? BrokenRule.Bump : BrokenRule.Keep", "BrokenRule.Keep"]]
