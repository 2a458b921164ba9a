version: 1
protocol: dsr
folders: [SourceRouting, Dsr]
runs:
  - {search: source-routes, links: "A-B,B-C,C-D", requests: ["A:D", "B:D"]}
  - {search: source-routes, links: "S-A,A-D,S-D", flows: ["S:D"], packets: 1, changes: 1}
  - {search: discovery, links: "A-B,B-C,C-D,E-B", requests: ["A:D", "E:D"]}
  - {search: short-cuts, links: "S-A,A-B,B-D,A-D", flows: ["S:D"], packets: 1}
  - {fuzz: source-routes, runs: 100}
  - {fuzz: discovery, runs: 100}
  - {fuzz: short-cuts, runs: 200}
  - {simulate: [nodes=25, width=700, height=300, max-speed=0, flows=6, duration=30], pdr: 1}
  - {simulate: [nodes=20, width=800, height=200, flows=6, duration=80], pdr: 0.9}
bugs:
  - name: reply-loops
    bug: a cached reply is not checked for a repeated node
    file: DsrProtocol.Discovery.cs
    edits: [["=> route.IsSimple();", "=> true;"]]
  - name: splice-skips
    bug: a cached reply leaves out the first hop of the cached route
    file: DsrProtocol.Discovery.cs
    edits: [[".. cached[1..]]", ".. cached[2..]]"]]
  - name: same-id
    bug: the flood reuses the id of the one-hop request
    file: DsrProtocol.Discovery.cs
    edits: [["state with { LastRequestId = id, Floods", "state with { Floods"]]
  - name: duplicate-key
    bug: the request table is keyed on the target, not the source
    file: DsrProtocol.Discovery.cs
    edits: [["IsNew(ref state, request.Source,", "IsNew(ref state, request.Target,"]]
  - name: not-reversed
    bug: the way back is cached without reversing it
    file: SourceRoutingProtocol.cs
    edits: [["back.Reverse();", ""]]
  - name: cache-loops
    bug: an overheard path is cached whole though this node is on it
    file: SourceRoutingProtocol.cs
    edits: [["fromNeighbour[(fromNeighbour.IndexOf(node.Id) + 1)..]", "fromNeighbour"]]
  - name: error-ignored
    bug: a route error does not clear the cache
    file: DsrProtocol.cs
    edits: [["Forget(node, state, ((RouteError)message).Broken)", "state"]]
  - name: false-short-cut
    bug: a short cut joins the hearer to the source, not to the node that it overheard
    file: DsrProtocol.cs
    edits: [["route.Travelled.Add(node.Id)", "[source, node.Id]"]]
