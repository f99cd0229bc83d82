namespace Fluxoid.Pumps;

/// <summary>Newton's method on the harmonic balance at one truncation.</summary>
internal sealed class Corrector(DrivenCircuit<Real> circuit, Truncation truncation, Workspace workspace)
{
    /// <summary>After a step of this share of the state, the error is about its square, which is rounding.</summary>
    private const double FinalStep = 1e-7;

    /// <summary>On the way up, a state need only be good enough to go on from.</summary>
    private const double PassingStep = 1e-2;

    /// <summary>A step below this share of the state turns it too little to need <see cref="Delays"/>.</summary>
    private const double StraightStep = 0.03;

    /// <summary>In radians: what rounding the currents of a biased circuit leaves, however weak its drive.</summary>
    private const double NoisyStep = 1e-13;

    /// <summary>Steps that shrink more slowly than this are wandering, perhaps to another branch.</summary>
    private const double SlowestShrink = 0.6;
    private const int MostSteps = 12;

    /// <summary>A refinement that needs finer stages than this has met a fold.</summary>
    private const double ShortestStage = 0.02;

    /// <summary>
    /// The share of the drives over which the residual is differenced. It steers, and sets no accuracy.
    /// </summary>
    private const double SlopeStep = 1e-6;

    public Balance<Real> Balance { get; } = new(circuit, truncation.Harmonics.Tones, truncation.Waveforms);

    public Station Rest => new(new Phasor<Real>[Balance.Loads.Length], 0);

    /// <summary>The nonlinear branches' phases at a station, or their changes in a step.</summary>
    public Phasor<Real>[] PhasesOf(Station station) => Balance.BranchPhases(station.X, station.Share);

    public Delays Along(Station at, double distance, Station step) =>
        new(truncation.Harmonics.Tones, at, distance, step);

    /// <summary>The Jacobian's factors, until the workspace makes the next.</summary>
    public BlockFactors Factor(Station at) =>
        workspace.Factor(
            new(
                circuit.Layout,
                Balance.Linear,
                truncation.Harmonics,
                Balance.Mixing(at.X, at.Share, truncation.Differences)
            )
        );

    /// <summary>Replaces currents by the shifts that draw them.</summary>
    public void Solve(BlockFactors factors, Phasor<Real>[] currents)
    {
        factors.Solve(currents.AsComplex());
        truncation.Harmonics.Tones.Mirror<Real>(currents);
    }

    /// <summary>How a state moves for a unit rise of the share.</summary>
    public Station Slope(Station at) => Slope(at, Factor(at));

    /// <summary>The state near a guess, to rounding; null if the method does not converge.</summary>
    public Station? Settle(Station guess) => Converge(guess, FinalStep, (_, step, _) => step);

    /// <summary>
    /// The same from a state of fewer harmonics. On a long line the new ones delay the pump by more than Newton's
    /// method can bear, so the guess's residual is then taken away in stages.
    /// </summary>
    public Station? Refine(Station guess)
    {
        var miss = Balance.Residual(guess.X, guess.Share);
        for (double left = 1, stride = 1; stride > ShortestStage; )
        {
            if (stride >= left && Settle(guess) is { } settled)
                return settled;
            var kept = Rest.X.Moved(left - stride, miss);
            if (stride < left && Converge(guess, PassingStep, (_, step, _) => step, kept) is { } next)
                (guess, left) = (next, left - stride);
            else
                stride = Math.Min(stride, left) / 2;
        }
        return null;
    }

    /// <summary>
    /// A state near a guess, with its slope. It moves only where a linear form stays the same. Unless care is asked for
    /// it is rough, which round the tip of a sharp resonance will not do.
    /// </summary>
    public (Station State, Station Slope)? Pass(Station guess, Func<Station, double> form, bool withCare)
    {
        Station? slope = null;
        var found = Converge(guess, withCare ? FinalStep : PassingStep, (at, step, factors) =>
        {
            slope = Slope(at, factors);
            return step.Moved(-form(step) / form(slope), slope);
        });
        return found is null ? null : (found, slope!);
    }

    private Station Slope(Station at, BlockFactors factors)
    {
        var currents = Rest.X.Moved(-1, Balance.Loads);
        if (Balance.DrivesNonlinearFluxes)
        {
            currents = Balance.Residual(at.X, at.Share).Moved(-1, Balance.Residual(at.X, at.Share + SlopeStep));
            Dense.Scale(currents.AsParts(), 1 / SlopeStep);
        }
        Solve(factors, currents);
        return new(currents, 1);
    }

    private Station? Converge(
        Station at,
        double finalShare,
        Func<Station, Station, BlockFactors, Station> steer,
        Phasor<Real>[]? keptResidual = null
    )
    {
        double last = double.PositiveInfinity;
        for (int i = 0; i < MostSteps; i++)
        {
            var factors = Factor(at);
            var miss = Balance.Residual(at.X, at.Share);
            if (keptResidual is not null)
                Dense.AddScaled(miss.AsParts(), -1, keptResidual.AsParts());
            Solve(factors, miss);
            var step = steer(at, new(miss, 0), factors);
            double size = Dense.Largest(PhasesOf(step).AsParts());
            double whole = Dense.Largest(PhasesOf(at).AsParts());
            at = size > StraightStep * whole ? Along(at, -1, step).End : at.Moved(-1, step);
            if (size <= finalShare * whole + NoisyStep)
                return double.IsFinite(Dense.Norm(at.X.AsParts())) ? at : null;
            if (!(size < SlowestShrink * last))
                return null;
            last = size;
        }
        return null;
    }
}
