using Manet.Protocols.Dsr;
using Manet.Protocols.SourceRouting;
using Manet.Protocols.Tests.SourceRouting;

namespace Manet.Protocols.Tests.Dsr;

/// <summary>DSR's messages, as a node receives them. Tests are named after the sections of RFC 4728.</summary>
internal static class DsrDriving
{
    public static Router Node(string self, params string[] settings) => SourceDriving.Node("dsr", self, settings);

    public static string[] HearRequest(
        this Router node,
        string record,
        string target = "D",
        uint id = 1,
        int hopLimit = 63,
        string? broken = null,
        bool urgent = false
    ) =>
        node.Receive(
                record[^1..],
                new DsrRequest(new(id), node.Path(record), node[target], hopLimit)
                {
                    Broken = broken is null ? null : node.Link(broken),
                    IsUrgent = urgent,
                }
            )
            .Acts();

    public static DsrReply Reply(this Router node, string found, string back, char to) =>
        new(node.Route(back, to), node.Path(found));

    public static RouteError Error(this Router node, string broken, string back, char to) =>
        new(node.Route(back, to), node.Link(broken));
}
