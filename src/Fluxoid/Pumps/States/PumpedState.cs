namespace Fluxoid.Pumps;

/// <summary>The state under the full drives at one truncation, and its response to a weak signal.</summary>
internal abstract class PumpedState<T>(
    DrivenCircuit<T> circuit,
    Truncation truncation,
    Balance<T> balance,
    Phasor<T>[] x
)
    where T : struct, IScalar<T>, ITaylor<T>
{
    public DrivenCircuit<T> Circuit => circuit;
    public Truncation Truncation => truncation;
    public Balance<T> Balance => balance;
    public Phasor<T>[] X => x;
    public ToneSet Harmonics => truncation.Harmonics.Tones;
    public ToneSet Sidebands => truncation.Sidebands.Tones;
    public Phasor<T>[] Mixing => field ??= balance.Mixing(x, 1, truncation.Differences);

    private Conversion<T> OfSidebands =>
        field ??= new(circuit.Layout, new(circuit, Sidebands), truncation.Sidebands, Mixing);

    /// <summary>
    /// M(f), until the next is asked for. Its sidebands have the signs that they have at a reference.
    /// </summary>
    public Conversion<T> At(Phasor<T> frequency, double reference)
    {
        OfSidebands.Linear.AtSidebands(frequency, reference);
        return OfSidebands;
    }

    public Conversion<T> At(T frequency) => At(new(frequency), frequency.Value);

    /// <summary>The phase at one terminal for a unit current into another.</summary>
    public virtual Phasor<T> Transfer(T frequency, Terminal to, Terminal from) =>
        Receptions(frequency, to).Across(from.Row, Sidebands.Count, from.Place);

    /// <summary>The phase at a terminal for a unit current into each unknown and sideband: a row of M⁻¹.</summary>
    public abstract Phasor<T>[] Receptions(T frequency, Terminal at);
}

/// <summary>A state as plain numbers.</summary>
internal sealed class PlainState(
    DrivenCircuit<Real> circuit,
    Truncation truncation,
    Corrector corrector,
    Phasor<Real>[] x,
    Workspace workspace
) : PumpedState<Real>(circuit, truncation, corrector.Balance, x)
{
    public Corrector Corrector => corrector;
    public Workspace Workspace => workspace;

    public override Phasor<Real> Transfer(Real frequency, Terminal to, Terminal from) =>
        workspace.Transfer(At(frequency), to, from).ToPhasor();

    public override Phasor<Real>[] Receptions(Real frequency, Terminal at) =>
        Receptions(workspace.Factor(At(frequency)), at);

    public Phasor<Real>[] Receptions(BlockFactors factors, Terminal at)
    {
        var row = new Phasor<Real>[Circuit.Layout.Size * Sidebands.Count];
        row.Draw(at.Row, Sidebands.Count, at.Place, new(1));
        factors.SolveTransposed(row.AsComplex());
        return row;
    }
}

/// <summary>A state with its derivatives by some parameters.</summary>
internal sealed class JetState : PumpedState<Jet>
{
    private JetState(PlainState plain, DrivenCircuit<Jet> circuit, Balance<Jet> balance, Phasor<Jet>[] x)
        : base(circuit, plain.Truncation, balance, x) => Plain = plain;

    public PlainState Plain { get; }

    public static JetState Of(PlainState plain, DrivenCircuit<Jet> circuit)
    {
        var balance = new Balance<Jet>(circuit, plain.Harmonics, plain.Truncation.Waveforms);
        var factors = plain.Corrector.Factor(new(plain.X, 1));
        var x = ImplicitJets.Extend(
            circuit.Space,
            plain.X,
            guess => balance.Residual(guess, 1),
            miss => plain.Corrector.Solve(factors, miss)
        );
        return new(plain, circuit, balance, x);
    }

    /// <summary>The unit current is a constant, which no derivative of the residual holds.</summary>
    public override Phasor<Jet>[] Receptions(Jet frequency, Terminal at)
    {
        var matrix = At(frequency);
        var factors = Plain.Workspace.Factor(Plain.At(frequency.Value));
        return ImplicitJets.Extend(
            Circuit.Space,
            Plain.Receptions(factors, at),
            guess => matrix.Apply(guess, transposed: true),
            miss => factors.SolveTransposed(miss.AsComplex())
        );
    }
}
