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
    bool Saddles = false
);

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
