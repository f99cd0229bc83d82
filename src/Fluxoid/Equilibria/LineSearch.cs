using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// The equilibria of elements that all join the same two nodes. With y the phase of one of them, each has the phase x_b
/// = ±y + its loop's flux, and the equilibria are the zeros of g(y) = Σ ±I_b(x_b). Halving drops the pieces on which g
/// cannot vanish, until g' has one sign on each that is left. Neighbours of one sign join into a stretch, which holds
/// one zero if g changes sign from end to end, and else none. The same holds for a whole family at once.
/// </summary>
internal sealed class LineSearch
{
    /// <summary>
    /// A piece narrower than this, or than this share of a family's blur, that is still open lies at a fold.
    /// </summary>
    private const double NarrowestPiece = 1e-5;
    private const double NarrowestShareOfBlur = 0.1;

    /// <summary>The cost of one element's bounds, in the units of a <see cref="WorkMeter"/>.</summary>
    private const double WorkPerBranch = 100;

    private readonly Network<Real> network;
    private readonly Network<Interval> bounds;
    private readonly SearchOptions options;
    private readonly Coordinates line;
    private readonly int lead;
    private readonly double blur;
    private readonly Interval whole;

    public LineSearch(Network<Real> network, ShapeCache shapes, SearchOptions options)
    {
        this.network = network;
        this.options = options;
        bounds = network.Map(shapes.Ranges.Of);
        blur = shapes.Ranges.Blur(network);
        lead = network.Wiring.Forest.Edges[0];
        int plus = network.Branches[lead].From;
        line = network.Wiring.OfNodes([plus == 0 ? 0 : -1, plus == 1 ? 0 : -1]);
        double reach = IsPeriodic ? 0 : new PhaseBounds(network, shapes).Reach(lead);
        whole = IsPeriodic ? BoxCutter.Turn : new(-reach, reach);
    }

    public double Spent { get; private set; }

    /// <summary>The forest takes a periodic element only if every element is periodic.</summary>
    private bool IsPeriodic => network.Branches[lead].Law.IsPeriodic;

    /// <summary>The arms' search takes as many unknowns as there are nonlinear elements; this takes one.</summary>
    public static bool Suits(Network<Real> block) =>
        block.Wiring.Nodes == 2
        && block.Couplings.Length == 0
        && block.Branches.Count(branch => branch.Law.IsNonlinear) > 1;

    /// <summary>Null near a fold or a flat state, or if the work runs out.</summary>
    public List<State>? Run()
    {
        if (Stretches() is not { } stretches)
            return null;
        var states = new List<State>();
        foreach (var (span, index) in stretches.Where(stretch => stretch.Index <= options.MaxIndex))
        {
            Interval first = Gradient(Interval.Exactly(span.Low));
            Interval last = Gradient(Interval.Exactly(span.High));
            if (first.HasZero || last.HasZero)
                return null;
            if (first.Low > 0 != last.Low > 0)
                states.Add(StateIn(span, index));
            if (states.Count > SearchOptions.MostStates(network.Branches.Length))
                throw options.TooMany(network.Branches.Length);
        }
        return states;
    }

    private List<Stretch>? Stretches()
    {
        var stretches = new List<Stretch>();
        var pending = new Stack<Interval>([whole]);
        while (pending.TryPop(out var piece))
        {
            Interruption.Poll();
            Spent += WorkPerBranch * network.Branches.Length;
            if (!piece.IsFinite || Spent > BoxSearch.WorkPerBudget * options.Budget)
                return null;
            var phases = Phases(bounds, piece);
            if (!line.Forces(bounds.Currents(phases))[0].HasZero)
                continue;
            var slope = Total(bounds.Curvatures(phases));
            if (!slope.HasZero)
                Append(stretches, new(piece, slope.Low > 0 ? 0 : 1));
            else if (piece.Width < Math.Max(NarrowestPiece, NarrowestShareOfBlur * blur))
                return null;
            else
            {
                pending.Push(piece.Above(BoxCutter.NearMiddle(piece)));
                pending.Push(piece.Below(BoxCutter.NearMiddle(piece)));
            }
        }
        return IsPeriodic ? JoinedAtSeam(stretches) : stretches;
    }

    private static void Append(List<Stretch> stretches, Stretch next)
    {
        if (stretches is [.., var last] && last.Span.High == next.Span.Low && last.Index == next.Index)
            stretches[^1] = last with { Span = Interval.Hull(last.Span, next.Span) };
        else
            stretches.Add(next);
    }

    /// <summary>The end of the turn is its start, so a stretch may run over it.</summary>
    private List<Stretch> JoinedAtSeam(List<Stretch> stretches)
    {
        if (stretches is not [var first, .. var inner, var last])
            return stretches;
        if (first.Span.Low > whole.Low || last.Span.High < whole.High)
            return stretches;
        return [.. inner, last with { Span = new(last.Span.Low, (first.Span + Interval.Tau).High) }];
    }

    private State StateIn(Interval span, int index)
    {
        double root =
            index == 0 ? Roots.Bracketed(Miss, span.Low, span.High) : Roots.Bracketed(Miss, span.High, span.Low);
        double[] phases = Phases(network, (Real)root).AsDoubles();
        return State.At(network, phases, index) with { Basin = blur > 0 ? BasinOf(span) : null };

        Tangent Miss(double y)
        {
            var at = Phases(network, (Real)y);
            return new(-line.Forces(network.Currents(at))[0], Total(network.Curvatures(at)));
        }
    }

    private Interval[] BasinOf(Interval span) =>
        Arrays.Fill(network.Branches.Length, b => b == lead ? span : Interval.Everything);

    private Interval Gradient(Interval y) => -line.Forces(bounds.Currents(Phases(bounds, y)))[0];

    /// <summary>A source's phase is left at 0, as the other solvers leave it.</summary>
    private T[] Phases<T>(Network<T> of, T y)
        where T : struct, IScalar<T>
    {
        var phases = line.Shifts([y - of.Branches[lead].Flux]);
        for (int b = 0; b < phases.Length; b++)
            phases[b] = of.Branches[b].Law.IsSource ? 0 : phases[b] + of.Branches[b].Flux;
        phases[lead] = y;
        return phases;
    }

    private static T Total<T>(T[] parts)
        where T : struct, IScalar<T> => parts.Aggregate((sum, part) => sum + part);

    /// <summary>Values of y on which g rises, for index 0, or falls, for index 1.</summary>
    private readonly record struct Stretch(Interval Span, int Index);
}
