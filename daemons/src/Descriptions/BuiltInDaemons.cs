namespace Manet.Daemons;

/// <summary>Each announces its node's address over one wireless interface, and is otherwise as it is shipped.</summary>
internal static class BuiltInDaemons
{
    public static Daemon Babeld { get; } =
        new("babeld", [new(["babeld", "-c", "babeld.conf", "-I", "", "-S", "babeld.state"])])
        {
            VersionFlag = "-V",
            Files =
            [
                new(
                    "babeld.conf",
                    """
                    interface ${interface} type wireless
                    redistribute local ip ${address}/128 allow
                    redistribute local deny

                    """
                ),
            ],
        };

    public static Daemon Bird { get; } =
        new("bird", [new(["bird", "-f", "-c", "bird.conf", "-s", "bird.ctl"])])
        {
            VersionFlag = "--version",
            Files =
            [
                new(
                    "bird.conf",
                    """
                    log stderr all;
                    router id ${router-id};
                    protocol device {}
                    protocol direct { ipv6; interface "lo"; }
                    protocol kernel { ipv6 { export where source = RTS_BABEL; }; }
                    protocol babel { ipv6 { import all; export all; }; interface "${interface}" { type wireless; }; }

                    """
                ),
            ],
        };

    // FRR's babeld sends nothing if its configuration comes from a file, since zebra has named no interface by then.
    public static Daemon Frr { get; } =
        new(
            "frr",
            [
                new(FrrCommand("zebra")),
                new(FrrCommand("babeld"))
                {
                    Socket = "frr/babeld.vty",
                    Messages =
                    [
                        "enable\0",
                        "configure terminal\0",
                        "interface ${interface}\0",
                        "babel wireless\0",
                        "router babel\0",
                        "network ${interface}\0",
                        "redistribute ipv6 connected\0",
                        "end\0",
                    ],
                },
            ]
        )
        {
            VersionFlag = "--version",
            Files = [new("frr/frr.conf", ""), new("group", "root:x:0:\nfrrvty:x:0:root\n")],
            Setup =
            [
                ["mount", "-n", "--bind", "group", "/etc/group"],
                ["mount", "-n", "-t", "tmpfs", "none", "/var/tmp"],
            ],
        };

    private static ValueList<string> FrrCommand(string program) =>
        [
            "/usr/lib/frr/" + program,
            "-f",
            "/run/frr/frr.conf",
            "-u",
            "root",
            "-g",
            "root",
            "-P",
            "0",
            "--log",
            "stdout",
        ];
}
