using Manet.Protocols.Adara;

namespace Manet.Smt.Tests;

internal static partial class CoverageSubjects
{
    internal interface IPolicy
    {
        NodeId Sender(AdaraState state, NodeId from);
    }

    internal interface ICodec
    {
        AdaraState Encode(NodeContext node, AdaraState state);
    }

    internal sealed record Plain : IPolicy
    {
        public NodeId Sender(AdaraState state, NodeId from) => from;
    }

    internal readonly record struct Odd(int Room) : IPolicy
    {
        NodeId IPolicy.Sender(AdaraState state, NodeId from) => state.Routes.Entries.Count > Room ? default : from;
    }

    /// <summary>Gets at its policy in every way that a copy has to preserve.</summary>
    internal sealed class Guided<T>(T policy, Func<AdaraState, NodeId, NodeId>? choose = null) : Repaired
        where T : IPolicy
    {
        private readonly Dictionary<Settings, T[]> policies = new() { [new()] = [policy] };

        public static string Greeting { get; set; } = "as compiled";

        protected override AdaraState OnMessage(NodeContext node, AdaraState state, NodeId from, Message message)
        {
            node.Note(Greeting);
            var sender = policies[new()][0].Sender(state, choose is null ? from : choose(state, from));
            return base.OnMessage(node, state, sender, message);
        }
    }
}
