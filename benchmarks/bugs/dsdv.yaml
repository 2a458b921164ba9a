version: 1
protocol: dsdv
folders: [Dsdv]
runs:
  - {prove: loop-free}
  - {search: loop-free, links: "A-B,B-D", start: converged, changes: 1, hellos: 1}
  - {search: number-parity, links: "A-B,B-D", start: converged, changes: 1, hellos: 1}
  - {search: converged-routes, links: "A-B,B-D", start: converged, changes: 1, reboots: 1}
  - {search: full-dump, links: "A-B,B-D", start: converged, hellos: 2}
  - {fuzz: number-parity, runs: 10}
  - {fuzz: loop-free, runs: 10}
  - {fuzz: full-dump, runs: 10}
  - {fuzz: converged-routes, runs: 200, reboots: 1}
  - {simulate: [nodes=25, width=700, height=300, max-speed=0, flows=6, duration=150, start-from=15, start-by=30], pdr: 0.99}
  - {simulate: [nodes=20, width=800, height=200, flows=6, duration=80], pdr: 0.4}
bugs:
  - name: odd-number
    bug: a node raises its own number by one, not two
    file: DsdvProtocol.cs
    edits: [["new SeqNo(number.Value | 1).Next", "number.Next"]]
  - name: stale-revives
    bug: a break keeps the number, so a stale update revives the route
    file: DsdvProtocol.cs
    edits: [["Broken = BrokenRule.Bump,", "Broken = BrokenRule.Keep,"]]
  - name: any-refresh
    bug: an update from any neighbour keeps a route alive
    file: DsdvProtocol.Routes.cs
    edits:
      - ["routes.NextHop(destination) != from ||", ""]
      - [" || (route.Number, route.Hops) != (heard.Number, heard.Hops + 1))", ")"]
      - ["earlier.NextHop(destination) == from", "earlier.NextHop(destination) == routes.NextHop(destination)"]
  - name: never-expires
    bug: a route's timer is never started
    file: DsdvProtocol.Routes.cs
    edits: [["node.SetTimer(RouteTimer.For(destination), Options.HoldTime);", ""]]
  - name: next-hop-destination
    bug: the destination is taken for the next hop; the table itself still credits the sender
    file: DsdvProtocol.Routes.cs
    edits: [["routes.NextHop(destination) != from", "routes.NextHop(destination) != destination"]]
  - name: no-outbidding
    bug: a rebooted node ignores the newer number that others hold for it
    file: DsdvProtocol.Routes.cs
    edits: [["=> number.IsNewerThan(state.Routes.OwnNumber)", "=> false"]]
  - name: dump-once
    bug: the periodic timer is not started again
    file: DsdvProtocol.cs
    edits: [["node.SetTimer(DumpTimer.Only, Options.UpdateInterval - jitter, jitter);", ""]]
  - name: dump-changes
    bug: a full dump carries only the changed entries
    file: DsdvProtocol.cs
    edits: [["state.Routes.Destinations, isFull: true", "state.Changed, isFull: true"]]
