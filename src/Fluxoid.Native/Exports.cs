using System.Runtime.InteropServices;

namespace Fluxoid.Native;

/// <summary>
/// The C entry points, private to the Python package of the same version. An exception that crossed one would end the
/// process, so each catches everything and returns <see cref="Failed"/>.
/// </summary>
internal static unsafe class Exports
{
    private const int Done = 0;
    private const int Running = 0;
    private const int Failed = -1;

    /// <summary>Starts a JSON request, and returns its job.</summary>
    [UnmanagedCallersOnly(EntryPoint = "fluxoid_start")]
    public static long Start(byte* request, long length)
    {
        try
        {
            return Handles.Add(new Job(new ReadOnlySpan<byte>(request, checked((int)length)).ToArray()));
        }
        catch (Exception)
        {
            return Failed;
        }
    }

    /// <summary>Waits for a job and stores the share done. Returns 0 while it runs, then its reply's length.</summary>
    [UnmanagedCallersOnly(EntryPoint = "fluxoid_wait")]
    public static long Wait(long handle, long milliseconds, double* share)
    {
        try
        {
            var job = Handles.Get<Job>(handle);
            bool finished = job.Wait((int)milliseconds);
            *share = job.Share;
            if (!finished)
                return Running;
            return job.Reply.Length > 0 ? job.Reply.Length : Failed;
        }
        catch (Exception)
        {
            return Failed;
        }
    }

    /// <summary>Asks a job to stop.</summary>
    [UnmanagedCallersOnly(EntryPoint = "fluxoid_cancel")]
    public static long Cancel(long handle)
    {
        try
        {
            Handles.Get<Job>(handle).Cancel();
            return Done;
        }
        catch (Exception)
        {
            return Failed;
        }
    }

    /// <summary>Copies a finished job's reply.</summary>
    [UnmanagedCallersOnly(EntryPoint = "fluxoid_reply")]
    public static long Reply(long handle, byte* target, long length)
    {
        try
        {
            Handles.Get<Job>(handle).Reply.CopyTo(new Span<byte>(target, (int)length));
            return Done;
        }
        catch (Exception)
        {
            return Failed;
        }
    }

    /// <summary>Copies a table, one column after another.</summary>
    [UnmanagedCallersOnly(EntryPoint = "fluxoid_copy")]
    public static long Copy(long handle, double* target)
    {
        try
        {
            var table = Handles.Get<Table>(handle);
            for (int column = 0; column < table.Columns.Count; column++)
            {
                double* start = target + (long)column * table.RowCount;
                table[column].Span.CopyTo(new(start, table.RowCount));
            }
            return Done;
        }
        catch (Exception)
        {
            return Failed;
        }
    }

    /// <summary>Lets go of any handle.</summary>
    [UnmanagedCallersOnly(EntryPoint = "fluxoid_release")]
    public static long Release(long handle)
    {
        try
        {
            Handles.Release(handle);
            return Done;
        }
        catch (Exception)
        {
            return Failed;
        }
    }

    /// <summary>
    /// Tries <see cref="Shortcut.Evaluate"/>. After a failure the caller repeats the call as a job, which says why.
    /// </summary>
    [UnmanagedCallersOnly(EntryPoint = "fluxoid_evaluate")]
    public static long Evaluate(long plan, long points, double* inputs, double* outputs)
    {
        try
        {
            return Shortcut.Evaluate(Handles.Get<Plan>(plan), (int)points, inputs, outputs);
        }
        catch (Exception)
        {
            return Failed;
        }
    }
}
