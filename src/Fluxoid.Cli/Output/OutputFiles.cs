using System.Collections.Concurrent;

namespace Fluxoid.Cli.Output;

/// <summary>The files of one run, by the flag that names each. They are put in place together, or not at all.</summary>
internal sealed class OutputFiles : IDisposable
{
    // A signal's thread may discard the files while they are being opened.
    private readonly ConcurrentDictionary<Option, Destination> files = [];

    public bool IsEmpty => files.IsEmpty;

    public Destination? Find(Option flag) => files.GetValueOrDefault(flag);

    /// <summary>Checks that a path can be written and is not in use, and changes nothing.</summary>
    public void Open(Option flag, string path, IReadOnlyList<string> inputs) =>
        files[flag] = Destination.Open(path, target => RoleOf(target, inputs));

    public void Commit()
    {
        foreach (var file in files.Values)
            file.Commit();
    }

    public void Discard()
    {
        foreach (var file in files.Values)
            file.Discard();
    }

    public void Dispose()
    {
        foreach (var file in files.Values)
            file.Dispose();
    }

    private string? RoleOf(string target, IReadOnlyList<string> inputs)
    {
        if (inputs.Select(Paths.Resolve).Contains(target, Paths.Comparer))
            return "an input";
        foreach (var (flag, file) in files)
        {
            if (Paths.Comparer.Equals(file.Target, target))
                return $"also given to {flag.Name}";
        }
        return null;
    }
}
