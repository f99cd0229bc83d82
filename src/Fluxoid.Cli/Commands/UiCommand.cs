using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using Fluxoid.Workbench;

namespace Fluxoid.Cli.Commands;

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
            CircuitFile,
            [Listen, NoBrowser, Flags.Set, Flags.Port, Flags.Threads]
        ) { }

    protected override void Run(Call call)
    {
        var options = new WorkbenchOptions
        {
            File = call.Get(CircuitFile),
            Listen = call.Count(Listen, least: 0, most: IPEndPoint.MaxPort) ?? 0,
            Settings = call.Settings(),
            Port = call.Port(),
            Threads = call.RunOptions().Threads,
        };
        if (FirstCircuit(options.File) is { } circuit)
            call.Adjust(circuit);
        var serving = WorkbenchServer.RunAsync(options, address => Announce(call, address), call.Cancellation);
        serving.GetAwaiter().GetResult();
    }

    /// <summary>The circuit to check the flags against. A file with errors still opens, to be mended there.</summary>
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
        call.Output.Write(address + "\n");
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
