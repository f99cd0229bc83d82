using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>Remembers shapes from point to point of a sweep.</summary>
internal sealed class ShapeCache
{
    /// <summary>A sweep of a law's own values never meets a shape twice, so the cache must not grow with it.</summary>
    private const int MostShapes = 1000;

    private readonly Dictionary<Law<Real>, LawShape> shapes = [];
    private ShapeCache? ofFixedLaws;

    /// <summary>The family that the shapes hold for.</summary>
    public ValueRanges Ranges { get; private init; } = ValueRanges.None;

    /// <summary>The shapes of a family. Those of the laws that do not vary in it stay in this cache.</summary>
    public ShapeCache Over(ValueRanges ranges) => new() { Ranges = ranges, ofFixedLaws = this };

    public LawShape Of(Law<Real> law)
    {
        if (ofFixedLaws is not null && !Ranges.Vary(law))
            return ofFixedLaws.Of(law);
        if (shapes.TryGetValue(law, out var known))
            return known;
        if (shapes.Count > MostShapes)
            shapes.Clear();
        shapes[law] = new(law, Ranges);
        return shapes[law];
    }
}
