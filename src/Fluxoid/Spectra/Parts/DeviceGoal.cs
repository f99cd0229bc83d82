namespace Fluxoid.Spectra;

/// <summary>A bare level of the subsystem that holds a node.</summary>
internal readonly record struct Excitation(int Node, int Level);

/// <summary>
/// A state of the whole circuit: a level by its number, or else the one that overlaps most with some bare levels.
/// </summary>
internal sealed record StateName(int? Level, Excitation[] Excitations)
{
    public static StateName Ground { get; } = OfLevel(0);

    public static StateName OfLevel(int level) => new(level, []);

    public static StateName OfParts(IEnumerable<Excitation> excitations) =>
        excitations.Where(each => each.Level > 0).OrderBy(each => each.Node).ToArray() is [_, ..] raised
            ? new(null, raised)
            : Ground;

    public bool Equals(StateName? other) =>
        Level == other?.Level && Excitations.AsSpan().SequenceEqual(other?.Excitations);

    public override int GetHashCode() => HashCode.Combine(Level, Excitations.FirstOrDefault());
}

/// <summary>What is asked of a whole circuit's levels.</summary>
/// <param name="States">The states, with the ground level first.</param>
/// <param name="Tolerance">The share of the highest one's height to which they must settle.</param>
internal sealed record DeviceGoal(StateName[] States, double Tolerance)
{
    /// <summary>An error in GHz that the couplings' shifts must meet as well.</summary>
    public double Finest { get; init; } = double.PositiveInfinity;

    /// <summary>Whether the vectors must be as good as the levels.</summary>
    public bool PreciseVectors { get; init; }

    /// <summary>Whether matrix elements between the states are wanted.</summary>
    public bool HasElements { get; init; }

    /// <summary>The Taylor coefficients of the vectors that must be good too.</summary>
    public Orders[] Expanded { get; init; } = [];

    /// <summary>How many of the lowest levels that takes.</summary>
    public int Levels { get; } = States.Max(state => state.Level ?? 0) + 1;

    /// <summary>Whether the circuit must be solved by parts.</summary>
    public bool HasNames { get; init; } = States.Any(state => state.Level is null);

    public static DeviceGoal Lowest(int levels, double tolerance) =>
        new(Arrays.Fill(levels, StateName.OfLevel), tolerance);
}
