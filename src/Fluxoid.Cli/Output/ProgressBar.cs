using System.Diagnostics;

namespace Fluxoid.Cli.Output;

/// <summary>A one-line bar on standard error. It appears only once a run has taken a while, and leaves no trace.</summary>
internal sealed class ProgressBar : IProgress<double>, IDisposable
{
    private const int Width = 30;
    private const string ClearLine = "\r\e[K";

    private readonly string label;
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly Lock gate = new();
    private readonly Timer timer;
    private double share;
    private bool drawn,
        ended;

    public ProgressBar(string label)
    {
        this.label = label;
        timer = new(_ => Draw(), null, dueTime: 500, period: 200);
    }

    public void Report(double value) => Volatile.Write(ref share, value);

    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            ended = true;
            if (drawn)
                Terminal.WriteError(ClearLine);
        }
    }

    private void Draw()
    {
        double done = Math.Clamp(Volatile.Read(ref share), 0, 1),
            seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        string bar =
            done > 0
                ? $" [{new string('#', (int)(done * Width)).PadRight(Width, '-')}] {Math.Floor(100 * done), 3}%"
                : "";
        lock (gate)
        {
            if (ended)
                return;
            drawn = true;
            Terminal.WriteError($"{ClearLine}{label}{bar}  {seconds:F0} s");
        }
    }
}
