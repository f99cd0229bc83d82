namespace Fluxoid.Cli.Arguments;

/// <summary>
/// The flags that several commands share. Values stay text here, so that every refusal can say what to write instead.
/// </summary>
internal static class Flags
{
    public static Option<string[]> Set { get; } =
        Repeated("--set", "NAME=VALUE", "Set a parameter or an element's value, as in phi=0.4 or Ja.Ic=900nA.");
    public static Option<string> Port { get; } = Single("--port", "A,B", "Put the port between these two nodes.");
    public static Option<string> Threads { get; } =
        Single("--threads", "N", "Threads to use; the default is every core.");
    public static Option<string> Budget { get; } =
        Single(
            "--budget",
            "FACTOR",
            "Multiply the work allowed for proving a search complete, or a driven state stable."
        );
    public static Option<bool> Json { get; } = Switch("--json", "Write JSON.");
    public static Option<string> Output { get; } = Single("--output", "FILE", "Write the result to a file.", "-o");
    public static Option<string[]> Quantity { get; } =
        Repeated("--quantity", "EXPR", "A quantity or expression to report; see 'fluxoid quantities'.", "-q");
    public static Option<string> Format { get; } =
        Single("--format", "csv|tsv|json|npy", "The table's format; the default follows -o's extension, else csv.");
    public static Option<string> Plot { get; } = Single("--plot", "FILE", "Draw the result, to a .png or .svg file.");
    public static Option<string> Write { get; } = Single("--write", "FILE", "Write the resulting circuit to a file.");

    /// <summary>What every command that computes takes.</summary>
    public static Option[] Common { get; } = [Set, Port, Threads, Budget, Output];

    public static Argument<string> CircuitFile { get; } =
        new("FILE") { Description = "A circuit file, Fluxoid's or scqubits', or a Q3D or Palace capacitance matrix." };

    public static Option<string> Single(string name, string value, string help, params string[] aliases) =>
        new(name, aliases) { HelpName = value, Description = help };

    public static Option<string[]> Repeated(string name, string value, string help, params string[] aliases) =>
        new(name, aliases) { HelpName = value, Description = help + " Repeatable." };

    public static Option<bool> Switch(string name, string help) =>
        new(name) { Description = help, Arity = ArgumentArity.Zero };

    public static T Required<T>(this T option)
        where T : Option
    {
        option.Required = true;
        return option;
    }
}
