using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace Fluxoid.Cli.Tests;

public sealed record Outcome(int Status, string Output, string Error)
{
    public JsonElement Json => JsonElement.Parse(Output);

    public string[] Lines => Output.TrimEnd('\n').Split('\n');

    /// <summary>The numbers under a CSV header.</summary>
    public double[][] Rows =>
        [
            .. Lines
                .Skip(1)
                .Select(line =>
                    line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
                ),
        ];
}

/// <summary>
/// Runs shell lines in a fresh folder that holds the examples. FLUXOID_COMMAND is the full path of another build to
/// test, such as the native one.
/// </summary>
public abstract class CommandTest : IDisposable
{
    /// <summary>Only turns a hang into a failure.</summary>
    private static readonly TimeSpan LongestRun = TimeSpan.FromMinutes(5);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("fluxoid");
    private readonly List<Process> started = [];

    protected CommandTest()
    {
        string command = Environment.GetEnvironmentVariable("FLUXOID_COMMAND")
            ?? Path.Combine(AppContext.BaseDirectory, "Fluxoid.Cli");
        File.CreateSymbolicLink(Path.Combine(folder.CreateSubdirectory("bin").FullName, "fluxoid"), command);
        foreach (string name in Examples.Names)
            Write(name + ".yaml", Examples.Text(name));
    }

    public void Dispose()
    {
        foreach (var process in started)
        {
            process.Kill(entireProcessTree: true);
            process.Dispose();
        }
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string PathOf(string name) => Path.Combine(folder.FullName, name);

    protected void Write(string name, string text) => File.WriteAllText(PathOf(name), text);

    protected string Read(string name) => File.ReadAllText(PathOf(name));

    protected FileInfo[] Temporaries() => folder.GetFiles(".fluxoid-*");

    /// <summary>A design job for the SNAIL example.</summary>
    protected void WriteDesign(
        string goals = "require: [f = 6 GHz, kerr = 0]",
        string circuit = "circuit: snail.yaml"
    ) => Write("design.yaml", $"{circuit}\nvary: {{Ic: [0.5 uA, 5 uA], phi: [0 Phi0, 0.5 Phi0]}}\n{goals}\n");

    /// <summary>A fit job on a SNAIL of Ic = 1.5 uA and alpha = 0.2, with noise and a wild point on line 7.</summary>
    protected void WriteFit()
    {
        const int WildRow = 5;
        const string Job = """
            circuit: snail.yaml
            data: data.csv
            inputs: {phi: flux}
            observed: {f: {column: frequency, unit: GHz}}
            vary: {Ic: [0.5 uA, 5 uA], alpha: [0.02, 0.3]}
            loss: robust

            """;
        var truth = Examples.Load("snail").With("Ic", 1.5).With("alpha", 0.2).Sweep([new("phi", 0, 0.45, 20)], ["f"]);
        Write("data.csv", "flux,frequency\n" + string.Concat(Enumerable.Range(0, truth.RowCount).Select(Line)));
        Write("fit.yaml", Job);

        string Line(int row)
        {
            double error = row == WildRow ? 0.5 : 1e-3 * Math.Sin(7 * row);
            return $"{truth[0].Span[row]},{truth[1].Span[row] + error}\n";
        }
    }

    protected Process Start(string line)
    {
        var start = new ProcessStartInfo("sh", ["-c", line])
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = $"{PathOf("bin")}:{start.Environment["PATH"]}";
        start.Environment["SHELL"] = "/bin/sh";
        started.Add(Process.Start(start)!);
        return started[^1];
    }

    /// <summary>Starts a line with a terminal for all three streams.</summary>
    protected Process StartOnTerminal(string line) =>
        Start($"exec env --default-signal=INT script --quiet --return --command 'exec {line}' /dev/null");

    protected static void AwaitExit(Process process) =>
        Assert.True(process.WaitForExit(LongestRun), "the command hangs");

    protected static Outcome Finish(Process process)
    {
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        AwaitExit(process);
        return new(process.ExitCode, output.Result, error.Result);
    }

    protected Outcome Run(string line, int status = 0)
    {
        var outcome = Finish(Start(line));
        Assert.True(outcome.Status == status, $"status {outcome.Status}, not {status}: {outcome.Error}");
        return outcome;
    }
}
