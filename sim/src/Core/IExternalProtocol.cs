namespace Manet.Sim;

/// <summary>A protocol whose nodes are programs outside this process, which need the simulation's clock.</summary>
internal interface IExternalProtocol
{
    /// <summary>The simulation is built, and no node has started yet.</summary>
    void Attach(Simulation simulation);
}

/// <summary>A message that is already an Ethernet frame, as a real program sent it.</summary>
internal interface IEthernetFrame
{
    ReadOnlyMemory<byte> Ethernet { get; }
}
