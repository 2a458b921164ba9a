namespace Manet.Protocols.Tests;

/// <summary>Passes packets between routers, for protocols in which only a router can issue an update.</summary>
internal static class Exchanges
{
    /// <summary>The routers A, B, C and D, none of which has heard another.</summary>
    public static (Router A, Router B, Router C, Router D) FourRouters(this Protocol protocol)
    {
        Router Named(string name) => new(protocol, name, "A B C D");
        return (Named("A"), Named("B"), Named("C"), Named("D"));
    }

    /// <summary>Gives the packets of a router's last step to others.</summary>
    public static void Tell(this Router sender, params Router[] hearers)
    {
        foreach (var (packet, hearer) in sender.Sent.SelectMany(_ => hearers, (packet, hearer) => (packet, hearer)))
        {
            hearer.Receive(sender.Names[sender.Id], packet);
        }
    }

    /// <summary>Fires a timer, gives what is sent to others, and returns it in words.</summary>
    public static string Send(this Router sender, string timer, params Router[] hearers)
    {
        sender.Fire(timer);
        sender.Tell(hearers);
        return string.Join(" ", sender.Sent.Select(packet => packet.Describe(sender.Names)));
    }
}
