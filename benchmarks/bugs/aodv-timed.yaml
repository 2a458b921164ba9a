version: 1
protocol: aodv
settings: [hold-down=15, quiet-time=15]
folders: [Aodv]
runs:
  - {prove: loop-free}
  # An untimed search may end a hold-down at once, so it gets no expiries.
  - {search: loop-free, links: "A-B,B-D", requests: ["A:D", "B:D"], reboots: 1, changes: 1}
  - {fuzz: loop-free, reboots: 2}
  - {simulate: [nodes=20, width=800, height=200, flows=6, duration=80], pdr: 0.9}
bugs:
  - name: wrong-period
    bug: an invalid entry is kept for ACTIVE_ROUTE_TIMEOUT, not DELETE_PERIOD
    file: AodvProtocol.cs
    edits: [["HoldDownTimer.For(destination), period)", "HoldDownTimer.For(destination), options.ActiveRouteTimeout)"]]
  - name: quiet-once
    bug: a neighbour's packet does not restart the quiet time
    file: AodvProtocol.Data.cs
    edits: [["node.SetTimer(QuietTimer.Only, options.QuietTime!.Value);", ""]]
