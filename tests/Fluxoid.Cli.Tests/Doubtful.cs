using System.Text.Json;

namespace Fluxoid.Cli.Tests;

/// <summary>Circuits about which the library warns, for following a warning through each front end.</summary>
internal static class Doubtful
{
    /// <summary>A transmon with a parameter that shares its name with a quantity.</summary>
    public const string Shadowed = """
        parameters: {EJ: 20 GHz, kerr: 1}
        port: [a, b]
        elements:
          J: {type: junction, nodes: [a, b], EJ: EJ, C: 100 fF}
        """;

    /// <summary>An expression that meets that name.</summary>
    public const string Quantity = "f+kerr";

    public const string ShadowWarning = "'kerr' is taken as the quantity";

    /// <summary>What the effective method says of the SNAIL example.</summary>
    public const string BranchWarning = "principal branch";

    /// <summary>What a search of the ATS example says under <see cref="TinyBudget"/>.</summary>
    public const string ProofWarning = "not proved";

    public const double TinyBudget = 1e-9;

    /// <summary>What writing a circuit with a flux in scqubits' format says.</summary>
    public const string FluxWarning = "hold no flux";

    /// <summary>A transmon and a resonator whose grounds are spelled differently.</summary>
    public const string TwoGrounds = """
        elements:
          J: {type: junction, nodes: [q, gnd], EJ: 15 GHz, C: 80 fF}
          Cc: {type: capacitor, nodes: [q, r], C: 5 fF}
          Lr: {type: inductor, nodes: [r, 0], L: 1.4 nH}
          Cr: {type: capacitor, nodes: [r, 0], C: 370 fF}
        """;

    public const string GroundWarning = "gnd and 0 are separate nodes";

    public const string DesignJob = $$"""
        circuit: shadowed.yaml
        vary: {EJ: [10 GHz, 30 GHz]}
        require: [{{Quantity}} = 5 GHz]
        """;

    public const string FitJob = $$"""
        circuit: shadowed.yaml
        data: measured.csv
        inputs: {EJ: EJ}
        observed: { {{Quantity}}: y }
        vary: {J.C: [50 fF, 200 fF]}
        """;

    public const string FitData = "EJ,y\n15,4.63\n20,5.37\n25,6.03\n";

    public static void AssertWarns(JsonElement reply, string warning)
    {
        Assert.True(reply.TryGetProperty("warnings", out var warnings), $"no warnings in {reply}");
        Assert.Contains(warnings.EnumerateArray(), each => each.GetString()!.Contains(warning));
    }
}
