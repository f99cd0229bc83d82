using System.Runtime.InteropServices;
using System.Text;
using Fluxoid.Cli.Plots;

namespace Fluxoid.Cli;

/// <summary>One run of a subcommand: its flags, the files that it may write, and the means to stop it.</summary>
internal sealed class Call : IDisposable
{
    private const int EchoMilliseconds = 100;

    private readonly ParseResult parsed;
    private readonly CancellationTokenSource stop = new();
    private readonly PosixSignalRegistration[] signals;
    private readonly Dictionary<Option, Destination> destinations = [];
    private readonly Lock gate = new();
    private PictureFormat pictureFormat;
    private long? firstSignal;

    public Call(ParseResult parsed)
    {
        this.parsed = parsed;
        signals =
        [
            .. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM }.Select(signal =>
                PosixSignalRegistration.Create(signal, OnSignal)
            ),
        ];
    }

    public int Status { get; set; } = ExitStatus.Done;

    /// <summary>Where the result goes. The best so far of a stopped run is printed, so that it replaces no finished result.</summary>
    public Destination Output =>
        (stop.IsCancellationRequested ? null : File(Flags.Output)) ?? Destination.StandardOutput;

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    /// <summary>The values of a repeatable flag, or null if it was not given.</summary>
    public string[]? Any(Option<string[]> option) => Get(option) is [_, ..] values ? values : null;

    public Destination? File(Option<string> flag) => destinations.GetValueOrDefault(flag);

    /// <summary>Checks every output before any work is done. None may be one of the inputs, or another output.</summary>
    public void Prepare(params IEnumerable<string> inputs)
    {
        if (Get(Flags.Plot) is { } picture)
        {
            pictureFormat = Values.Extension<PictureFormat>(picture)
                ?? throw new InputException($"--plot takes a file that ends in .png or .svg, not '{picture}'");
            PlotFont.Install();
        }
        var taken = inputs.Select(path => (Path: Paths.Resolve(path), Role: "an input")).ToList();
        foreach (var flag in new[] { Flags.Output, Flags.Plot, Flags.Write })
        {
            if (Get(flag) is not { } path)
                continue;
            var destination = Destination.Open(path, taken);
            lock (gate)
                destinations[flag] = destination;
            if (destination.Target is { } target)
                taken.Add((target, $"also given to {flag.Name}"));
        }
    }

    /// <summary>Runs the library with the user's threads and budget, under a progress bar.</summary>
    public T Compute<T>(Func<RunOptions, T> work, bool showProgress = true)
    {
        var run = new RunOptions
        {
            Threads = (int?)this.Whole(Flags.Threads, 0, int.MaxValue) ?? 0,
            Budget = this.Positive(Flags.Budget) ?? 1,
            Cancellation = stop.Token,
        };
        using var bar =
            showProgress && !Console.IsErrorRedirected ? new ProgressBar(parsed.CommandResult.Command.Name) : null;
        return work(run with { Progress = bar });
    }

    /// <summary>Writes the warnings to standard error, and the result in the form asked for.</summary>
    public void Answer(IEnumerable<string> warnings, Func<string> json, Func<Page> report)
    {
        Terminal.Warn(warnings);
        Print(Get(Flags.Json) ? json() + "\n" : report().ToString());
    }

    public void Print(string text) => Output.Write(stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Draws the plot that <c>--plot</c> asks for, if it does.</summary>
    public void Plot(Func<Figure> draw)
    {
        if (!stop.IsCancellationRequested)
            File(Flags.Plot)?.Write(stream => draw().Save(stream, pictureFormat));
    }

    /// <summary>Writes the circuit that <c>--write</c> asks for, if it does.</summary>
    public void Save(Circuit circuit) =>
        File(Flags.Write)?.Write(stream => stream.Write(Encoding.UTF8.GetBytes(circuit.ToYaml())));

    /// <summary>Puts the finished files in place, unless the run was stopped, and returns the exit status.</summary>
    public int Finish()
    {
        if (stop.IsCancellationRequested)
        {
            Terminal.Tell(destinations.Count == 0 ? "interrupted" : "interrupted; no file was changed");
            return ExitStatus.Interrupted;
        }
        foreach (var destination in destinations.Values)
            destination.Commit();
        return Status;
    }

    public void Dispose()
    {
        foreach (var signal in signals)
            signal.Dispose();
        foreach (var destination in destinations.Values)
            destination.Dispose();
        stop.Dispose();
    }

    /// <summary>The first signal asks the library to stop; a second ends the process at once.</summary>
    private void OnSignal(PosixSignalContext context)
    {
        lock (gate)
        {
            // Tools such as timeout signal the process and then its group, which is one request.
            firstSignal ??= Environment.TickCount64;
            context.Cancel = Environment.TickCount64 - firstSignal < EchoMilliseconds;
            if (context.Cancel)
                stop.Cancel();
            else
                foreach (var destination in destinations.Values)
                    destination.Discard();
        }
    }
}
