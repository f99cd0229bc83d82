using System.Diagnostics;

namespace Fluxoid.Cli.Output;

/// <summary>A one-line bar on standard error. It appears once a run has taken a while, and leaves no trace.</summary>
internal sealed class ProgressBar : IProgress<double>, IDisposable
{
    private const int Width = 30;
    private const int LongestLine = 60;

    /// <summary>The classic Windows console prints an escape sequence instead of obeying it.</summary>
    private static readonly string ClearLine = OperatingSystem.IsWindows()
        ? $"\r{new string(' ', LongestLine)}\r"
        : "\r\e[K";

    /// <summary>A run shorter than this would only make the bar flicker.</summary>
    private static readonly TimeSpan FirstDrawing = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Redrawing = TimeSpan.FromMilliseconds(200);

    private readonly string label;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private readonly Timer timer;
    private double share;
    private bool drawn;
    private bool ended;

    public ProgressBar(string label)
    {
        this.label = label;
        timer = new(_ => Draw(), null, FirstDrawing, Redrawing);
    }

    public void Report(double value) => Volatile.Write(ref share, value);

    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            if (drawn && !ended)
                Terminal.WriteError(ClearLine);
            ended = true;
        }
    }

    private static string Bar(double done)
    {
        string filled = new('#', (int)(done * Width));
        return $" [{filled.PadRight(Width, '-')}] {Math.Floor(100 * done), 3}%";
    }

    private void Draw()
    {
        double done = Math.Clamp(Volatile.Read(ref share), 0, 1);
        string bar = done > 0 ? Bar(done) : "";
        lock (gate)
        {
            if (ended)
                return;
            drawn = true;
            Terminal.WriteError($"{ClearLine}{label}{bar}  {clock.Elapsed.TotalSeconds:F0} s");
        }
    }
}
