using System.Globalization;

namespace Fluxoid.Tests;

internal static class Support
{
    public static string Checkout { get; } = FindRoot(AppContext.BaseDirectory);

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Directory.Build.props")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);

    public static string ReferencePath(string folder, string name) =>
        Path.Combine(Checkout, "tests", "reference", folder, name);

    public static Circuit Reference(string name) => Circuit.Load(ReferencePath("circuits", name + ".yaml"));

    /// <summary>The critical current of a junction whose EJ is 1 GHz: 4π e × 1 GHz.</summary>
    public const double AmperesPerGHz = 4 * Math.PI * 1.602176634e-19 * 1e9;

    /// <summary>Keeps the warnings of a bare number off the console.</summary>
    public static RunOptions Quietly { get; } = new() { OnWarning = _ => { } };

    public static string Num(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>A circuit from lines such as "J: junction top gnd EJ: 10 GHz, EC: 1 GHz".</summary>
    public static Circuit Make(string head, params IEnumerable<string> elements) =>
        Circuit.Parse($"{head}\nelements:\n" + string.Concat(elements.Select(ElementLine)));

    public static string ElementLine(string line)
    {
        string[] words = line.Split(' ', 5);
        string ends = words[1] == "mutual" ? "inductors" : "nodes";
        return $"  {words[0]} {{type: {words[1]}, {ends}: [{words[2]}, {words[3]}], {words[4]}}}\n";
    }

    public static Analysis Everything(this Circuit circuit, params string[] quantities) =>
        circuit.Analyze(new() { MaxIndex = int.MaxValue, Quantities = quantities });

    public static Analysis Minima(this Circuit circuit, params string[] quantities) =>
        circuit.Analyze(new() { Quantities = quantities });

    public static void Close(double expected, double actual, double relative = 1e-9, double absolute = 0) =>
        Assert.True(
            Math.Abs(actual - expected) <= relative * Math.Abs(expected) + absolute,
            $"expected {expected:R}, got {actual:R}"
        );

    public static void Close(
        IEnumerable<double> expected,
        IEnumerable<double> actual,
        double relative = 1e-9,
        double absolute = 0
    )
    {
        Assert.Equal(expected.Count(), actual.Count());
        foreach (var (want, got) in expected.Zip(actual))
            Close(want, got, relative, absolute);
    }

    /// <summary>Runs a check on a random circuit, and puts the circuit's file in the message if it fails.</summary>
    public static T Showing<T>(Circuit circuit, Func<T> check)
    {
        try
        {
            return check();
        }
        catch (Exception error)
        {
            throw new Xunit.Sdk.XunitException($"{error.Message}\n{circuit.ToYaml()}", error);
        }
    }

    public static double Between(this Random random, double low, double high) =>
        low + (high - low) * random.NextDouble();

    public static T OneOf<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>To hunt for faults, set FLUXOID_SEEDS to how many times the usual number of seeds to try.</summary>
    public static TheoryData<int> Seeds(int count)
    {
        int times = int.Parse(Environment.GetEnvironmentVariable("FLUXOID_SEEDS") ?? "1", CultureInfo.InvariantCulture);
        return [.. Enumerable.Range(0, times * count)];
    }
}

/// <summary>A folder that is deleted with the test.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("fluxoid");

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(Path.Combine(folder.FullName, name), bytes);
        return Path.Combine(folder.FullName, name);
    }

    public void Dispose() => folder.Delete(recursive: true);
}
