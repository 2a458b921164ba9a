version: 1
protocol: adara-repaired
settings: [hold-down=15, quiet-time=15]
folders: [Adara]
runs:
  - {prove: loop-free}
  # An untimed search may end a hold-down at once, so it gets no time-outs.
  - {search: loop-free, links: "A-B,B-D", requests: ["A:D", "B:D"], reboots: 1, hellos: 1}
  - {fuzz: loop-free, reboots: 2}
  - {simulate: [nodes=20, width=800, height=200, flows=6, duration=80], pdr: 0.9}
bugs:
  - name: any-refresh
    bug: a rejected advertisement prolongs the route
    file: AdaraProtocol.Routes.cs
    edits: [[" || route.NextHop != from || route.Number != heard.Number)", ")"]]
  - name: hold-down-once
    bug: a neighbour's packet does not restart the hold-down
    file: AdaraProtocol.Data.cs
    edits: [["StartHoldDown(node, state.Routes, destination);", ""]]
  - name: never-quiet
    bug: a reboot starts the quiet timer but does not set the flag
    file: AdaraProtocol.Forgetting.cs
    edits: [[" { IsQuiet = true };", ";"]]
