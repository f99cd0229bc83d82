using Fluxoid.Studies;

namespace Fluxoid;

public sealed partial class Circuit
{
    /// <summary>
    /// Quantities to show when none are asked for: the port's Hamiltonian if there is one, else the lowest modes, else
    /// the energy. A circuit with lines gets its modes in any case, and a lossy one's come with their linewidths.
    /// </summary>
    public IReadOnlyList<string> DefaultQuantities => field ??= DefaultReport.Quantities(this);

    /// <summary>Finds the equilibria, and evaluates quantities at each.</summary>
    public Analysis Analyze(AnalysisOptions? options = null, RunOptions? run = null) =>
        RunOptions.Call(run, each => new Analyzer(this, options ?? new(), each).Run());

    /// <summary>
    /// One quantity in the ground state, in its output unit; not a number if it does not exist. Its warnings go to
    /// <see cref="RunOptions.OnWarning"/>, or else to standard error.
    /// </summary>
    /// <exception cref="NoAnswerException">The ground state could not be proved to be the lowest.</exception>
    public double Evaluate(string quantity, RunOptions? run = null) =>
        RunOptions.Call(run, each => Differentiator.Value(this, quantity, each));

    /// <summary>
    /// A quantity in the ground state with its exact gradient and Hessian, each parameter in its own unit.
    /// </summary>
    public Derivatives Differentiate(string quantity, IReadOnlyList<string> parameters, RunOptions? run = null) =>
        RunOptions.Call(run, each => Differentiator.Run(this, quantity, parameters, each));

    /// <summary>
    /// Evaluates quantities on a grid, the last axis fastest. The columns are the axes, the quantities, and then
    /// <c>branch</c> for a followed state, or <c>branch</c>, <c>rank</c> and <c>multiplicity</c> for all minima.
    /// </summary>
    public Table Sweep(
        IReadOnlyList<Axis> axes,
        IEnumerable<string> quantities,
        SweepState state = SweepState.Ground,
        RunOptions? run = null
    ) =>
        RunOptions.Call(run, each =>
            new Sweeper(this, axes, quantities, state, each).ToTable("write the sweep to a file instead")
        );

    /// <summary>
    /// Every value of a parameter in a range at which a condition such as <c>kerr = 0</c> holds in the ground state.
    /// </summary>
    public FindResult Find(
        string condition,
        string parameter,
        double from,
        double to,
        IEnumerable<string>? quantities = null,
        RunOptions? run = null
    ) =>
        RunOptions.Call(run, each => new Finder(this, condition, new(parameter, from, to), each).Run(quantities ?? []));

    /// <summary>
    /// The current-phase relation and effective potential as a parametric curve, multivalued parts included.
    /// </summary>
    public Table Curve(CurveOptions? options = null, RunOptions? run = null) =>
        RunOptions.Call(run, each => new CurveTracer(this, options ?? new(), each).Run());

    /// <summary>The quantum levels, in a basis grown until they settle.</summary>
    /// <exception cref="NoAnswerException">The method does not apply, or the levels did not settle.</exception>
    public Spectrum Spectrum(SpectrumOptions? options = null, RunOptions? run = null) =>
        RunOptions.Call(run, each => new SpectrumStudy(this, options ?? new(), each).Run());

    /// <summary>One transition's T1 by each loss, its dephasing by each 1/f noise, and the T2 from them all.</summary>
    /// <exception cref="NoAnswerException">The levels, or their derivatives, could not be had.</exception>
    public Coherence Coherence(CoherenceOptions? options = null, RunOptions? run = null) =>
        RunOptions.Call(run, each => new CoherenceStudy(this, options ?? new(), each).Run());

    /// <summary>A pumped amplifier's gain, bandwidth, compression, efficiency and margin to oscillation.</summary>
    /// <exception cref="NoAnswerException">There is no steady driven state.</exception>
    public Amplifier Amplify(AmplifierOptions? options = null, RunOptions? run = null) =>
        RunOptions.Call(run, each => new AmplifierStudy(this, options ?? new(), each).Run());

    /// <summary>How far some states mix with others, against the drive's frequency and amplitude.</summary>
    /// <exception cref="NoAnswerException">The levels could not be had, or the drives have no period.</exception>
    public DriveMap MapDrive(DriveMapOptions? options = null, RunOptions? run = null) =>
        RunOptions.Call(run, each => new DriveMapper(this, options ?? new(), each).Run());

    /// <summary>The S-matrix between the feeds, at some frequencies in GHz.</summary>
    public Scattering Scatter(IEnumerable<double> frequencies, RunOptions? run = null) =>
        RunOptions.Call(run, each => new ScatteringStudy(this, each).Run([.. frequencies]));
}
