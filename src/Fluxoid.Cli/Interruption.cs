using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Fluxoid.Cli;

/// <summary>
/// Ctrl-C and SIGTERM. The first signal asks the work to stop. If it has not done so in time, or a second signal
/// comes, the process cleans up and ends, whatever the work is doing or waiting for.
/// </summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>How long a study has to give its best so far. With the farewell and the exit, under a second.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(800);

    /// <summary>How long the last message may take: standard error can be a pipe that nobody reads.</summary>
    private static readonly TimeSpan Farewell = TimeSpan.FromMilliseconds(150);

    /// <summary>Tools such as timeout signal the process and then its group. Signals this close are one.</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(100);

    private readonly CancellationTokenSource stop = new();
    private readonly Lock gate = new();
    private readonly PosixSignalRegistration[] signals;
    private readonly Action cleanUp;
    private readonly Action announce;
    private Stopwatch? sinceFirstSignal;
    private bool concluded;

    /// <param name="cleanUp">Removes what a run that is cut short would leave behind.</param>
    /// <param name="announce">Tells the user that the run was cut short.</param>
    public Interruption(Action cleanUp, Action announce)
    {
        this.cleanUp = cleanUp;
        this.announce = announce;
        signals =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
        ];
    }

    public CancellationToken Token => stop.Token;

    /// <summary>Takes the run's last step, unless a signal came first. No signal can cut that step in two.</summary>
    public bool TryConclude(Action lastStep)
    {
        lock (gate)
        {
            if (sinceFirstSignal is not null)
                return false;
            lastStep();
            concluded = true;
            return true;
        }
    }

    /// <summary>The token's source stays, as a signal's thread or abandoned work may still be using it.</summary>
    public void Dispose()
    {
        foreach (var signal in signals)
            signal.Dispose();
    }

    private void OnSignal(PosixSignalContext context)
    {
        lock (gate)
        {
            context.Cancel = true;
            if (concluded)
                return;
            if (sinceFirstSignal is null)
            {
                sinceFirstSignal = Stopwatch.StartNew();

                // Its own thread, since the pool's may all be busy.
                new Thread(EndAfterGrace) { IsBackground = true }.Start();
            }
            else if (sinceFirstSignal.Elapsed > Echo)
            {
                // The signal now takes its default course, and ends the process.
                cleanUp();
                context.Cancel = false;
            }
        }
        stop.Cancel();
    }

    private void EndAfterGrace()
    {
        Thread.Sleep(Grace);
        cleanUp();
        var messenger = new Thread(() => announce()) { IsBackground = true };
        messenger.Start();
        messenger.Join(Farewell);
        Environment.Exit(ExitStatus.Interrupted);
    }
}
