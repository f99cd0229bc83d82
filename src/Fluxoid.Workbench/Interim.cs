using System.Text.Json;

namespace Fluxoid.Workbench;

/// <summary>What a computation has to show while it runs: its share done, and perhaps a rough answer.</summary>
internal sealed class Interim : IProgress<double>
{
    private Action<Utf8JsonWriter>? rough;

    public double Done { get; private set; }

    public void Report(double value) => Done = double.IsFinite(value) ? value : 0;

    /// <summary>Replaces any that has not been sent. It is written on another thread, and only if it is sent.</summary>
    public void Offer(Action<Utf8JsonWriter> members) => Volatile.Write(ref rough, members);

    public ReadOnlyMemory<byte> TakeLine() =>
        Reply.Line(json =>
        {
            json.WriteNumber("progress", Done);
            if (Interlocked.Exchange(ref rough, null) is not { } members)
                return;
            json.WriteStartObject("rough");
            members(json);
            json.WriteEndObject();
        });
}
