using System.Numerics;

namespace Fluxoid.Pumps;

/// <summary>
/// A motion that a pumped state allows with no signal: a zero of det M(f). It goes as exp(2πj f t), so its energy grows
/// at the rate -2 Im f, over 2π.
/// </summary>
/// <param name="Frequency">The zero.</param>
/// <param name="Reference">The real frequency at which its sidebands have their signs.</param>
/// <param name="Shape">Its sidebands at each unknown, if it has been converged on.</param>
internal sealed record Disturbance(Complex Frequency, double Reference, Phasor<Real>[]? Shape = null)
{
    /// <summary>Growth below this share of the frequency is rounding.</summary>
    public const double NoisyGrowth = 1e-13;

    /// <summary>
    /// As shares of the frequency or the pump's: a step that ends the iteration, and one that only rounding keeps up.
    /// </summary>
    private const double FinalStep = 1e-12;
    private const double NoisyStep = 1e-8;
    private const int MostSteps = 30;

    /// <summary>The share of it over which D is differenced, which sets only the speed of convergence.</summary>
    private const double SlopeStep = 1e-6;

    /// <summary>A zero within this share of a static sideband is that of a free phase.</summary>
    private const double FreeShare = 1e-7;

    public double Growth => -2 * Frequency.Imaginary;

    /// <summary>
    /// Converges on the nearest zero by inverse iteration, which degenerate ones do not slow. Null if it fails.
    /// </summary>
    public Disturbance? Polished(PlainState state)
    {
        double scale = ScaleIn(state);
        var random = new SeededRandom(0);
        var shape = Arrays.Fill(state.Circuit.Layout.Size * state.Sidebands.Count, _ => new Phasor<Real>(
            random.Signed(),
            random.Signed()
        ));
        Complex frequency = Frequency;
        double last = double.PositiveInfinity;
        for (int i = 0; i < MostSteps; i++)
        {
            var next = SlopeTimes(state, frequency, shape);
            state.Workspace.Factor(state.At(frequency.ToPhasor(), Reference)).Solve(next.AsComplex());
            Complex step = Overlap(next, shape) / Overlap(next, next);
            Dense.Scale(next.AsParts(), 1 / Dense.Norm(next.AsParts()));
            shape = next;

            // The first two passes only find the shape.
            if (i < 2)
                continue;
            frequency -= step;
            if (step.Magnitude < FinalStep * scale || (step.Magnitude < NoisyStep * scale && step.Magnitude > last / 2))
                return IsFree(state, frequency, FreeShare * scale) ? null : new(frequency, Reference, shape);
            if (!(step.Magnitude < scale))
                return null;
            last = step.Magnitude;
        }
        return null;
    }

    /// <summary>
    /// The same motion, counted from its largest sideband, which then lies far from the truncation's edge.
    /// </summary>
    public Disturbance Centred(PlainState state)
    {
        if (Shape is null)
            return this;
        var sidebands = state.Sidebands;
        double[] weights = new double[sidebands.Count];
        foreach (var (i, entry) in Shape.Index())
            weights[i % sidebands.Count] += entry.SquaredSize;
        double shift = state.Circuit.FrequencyOf(sidebands[Array.IndexOf(weights, weights.Max())]);
        return new(Frequency + shift, Reference + shift);
    }

    /// <summary>
    /// The growth with its derivatives. With v and w the right and left shapes, M δv + δf M' v = r has a solution only
    /// for δf = wᵀ r / wᵀ M' v.
    /// </summary>
    public Jet GrowthIn(JetState state)
    {
        var plain = state.Plain;
        var slope = ExactSlope(plain);
        var factors = plain.Workspace.Factor(plain.At((Frequency + FinalStep * ScaleIn(plain)).ToPhasor(), Reference));
        var left = Shape!.Map(entry => entry.Conjugate);
        for (int pass = 0; pass < 2; pass++)
            factors.SolveTransposed(left.AsComplex());

        var root = ImplicitJets.Extend(
            state.Circuit.Space,
            [.. Shape!, Frequency.ToPhasor()],
            guess => [.. state.At(guess[^1], Reference).Apply(guess[..^1]), default],
            Invert
        );
        return -2 * root[^1].Imaginary;

        void Invert(Phasor<Real>[] miss)
        {
            var shift = miss[..^1];
            Complex step =
                Complexes.Dot(left.AsComplex(), shift.AsComplex()) / Complexes.Dot(left.AsComplex(), slope.AsComplex());
            Complexes.AddScaled(shift.AsComplex(), -step, slope.AsComplex());
            factors.Solve(shift.AsComplex());
            Complexes.AddScaled(shift.AsComplex(), -Overlap(Shape!, shift), Shape!.AsComplex());
            shift.CopyTo(miss, 0);
            miss[^1] = step.ToPhasor();
        }
    }

    private static Complex Overlap(Phasor<Real>[] a, Phasor<Real>[] b) =>
        Complexes.Dot(a.Map(entry => entry.Conjugate).AsComplex(), b.AsComplex());

    private static bool IsFree(PlainState state, Complex frequency, double distance) =>
        state.Circuit.Layout.FreeOrder > 0
        && Enumerable
            .Range(0, state.Sidebands.Count)
            .Any(place => (frequency + state.Circuit.FrequencyOf(state.Sidebands[place]).Value).Magnitude < distance);

    private double ScaleIn(PlainState state) => Math.Max(Math.Abs(Reference), state.Circuit.FrequencyOf(new(1)).Value);

    /// <summary>M'(f) times a shape, roughly. Only D depends on the frequency.</summary>
    private Phasor<Real>[] SlopeTimes(PlainState state, Complex frequency, Phasor<Real>[] shape)
    {
        double step = SlopeStep * ScaleIn(state);
        var currents = new Phasor<Real>[shape.Length];
        foreach (double sign in (double[])[1, -1])
        {
            var scaled = new Phasor<Real>[shape.Length].Moved(sign / (2 * step), shape);
            state.At((frequency + sign * step).ToPhasor(), Reference).Linear.AddCurrents(scaled, currents);
        }
        return currents;
    }

    private Phasor<Real>[] ExactSlope(PlainState state)
    {
        var space = new JetSpace([Orders.None.Plus(0, 1)]);
        var circuit = state.Circuit;
        var constant = new DrivenCircuit<Jet>(
            circuit.Layout,
            circuit.Values.Map<Jet>(value => value.Value),
            circuit.Tuning,
            space
        );
        var currents = new Phasor<Jet>[Shape!.Length];
        new LinearPart<Jet>(constant, state.Sidebands)
            .AtSidebands(new(Jet.Of(space, [Frequency.Real, 1], 1), Frequency.Imaginary), Reference)
            .AddCurrents(Shape.Map(entry => entry.Map<Jet>(part => part.Value)), currents);
        return currents.Map(current => current.Map<Real>(part => part[1]));
    }
}
