version: 1
protocol: cbrp
folders: [SourceRouting, Cbrp]
runs:
  - {search: clusters, links: "A-B,B-C,C-D", start: converged, changes: 1}
  - {search: clusters, links: "A-B,B-C,A>C", start: converged}
  - {search: discovery, links: "A,B,C,S-A,A-x,x-y,y-B,B-z,z-C,C-T", start: converged, requests: ["S:T", "z:S"]}
  - {search: source-routes, links: "A-B,B-C,C-D,A-E,E-C,B-E", start: converged, flows: ["A:D"], changes: 1, packets: 2}
  - {search: source-routes, links: "A-B,B-C,C-A", start: converged, flows: ["A:C"], changes: 2, packets: 1}
  - {fuzz: clusters, runs: 30, one-way-links: 2}
  - {fuzz: discovery, runs: 30}
  - {fuzz: source-routes, runs: 200}
  - {fuzz: no-revisit}
  - {simulate: [nodes=25, width=700, height=300, max-speed=0, flows=6, duration=150, start-from=15, start-by=30], pdr: 1}
  - {simulate: [nodes=20, width=800, height=200, flows=6, duration=80], pdr: 0.9}
bugs:
  - name: heads-stay
    bug: two heads that meet both stay heads
    file: CbrpProtocol.cs
    edits: [["=> neighbouringHeads.All(head => head.Index > self.Index);", "=> true;"]]
  - name: members-compete
    bug: a node defers to lower neighbours that have joined other clusters
    file: CbrpProtocol.cs
    edits: [["=> neighbour == ClusterRole.Undecided;", "=> true;"]]
  - name: orphan
    bug: a member that loses its last head stays a member
    file: CbrpProtocol.cs
    edits: [["when neighbours.Heads.IsEmpty =>", "when neighbours.Heads.IsEmpty && state.Role != ClusterRole.Member =>"]]
  - name: one-way
    bug: a node that is heard counts as a two-way link
    file: Neighbourhood.cs
    edits: [["hello.Heard.Contains(Self)", "true"]]
  - name: two-hops-only
    bug: clusters whose heads are three hops apart do not count as adjacent
    file: Neighbourhood.cs
    edits: [["hello.Heads.Union(hello.AdjacentHeads)", "hello.Heads"]]
  - name: always-bypassed
    bug: a head leaves itself out of a route without checking the link
    file: CbrpProtocol.Discovery.cs
    edits: [["if (bypasses.Contains(leg.Gateway))", "if (!bypasses.IsEmpty)"]]
  - name: reply-loops
    bug: a reply that passes a gateway twice keeps the loop
    file: CbrpProtocol.Discovery.cs
    edits: [[".. found[(found.IndexOf(self) + 1)..]]", ".. found]"]]
  - name: detour-back
    bug: a repair may go through a node that the packet has passed
    file: CbrpProtocol.Maintenance.cs
    edits: [[".Except([.. route.Travelled])", ""]]
