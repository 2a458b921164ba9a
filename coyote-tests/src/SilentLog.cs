using Microsoft.Coyote.Runtime;
using Monitor = Microsoft.Coyote.Specifications.Monitor;

namespace Manet.Coyote;

/// <summary>Replaces Coyote's own log, which keeps a line for each choice in memory at any verbosity.</summary>
internal sealed class SilentLog : RuntimeLogTextFormatter
{
    public override void OnRandom(bool result, string callerName, string callerType) { }

    public override void OnRandom(int result, string callerName, string callerType) { }

    public override void OnMonitorExecuteAction(string monitorType, string stateName, string actionName) { }

    public override void OnMonitorRaiseEvent(string monitorType, string stateName, Monitor.Event e) { }

    public override void OnMonitorStateTransition(
        string monitorType,
        string stateName,
        bool isEntry,
        bool? isInHotState
    ) { }

    public override void OnMonitorProcessEvent(
        string monitorType,
        string stateName,
        string senderName,
        string senderType,
        string senderStateName,
        Monitor.Event e
    ) { }
}
