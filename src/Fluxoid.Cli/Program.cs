using System.CommandLine.Help;
using Fluxoid.Cli;
using Fluxoid.Cli.Commands;

const string Description =
    "Every equilibrium of a Josephson circuit, and the Hamiltonian around each.\n"
    + "To start: fluxoid example snail -o snail.yaml && fluxoid analyze snail.yaml";

// Not a RootCommand, which would take its name from the assembly.
Command root = new("fluxoid", Description)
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
    new ConvertCommand(),
    new ExampleCommand(),
    new UiCommand(),
    new QuantitiesCommand(),
};

bool asksForHelp = args is [] or ["help", ..];
string[] words = asksForHelp ? [.. args.Skip(1), "--help"] : args;

// Without bundling and response files, -q -kerr is an expression and @x.yaml is a file.
var parsed = root.Parse(words, new() { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
try
{
    if (parsed.Action is not HelpAction)
        Usage.Check(parsed);
    return parsed.Invoke(new() { EnableDefaultExceptionHandler = false });
}
catch (Exception error)
{
    return ExitStatus.Report(error);
}
