version: 1
protocol: olsr
folders: [Olsr]
runs:
  - {search: mpr-cover, links: "A-B,B-C,C-D,D-A", start: converged, changes: 1}
  - {search: shortest-routes, links: "A-B,B-C,C-D,D-E,A>C", start: converged, changes: 1}
  - {search: latest-tc, links: "A-B,B-C", start: converged, changes: 1, hellos: 1}
  - {search: link-sensing, links: "A-B", start: converged, changes: 2, hellos: 1}
  - {fuzz: mpr-cover, runs: 10}
  - {fuzz: shortest-routes, runs: 30, one-way-links: 2}
  - {fuzz: latest-tc, runs: 30}
  - {fuzz: link-sensing, runs: 30}
  - {simulate: [nodes=25, width=700, height=300, max-speed=0, flows=6, duration=150, start-from=15, start-by=30], pdr: 0.99, loops: allowed}
  - {simulate: [nodes=20, width=800, height=200, flows=6, duration=80], pdr: 0.6, loops: allowed}
bugs:
  - name: one-way
    bug: any hello makes the link symmetric
    file: OlsrProtocol.Neighbours.cs
    edits: [["=> hello.Symmetric.Contains(self) || hello.Asymmetric.Contains(self);", "=> true;"]]
  - name: two-hop-asymmetric
    bug: a neighbour's asymmetric links count as two-hop links
    file: OlsrProtocol.Neighbours.cs
    edits: [["hello.Symmetric.Remove(node.Id)", "hello.Symmetric.Union(hello.Asymmetric).Remove(node.Id)"]]
  - name: two-hop-stale
    bug: two-hop tuples are taken from a neighbour's first hello only
    file: OlsrProtocol.Neighbours.cs
    edits: [[" || known.TwoHop != twoHop", ""]]
  - name: same-number
    bug: the message sequence number is not incremented
    file: OlsrProtocol.Topology.cs
    edits: [["last.Number.Next", "last.Number"]]
  - name: duplicate-key
    bug: the duplicate set is keyed on the originator alone
    file: OlsrProtocol.Topology.cs
    edits: [["|| !duplicates.Add(", "|| state.Duplicates.NumbersOf(tc.Originator).Count > 0 || !duplicates.Add("]]
  - name: ansn-flipped
    bug: a TC is discarded if its ANSN is newer
    file: OlsrProtocol.Topology.cs
    edits: [["stored.Ansn.IsNewerThan(tc.Ansn)", "tc.Ansn.IsNewerThan(stored.Ansn)"]]
  - name: forwards-for-originator
    bug: a TC is forwarded if its originator, not its sender, is a selector
    file: OlsrProtocol.Topology.cs
    edits: [["state.Selectors.Contains(from)", "state.Selectors.Contains(tc.Originator)"]]
  - name: advertises-mprs
    bug: a TC lists the MPRs, not the MPR selectors
    file: OlsrProtocol.Topology.cs
    edits: [["TcRedundancy.Selectors => state.Selectors,", "TcRedundancy.Selectors => state.Mprs,"]]
  - name: cover-incomplete
    bug: MPR selection stops one node short
    file: MprSelection.cs
    edits: [["while (!uncovered.IsEmpty)", "while (uncovered.Count > 1)"]]
  - name: mprs-stale
    bug: MPRs are not selected again when a neighbour is lost
    file: OlsrProtocol.Tables.cs
    edits: [["var mprs = SelectMprs(neighbours);", "var mprs = tuple is null ? state.Mprs.Remove(address) : SelectMprs(neighbours);"]]
  - name: lost-link-ignored
    bug: routes are not calculated again when a distant link goes
    file: RouteCalculation.cs
    edits: [["[destination] == offered &&", "[destination].Longer == offered &&"]]
  - name: lost-is-symmetric
    bug: a link that a hello lists as lost is taken for symmetric
    file: OlsrProtocol.Neighbours.cs
    edits: [["|| hello.Asymmetric.Contains(self);", "|| hello.Asymmetric.Contains(self) || hello.Lost.Contains(self);"]]
