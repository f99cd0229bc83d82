using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// The shape of a periodic element's current. If it has a single hump on (0, π), each current below the critical one has
/// two phases: the principal one about 0, and the flipped one about π (the paper's sector z = 1).
/// </summary>
internal sealed class CurrentShape
{
    private readonly Interval top;

    public CurrentShape(Law<Real> law)
    {
        (Law, Exact) = (law, law.Map<Interval>(value => value.Value));
        if (law.IsSinusoidal)
        {
            (Critical, SingleHump) = (law.Values[0], true);
            return;
        }
        var turns = TurningPoints();
        top = turns[0];
        Critical = turns.Max(turn => Math.Abs(law.Current(turn.Middle)));
        SingleHump = turns.Count == 1 && top.Width < 1e-9 && law.Curvature(0) > 0 && law.Curvature(Math.PI) < 0;
    }

    public Law<Real> Law { get; }
    public Law<Interval> Exact { get; }
    public double Critical { get; }
    public bool SingleHump { get; }

    /// <summary>Enclosures of the curvature's zeros on [0, π], in order.</summary>
    private List<Interval> TurningPoints()
    {
        var turns = new List<Interval>();
        var pending = new Stack<Interval>([new(0, Interval.Pi.High)]);
        for (int work = 0; pending.TryPop(out var box); work++)
        {
            if (!Exact.Curvature(box).HasZero) continue;
            if (box.Width > 1e-13 && work < 20_000)
            {
                pending.Push(box with { Low = box.Middle });
                pending.Push(box with { High = box.Middle });
            }
            else if (turns.Count > 0 && box.Low - turns[^1].High < 1e-11) turns[^1] = Interval.Hull(turns[^1], box);
            else turns.Add(box);
        }
        return turns;
    }

    /// <summary>The phase that carries a current, on the principal or the flipped side of a single hump.</summary>
    public double Phase(double current, bool flipped)
    {
        double size = Math.Abs(current), rest = flipped ? Math.PI : 0;
        double x = size == 0 ? rest : size >= Critical ? top.Middle
            : Roots.Bracketed(x => (Law.Current(x).Value - size, Law.Curvature(x)), rest, top.Middle, rest);
        return current < 0 ? 2 * rest - x : x;
    }

    public Interval Phase(Interval current, bool flipped)
    {
        Interval side = flipped ? new(top.Low, Interval.Tau.High - top.Low) : new(-top.High, top.High);
        return Interval.Hull(Enclose(current.Low), Enclose(current.High)).Intersect(side);

        Interval Enclose(double value)
        {
            double x = Phase(value, flipped);
            for (double reach = 2e-15; ; reach *= 8)
            {
                Interval around = new(x - reach, x + reach);
                if ((around.Low <= side.Low || Passes(around.Low, flipped)) && (around.High >= side.High || Passes(around.High, !flipped))) return around;
            }

            bool Passes(double phase, bool upward) => upward ? Exact.Current(phase).Low >= value : Exact.Current(phase).High <= value;
        }
    }
}

/// <summary>Remembers shapes from point to point of a sweep.</summary>
internal sealed class ShapeCache
{
    private readonly Dictionary<Law<Real>, CurrentShape> shapes = [];

    public CurrentShape Of(Law<Real> law)
    {
        if (law.IsSinusoidal) return new(law);
        if (shapes.Count > 1000) shapes.Clear();
        return shapes.TryGetValue(law, out var shape) ? shape : shapes[law] = new(law);
    }
}
