using System.Runtime.CompilerServices;
using Manet.Protocols;

#pragma warning disable RS0041 // The members that the compiler writes for a record struct have no nullable marks.

// The pending request table is part of the model, where the prover can read it. Built programs look for it here.
[assembly: TypeForwardedTo(typeof(PendingRequests))]
[assembly: TypeForwardedTo(typeof(PendingTuple))]
[assembly: TypeForwardedTo(typeof(RequestKind))]
[assembly: TypeForwardedTo(typeof(RetryRule))]
[assembly: TypeForwardedTo(typeof(TupleStatus))]
