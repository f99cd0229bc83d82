namespace Fluxoid.Numerics;

/// <summary>
/// The cancellation token of the call that this thread is working for. Long loops deep in the library poll it, so that
/// the token need not pass through every routine on the way.
/// </summary>
internal static class Interruption
{
    [ThreadStatic]
    private static CancellationToken current;

    /// <summary>The token that this thread watches, to hand to its helpers.</summary>
    public static CancellationToken Current => current;

    public static void Poll() => current.ThrowIfCancellationRequested();

    /// <summary>Makes a token this thread's until the scope is disposed.</summary>
    public static Scope Watch(CancellationToken token)
    {
        var scope = new Scope(current);
        current = token;
        return scope;
    }

    public readonly struct Scope(CancellationToken outer) : IDisposable
    {
        public void Dispose() => current = outer;
    }
}
