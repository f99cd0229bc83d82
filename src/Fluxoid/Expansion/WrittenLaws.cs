namespace Fluxoid.Expansion;

/// <summary>
/// What a user's law can hide from the orders that the other tests use, as x²/2 + x¹⁰ does. Its curvature is taken at
/// the edges of its zero-point motion, ±2σ, and R is what the even orders up to the eighth miss of their mean.
/// </summary>
internal sealed class WrittenLaws(LocalModel model, PortExpansion port)
{
    /// <summary>The shifts of f01 and of the Kerr over R σ², for a remainder in x¹⁰.</summary>
    private const double FrequencyFactor = 0.41;
    private const double KerrFactor = 1.64;

    private readonly Term hidden = model.Total(b => Hidden(model, port, b));

    public Term FrequencyShift => FrequencyFactor * hidden;
    public Term KerrShift => KerrFactor * hidden;

    /// <summary>|R| σ².</summary>
    private static Term Hidden(LocalModel model, PortExpansion port, int b)
    {
        var law = model.Network.Branches[b].Law;
        if (!law.IsWritten)
            return 0;
        Term spread = port.PhaseSpread * port.Participation(b);
        Term edge = 2 * spread;
        Term square = Term.Square(edge);
        var taylor = model.Taylor;
        Term series =
            model.Curvatures[b]
            + square * (taylor.Fourth[b] / 2 + square * (taylor.Sixth[b] / 24 + square * taylor.Eighth[b] / 720));
        Term mean = 0.5 * (law.Curvature(model.Phases[b] + edge) + law.Curvature(model.Phases[b] - edge));
        return Term.Abs(mean - series) * Term.Square(spread);
    }
}
