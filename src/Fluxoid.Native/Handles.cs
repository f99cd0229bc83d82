using System.Collections.Concurrent;

namespace Fluxoid.Native;

/// <summary>
/// The objects that Python holds, by number. A stale number is an error, where a pointer would crash.
/// </summary>
internal static class Handles
{
    private static readonly ConcurrentDictionary<long, object> Live = [];
    private static long last;

    public static long Add(object item)
    {
        long handle = Interlocked.Increment(ref last);
        Live[handle] = item;
        return handle;
    }

    public static T Get<T>(long handle) => (T)Live[handle];

    public static void Release(long handle) => Live.TryRemove(handle, out _);
}
