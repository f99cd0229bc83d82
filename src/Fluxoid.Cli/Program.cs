using System.CommandLine.Help;
using Fluxoid.Cli.Commands;

namespace Fluxoid.Cli;

internal static class Program
{
    private const string Description =
        "Every equilibrium of a Josephson circuit, and the Hamiltonian around each.\n"
        + "To start: fluxoid example snail -o snail.yaml && fluxoid analyze snail.yaml";

    public static int Main(string[] args)
    {
        bool asksForHelp = args is [] or ["help", ..];
        string[] words = asksForHelp ? [.. args.Skip(1), "--help"] : args;

        // Without bundling and response files, -q -kerr is an expression and @x.yaml is a file.
        var parsed = Root().Parse(words, new() { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Action is not HelpAction)
                Usage.Check(parsed);
            InvocationConfiguration invocation = new() { EnableDefaultExceptionHandler = false };
            if (OperatingSystem.IsWindows())
                invocation.Output = new StreamWriter(WindowsStreams.OpenOutput()) { AutoFlush = true };
            return parsed.Invoke(invocation);
        }
        catch (Exception error)
        {
            return ExitStatus.Report(error);
        }
    }

    /// <summary>Not a RootCommand, which would take its name from the assembly.</summary>
    private static Command Root() =>
        new("fluxoid", Description)
        {
            new HelpOption(),
            new VersionOption(),
            new AnalyzeCommand(),
            new SweepCommand(),
            new FindCommand(),
            new CurveCommand(),
            new ScatterCommand(),
            new AmplifyCommand(),
            new SpectrumCommand(),
            new FloquetCommand(),
            new CoherenceCommand(),
            new DesignCommand(),
            new FitCommand(),
            new ToleranceCommand(),
            new SchematicCommand(),
            new ConvertCommand(),
            new ExampleCommand(),
            new UiCommand(),
            new QuantitiesCommand(),
        };
}
