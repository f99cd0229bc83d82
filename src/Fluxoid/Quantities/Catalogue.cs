using Fluxoid.Expansion;
using Fluxoid.Expressions;

namespace Fluxoid.Quantities;

/// <summary>
/// Every quantity: how it is written, what it means, and its mathematics. docs/quantities.md is checked against this
/// list.
/// </summary>
internal static class Catalogue
{
    public static CatalogueEntry[] Entries { get; } =
    [
        Of("energy", Units.GHz, "energy stored in the inductive elements", q => q.Model.Energy),
        Of(
            "phase(X)",
            Units.Radian,
            "phase of element X, summed over its copies; a periodic element's is reduced to (-π, π]",
            PartQuantities.Phase
        ),
        Of("current(X)", Units.Amperes, "current through X from its first node to its second", PartQuantities.Current),
        Of("participation(X)", Unit.None, "d phase(X) / d port phase", PartQuantities.Participation),
        Of(
            "uN",
            Units.GHz,
            "N-th derivative of the effective potential by the port's phase, inner nodes relaxed; N from 2 to "
                + $"{Limits.Order}",
            q => q.Suffix(2) == 2 ? q.Port.Curvature : q.Port.U(q.Suffix(2))
        ),
        Of("inductance", Units.Henries, "(Phi0 / 2π)² / u2", q => 1 / q.Port.Curvature),
        Of("charging", Units.GHz, "e²/2C, where C sums every capacitance times its participation squared", q =>
            q.Oscillator.Charging
        ),
        Of("f", Units.GHz, "small-oscillation frequency at the port, √(8 charging u2)", q =>
            q.Checked(q.Oscillator.Frequency, tests => tests.OfFrequency())
        ),
        Of("phi_zpf", Units.Radian, "zero-point spread of the port's phase, (2 charging / u2)^¼", q =>
            q.Checked(q.Oscillator.PhaseSpread, tests => tests.OfSpread(q.Name))
        ),
        Of("n_zpf", Unit.None, "zero-point spread of the port's charge in Cooper pairs, 1 / (2 phi_zpf)", q =>
            q.Checked(0.5 / q.Oscillator.PhaseSpread, tests => tests.OfSpread(q.Name))
        ),
        Of(
            "junction_zpf",
            Units.Radian,
            "the largest share of phi_zpf that falls on one periodic element: the expansion's small parameter",
            q => q.Oscillator.JunctionSpread
        ),
        Of("gN", Units.GHz, $"coefficient of (a + a†)^N, uN phi_zpf^N / N!; N from 3 to {Limits.Order}", Rate),
        Of("kerr", Units.GHz, "f12 - f01 to leading order, 12 g4 - 60 g3² / f", q =>
            q.Checked(q.Oscillator.Kerr, tests => tests.OfKerr())
        ),
        Of("minima", Unit.None, "how many minima the circuit has, multiplicity counted", q => q.Binder.Survey.Minima),
        new(
            "d(q, p[, ...])",
            null,
            "exact derivative of expression q along the equilibrium, once for each parameter listed",
            Sensitivities.Derivative
        ),
        new(
            "pump(n, l, p[, irrotational])",
            null,
            "u_nl: n derivatives by the port's phase and l by parameter p, with the drive shared as the file "
                + "writes it, or by the capacitances",
            Sensitivities.Pump
        ),
        new(
            "pump_rate(n, l, p[, irrotational])",
            null,
            "coefficient of (a + a†)^n δp^l, pump(n, l, p) phi_zpf^n / (n! l!)",
            Sensitivities.PumpRate
        ),
        Of(
            "dephasing(p, A[, q])",
            Units.Seconds,
            "Ramsey dephasing time of frequency q (by default f) from 1/f noise of amplitude A in parameter p",
            Sensitivities.Dephasing
        ),
        Of("modes", Unit.None, "how many normal modes the circuit has", ModeQuantities.Count),
        Of(
            "mode(k)",
            Units.GHz,
            "k-th lowest normal-mode frequency, from 1; with loss, a pole's real part. Free and massless "
                + "directions are not modes, nor is a pole with kappa above its frequency",
            q => q.WithModes(1, k => q.Binder.Modes.Frequency(k[0]))
        ),
        Of("kappa(k)", Units.GHz, "full linewidth κ/2π of mode k", q =>
            q.WithModes(1, k => q.Binder.Modes.Linewidth(k[0]))
        ),
        Of("mode_zpf(k, X)", Units.Radian, "zero-point phase across X in mode k, with its sign", ModeQuantities.Spread),
        Of(
            "mode_participation(k, X)",
            Unit.None,
            "X's share of the inductive energy of mode k; a capacitor's is 0",
            ModeQuantities.Participation
        ),
        Of(
            "coupling(i, j, k[, l])",
            Units.GHz,
            "cubic or quartic coupling between modes, the coefficient of each ordering of (a + a†) factors",
            ModeQuantities.Coupling
        ),
        Of("self_kerr(k)", Units.GHz, "f12 - f01 of mode k, with the cubic terms to second order", q =>
            ModeQuantities.Kerr(q) / 2
        ),
        Of(
            "cross_kerr(i, j)",
            Units.GHz,
            "shift of mode i's frequency for one photon in mode j, with the cubic terms to second order",
            ModeQuantities.Kerr
        ),
        Driven(
            "gain(out, in, f[, n])",
            Units.Decibels,
            "photons out of one feed for a photon into another, for a weak signal at the frequency f. They leave at f "
                + "+ n "
                + "times the first drive's frequency, and n is 0 by default",
            WaveQuantities.Gain
        ),
        Driven(
            "s_phase(out, in, f)",
            Units.Radian,
            "the phase of S, with phasors exp(+jωt) as in Touchstone",
            WaveQuantities.Phase
        ),
        Driven(
            "efficiency(out, in, f)",
            Unit.None,
            "that gain over the sum of the gains into the same output from every feed, loss and sideband",
            PumpQuantities.Efficiency
        ),
        Driven(
            "compression(out, in, f)",
            Units.DecibelMilliwatts,
            "the least signal power at which the gain has changed by 1 dB",
            PumpQuantities.Compression
        ),
        Driven(
            "growth",
            Units.GHz,
            "the fastest growth rate of a disturbance's energy, over 2π; negative if the driven state is stable",
            PumpQuantities.Growth
        ),
        Driven(
            "swing(X[, n])",
            Units.Radian,
            "amplitude of the phase of X at harmonic n of the first drive, 1 by default; its driven flux is included",
            PumpQuantities.Swing
        ),
        Of("level(k)", Units.GHz, "k-th excited level above the ground level, of the whole quantum circuit", q =>
            q.Binder.Levels.Level(q.Level(0))
        ),
        Of(
            "dressed(X, n[, Y, m, ...])",
            Units.GHz,
            "the level, above the ground level, that overlaps most with the part of X in its bare level n, that "
                + "of Y in m, and the others in 0",
            LevelQuantities.Dressed
        ),
        Of(
            "zz(X, Y)",
            Units.GHz,
            "dressed(X, 1, Y, 1) - dressed(X, 1) - dressed(Y, 1): ZZ, or the full dispersive shift",
            LevelQuantities.Shift
        ),
        Of(
            "exchange(X, Y)",
            Units.GHz,
            "size of the Hamiltonian's element between the bare states (1, 0) and (0, 1): the coupling g",
            LevelQuantities.Exchange
        ),
        Of(
            "t1(i, j[, X])",
            Units.Seconds,
            "1 / (rate up + rate down) between levels i and j, from all losses or from element X's",
            LevelQuantities.Lifetime
        ),
        Of(
            "charge_element(i, j)",
            Unit.None,
            "size of the matrix element of the port's charge, in Cooper pairs, between levels i and j",
            q => q.Binder.Levels.ChargeElement(q.Level(0), q.Level(1))
        ),
        Of(
            "phase_element(i, j)",
            Units.Radian,
            "size of the matrix element of the port's phase between levels i and j",
            q => q.Binder.Levels.PhaseElement(q.Level(0), q.Level(1))
        ),
        Of(
            "supercoefficient(n, l, m, A[, order])",
            Units.GHz,
            "coefficient of a†^n a^(n+l) exp(imωt) in the normal-ordered Σ uN x^N / N!, N from 3, at x = phi_zpf (a + "
                + "a†) + A cos ωt; with no order it is summed until it settles",
            DrivenQuantities.Supercoefficient
        ),
        Floquet(
            "quasi_level(S)",
            Units.GHz,
            "the quasi-energy that state S turns into as the drive rises, above level 0's and not folded. S is a "
                + "level's number, dressed(X, n, ...), or X for dressed(X, 1)",
            DrivenQuantities.QuasiLevel
        ),
        Floquet(
            "resonance(S, T, n)",
            Units.GHz,
            "the frequency at which the first drive, at its amplitude, joins states S and T with n photons",
            DrivenQuantities.Resonance
        ),
        Floquet(
            "rate(S, T, n)",
            Units.GHz,
            "half their quasi-energies' distance there, so a full swap takes 1 / (4 rate)",
            DrivenQuantities.Rate
        ),
    ];

    public static CatalogueEntry? Find(string word)
    {
        string stem = word.TrimEnd("0123456789".ToCharArray());
        return Array.Find(Entries, entry =>
            entry.Name.EndsWith('N') ? stem != word && entry.Name == stem + "N" : entry.Name == word
        );
    }

    /// <summary>Whether some formulas use a quantity that sees the drives.</summary>
    public static bool SeeDrives(IEnumerable<Formula> formulas) => UsedBy(formulas).Any(entry => entry.SeesDrives);

    /// <summary>Whether some formulas ask about the classical driven state, which may be unstable.</summary>
    public static bool SeePumpedState(IEnumerable<Formula> formulas) =>
        UsedBy(formulas).Any(entry => entry is { SeesDrives: true, IsOfFloquetStates: false });

    /// <summary>The arguments of a call that name parameters to differentiate by.</summary>
    public static IEnumerable<Syntax.Name> ParameterArguments(Syntax.Call call) =>
        Find(call.Function.ToLowerInvariant())?.NamesFor(call, "p") ?? [];

    public static IEnumerable<Syntax.Name> ElementArguments(Syntax.Call call) =>
        Find(call.Function.ToLowerInvariant())?.NamesFor(call, "X", "Y", "S", "T", "out", "in") ?? [];

    private static IEnumerable<CatalogueEntry> UsedBy(IEnumerable<Formula> formulas) =>
        formulas
            .SelectMany(formula => formula.Root.Nodes())
            .Select(node => (node as Syntax.Call)?.Function ?? (node as Syntax.Name)?.Word)
            .Select(word => word is null ? null : Find(word.ToLowerInvariant()))
            .OfType<CatalogueEntry>();

    private static Term Rate(QuantityCall call)
    {
        int n = call.Suffix(3);
        Term rate = call.Oscillator.Rate(n);
        return call.Checked(rate, tests => tests.OfRate(call.Name, n, rate));
    }

    private static CatalogueEntry Driven(string usage, Unit unit, string meaning, Func<QuantityCall, Term> term) =>
        Of(usage, unit, meaning, term) with
        {
            SeesDrives = true,
        };

    private static CatalogueEntry Floquet(string usage, Unit unit, string meaning, Func<QuantityCall, Term> term) =>
        Driven(usage, unit, meaning, term) with
        {
            IsOfFloquetStates = true,
        };

    private static CatalogueEntry Of(string usage, Unit unit, string meaning, Func<QuantityCall, Term> term) =>
        new(usage, unit, meaning, call => new(term(call), unit));
}
