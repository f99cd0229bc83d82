using System.Text.Json.Serialization;

namespace Fluxoid.Workbench;

/// <summary>A question about a circuit. It carries the whole text, so no answer depends on an earlier one.</summary>
internal sealed record Question(
    string Text,
    Dictionary<string, string>? Set = null,
    string[]? Port = null,
    string[]? Values = null,
    string[]? Quantities = null,
    ParameterRange? Over = null,
    string Where = "",
    int Points = 1001,
    int Turns = 2,
    int Levels = 6,
    string? Method = null,
    bool GroundOnly = false,
    bool Saddles = false,
    ParameterRange? Across = null,
    int Rows = 101,
    SignalParameter? Signal = null
)
{
    public ParameterRange Along() =>
        Over ?? throw new InputException("the request needs 'over', with a name, from and to");
}

/// <summary>One more parameter for the circuit: a signal's frequency, in GHz.</summary>
internal sealed record SignalParameter(string Name, double Value);

internal sealed record ParameterRange(string Name, double From, double To);

internal sealed record SaveRequest(string Text, string Version);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(Question))]
[JsonSerializable(typeof(SaveRequest))]
internal sealed partial class Requests : JsonSerializerContext;
