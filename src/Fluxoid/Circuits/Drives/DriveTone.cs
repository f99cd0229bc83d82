namespace Fluxoid.Circuits;

/// <summary>A drive with its values: Strength cos(2π Frequency t + Phase).</summary>
/// <param name="Name">Its name.</param>
/// <param name="Frequency">Above zero.</param>
/// <param name="Phase">In radians.</param>
/// <param name="Strength">The power of the wave into a feed, or the amplitude that is added to a parameter.</param>
internal sealed record DriveTone(string Name, Term Frequency, Term Phase, Term Strength)
{
    /// <summary>
    /// A parameter in dB, which no file can name, that a study adds to raise all the drives together.
    /// </summary>
    public const string Level = "drive level";

    /// <summary>The feed that it comes through, by its <see cref="Part.Number"/>.</summary>
    public int? Feed { get; init; }

    /// <summary>Or else the parameter that it modulates.</summary>
    public string? Parameter { get; init; }

    /// <summary>What its effects are proportional to: the parameter's amplitude, or the root of the power.</summary>
    public Term Amplitude => Feed is null ? Strength : Term.Sqrt(Strength);

    /// <summary>The name and unit in which its strength is shown: its amplitude, or its power in dBm.</summary>
    public Column Column(Netlist netlist) =>
        Parameter is null
            ? new($"{Name}.{DriveDeclaration.Power}", "dBm")
            : new($"{Name}.{DriveDeclaration.Amplitude}", netlist.Parameters.Values[Parameter].Unit.Name);

    /// <summary>A wave of power P is a source of peak current √(8 P G) beside its feed's conductance G.</summary>
    public static Term CurrentPerAmplitude(Loss feed) => Term.Sqrt(8 * feed.Strength);
}
