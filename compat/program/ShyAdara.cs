using Manet.Model;
using Manet.Protocols.Adara;

namespace User;

// Overrides every decision and handler of ADARA. Only the destination answers a request.
public sealed class ShyAdara() : AdaraProtocol(AdaraPresets.Repaired)
{
    protected override bool CanAnswer(Advertisement route, SeqNo? wanted) => false;

    protected override bool ForwardsReply(bool isDesignated, int pendingTuples, bool isJoined) =>
        base.ForwardsReply(isDesignated, pendingTuples, isJoined);

    protected override NodeId LeaderFor(AdaraState state, AdaraRequest request) => base.LeaderFor(state, request);

    protected override AdaraState ProcessRequest(NodeContext node, AdaraState state, NodeId from, AdaraRequest request)
    {
        node.Note("shy-request");
        return base.ProcessRequest(node, state, from, request);
    }

    protected override AdaraState ProcessReply(NodeContext node, AdaraState state, NodeId from, AdaraReply reply)
    {
        node.Note("shy-reply");
        return base.ProcessReply(node, state, from, reply);
    }

    protected override AdaraState ProcessJoin(NodeContext node, AdaraState state, NodeId from, AdaraJoin join)
    {
        node.Note("shy-join");
        return base.ProcessJoin(node, state, from, join);
    }

    protected override AdaraState ProcessError(NodeContext node, AdaraState state, NodeId from, AdaraError error)
    {
        node.Note("shy-error");
        return base.ProcessError(node, state, from, error);
    }

    protected override AdaraState ProcessHello(NodeContext node, AdaraState state, NodeId from, Advertisement hsn)
    {
        node.Note("shy-hello");
        return base.ProcessHello(node, state, from, hsn);
    }
}
