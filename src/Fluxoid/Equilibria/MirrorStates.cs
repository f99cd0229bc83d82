namespace Fluxoid.Equilibria;

/// <summary>
/// A symmetric circuit's lowest states can tie over a whole range of a parameter. Were rounding to choose among them,
/// a sweep would hop from one to another at random.
/// </summary>
internal static class MirrorStates
{
    /// <summary>Mirror images differ in energy by rounding alone: by less than this share of it.</summary>
    private const double RoundingShare = 1e-12;

    /// <summary>Lowest first. Minima that tie for lowest go by a measure that moves smoothly with them.</summary>
    public static IEnumerable<State> Ranked(IEnumerable<State> states)
    {
        State[] sorted = [.. states.OrderBy(state => state.Energy)];
        int tied = sorted.TakeWhile(state => state.Index == 0 && Ties(sorted[0], state)).Count();
        return tied < 2 ? sorted : sorted[..tied].OrderBy(Measure).Concat(sorted[tied..]);
    }

    private static bool Ties(State lowest, State other) =>
        other.Energy - lowest.Energy <= RoundingShare * (1 + Math.Abs(lowest.Energy));

    private static double Measure(State state) =>
        state.Phases().Select((phase, branch) => Math.Sin(phase + Maths.GoldenAngle * branch * branch)).Sum();
}
