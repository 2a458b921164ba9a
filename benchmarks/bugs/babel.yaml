version: 1
protocol: babel
folders: [Babel, Rules]
runs:
  - {search: loop-free, links: "A-B,A-D,B-D", start: converged, changes: 1}
  - {search: converged-routes, links: "A-B,A-D,B-D", start: converged, changes: 1}
  - {fuzz: loop-free, runs: 10}
  - {fuzz: converged-routes, runs: 10}
  - {fuzz: least-cost, runs: 20}
bugs:
  - name: distance-rises
    bug: the feasibility distance is the last that was advertised, not the best
    file: BabelRules.cs
    edits: [["kept is { } distance && !IsBetter(sent, distance) ? distance : sent", "sent"]]
  - name: no-source-entry
    bug: sending an update makes no source table entry
    file: BabelRules.cs
    edits: [["kept is { } distance && !IsBetter(sent, distance) ? distance : sent", "kept"]]
  - name: same-number
    bug: a seqno request asks for the source table's number, not the next
    file: BabelProtocol.Requests.cs
    edits: [["distance.Number.Next", "distance.Number"]]
  - name: number-not-raised
    bug: the source answers a seqno request without a new number
    file: BabelProtocol.Requests.cs
    edits: [["RaiseOwnNumber(node);", ""]]
  - name: cost-ignored
    bug: a link's stated cost is left out of the metric
    file: BabelProtocol.Neighbours.cs
    edits: [["node.CostTo(neighbour, Options.NominalCost)", "Options.NominalCost"]]
