using System.ComponentModel;
using System.Diagnostics;
using Fluxoid.Workbench;

namespace Fluxoid.Cli;

internal sealed class UiCommand : Verb
{
    private static readonly Argument<string?> CircuitFile = new("FILE")
    {
        Description = "A circuit file to edit; without one, the examples open.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private static readonly Option<string> Listen = Flags.Single(
        "--listen",
        "PORT",
        "The TCP port on 127.0.0.1; the default is any free one."
    );
    private static readonly Option<bool> NoBrowser = Flags.Switch("--no-browser", "Only print the address.");

    public UiCommand()
        : base(
            "ui",
            "Open the workbench: a schematic, sliders and live plots in the browser.",
            Listen,
            NoBrowser,
            Flags.Set,
            Flags.Port,
            Flags.Threads
        ) => Arguments.Add(CircuitFile);

    protected override void Run(Call call)
    {
        var options = new WorkbenchOptions
        {
            File = call.Get(CircuitFile),
            Listen = (int?)call.Whole(Listen, 0, ushort.MaxValue) ?? 0,
            Settings = [.. (call.Any(Flags.Set) ?? []).Select(text => Values.Pair(Flags.Set, text, "phi=0.4"))],
            Port =
                call.Get(Flags.Port) is not { } port ? null
                : port.Split(',', StringSplitOptions.TrimEntries) is [[_, ..] from, [_, ..] to] ? (from, to)
                : throw Values.Malformed(Flags.Port, port, "top,gnd"),
        };
        if (FirstCircuit(options.File) is { } circuit)
            call.Adjust(circuit);
        call.Compute(
            run =>
            {
                WorkbenchServer
                    .RunAsync(
                        options with
                        {
                            Threads = run.Threads,
                        },
                        address => Announce(call, address),
                        run.Cancellation
                    )
                    .GetAwaiter()
                    .GetResult();
                return 0;
            },
            showProgress: false
        );
    }

    /// <summary>The circuit to check the flags against. A file with errors still opens, to be mended in the editor.</summary>
    private static Circuit? FirstCircuit(string? path)
    {
        try
        {
            return path is null ? Examples.Load("snail") : Circuit.Load(path);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static void Announce(Call call, string address)
    {
        call.Print(address + "\n");
        Terminal.Tell("the workbench is at that address; Ctrl+C stops it");
        if (call.Get(NoBrowser))
            return;
        try
        {
            Process.Start(new ProcessStartInfo(address) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            Terminal.Tell("no browser could be started; open the address yourself");
        }
    }
}
