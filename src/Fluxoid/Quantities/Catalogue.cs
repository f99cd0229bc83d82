using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Quantities;

/// <summary>Every quantity: how it is written, what it means, and its mathematics. docs/quantities.md is checked against this list.</summary>
internal static class Catalogue
{
    /// <summary>An "N" ending a name stands for a number. Arguments in square brackets are optional.</summary>
    public sealed record Entry(string Usage, Unit? Unit, string Meaning, Func<QuantityCall, Value> Bind)
    {
        public string Name { get; } = Usage.Split('(')[0];
        public int MostArguments { get; } = Usage.Contains("...") ? int.MaxValue : Usage.Contains('(') ? Usage.Count(c => c == ',') + 1 : 0;
        public int LeastArguments { get; } = Usage.Contains('(') ? Usage.Split('[')[0].Count(c => c == ',') + 1 : 0;
    }

    private static Entry Of(string usage, Unit unit, string meaning, Func<QuantityCall, Term> term) => new(usage, unit, meaning, call => new(term(call), unit));

    public static Entry[] Entries { get; } =
    [
        Of("energy", Units.GHz, "energy stored in the inductive elements", q => q.Model.Energy),
        Of("phase(X)", Units.Radian, "phase of element X, summed over its copies; a junction's or nanowire's is reduced to (-π, π]",
            q => Term.Sum(q.Parts(0).Select(part => Phase(q, part)))),
        Of("current(X)", Units.Amperes, "current through X from its first node to its second", q => Term.Sum(q.Parts(0).Select(part => Current(q, part))) / q.Parts(0).Length),
        Of("participation(X)", Unit.None, "d phase(X) / d port phase", q => Term.Sum(q.Parts(0).Select(part =>
            part.IsBranch ? q.Port.Participation(part.Branches.Start.Value) : q.Port.Participation(part.From, part.To)))),
        Of("uN", Units.GHz, $"N-th derivative of the effective potential by the port's phase, inner nodes relaxed; N from 2 to {Limits.Order}",
            q => q.Suffix(2) == 2 ? q.Port.Curvature : q.Port.U(q.Suffix(2))),
        Of("inductance", Units.Henries, "(Phi0 / 2π)² / u2", q => 1 / q.Port.Curvature),
        Of("charging", Units.GHz, "e²/2C, where C sums every capacitance times its participation squared", q => q.Oscillator.Charging),
        Of("f", Units.GHz, "small-oscillation frequency at the port, √(8 charging u2)", q => q.Oscillator.Frequency),
        Of("phi_zpf", Units.Radian, "zero-point spread of the port's phase, (2 charging / u2)^¼", q => q.Oscillator.PhaseSpread),
        Of("n_zpf", Unit.None, "zero-point spread of the port's charge in Cooper pairs, 1 / (2 phi_zpf)", q => 0.5 / q.Oscillator.PhaseSpread),
        Of("junction_zpf", Units.Radian, "the largest share of phi_zpf that falls on one junction or nanowire: the expansion's small parameter",
            q => q.Oscillator.PhaseSpread * q.Model.Representative.Distinct().Where(b => q.Model.Network.Branches[b].Law.IsPeriodic)
                .Select(b => Term.Abs(q.Port.Participation(b))).Aggregate((Term)0, Term.Max)),
        Of("gN", Units.GHz, $"coefficient of (a + a†)^N, uN phi_zpf^N / N!; N from 3 to {Limits.Order}", q => q.Oscillator.Rate(q.Suffix(3))),
        Of("kerr", Units.GHz, "f12 - f01 to leading order, 12 g4 - 60 g3² / f", q => q.Oscillator.Kerr),
        Of("minima", Unit.None, "how many minima the circuit has, multiplicity counted", q => q.Binder.Minima),
        new("d(q, p[, ...])", null, "exact derivative of expression q along the equilibrium, once for each parameter listed", Derivative),
        new("pump(n, l, p[, irrotational])", null, "u_nl: n derivatives by the port's phase and l by parameter p, with the drive shared as the file writes it, or by the capacitances",
            q => Pump(q, (_, _) => 1)),
        new("pump_rate(n, l, p[, irrotational])", null, "coefficient of (a + a†)^n δp^l, pump(n, l, p) phi_zpf^n / (n! l!)",
            q => Pump(q, (n, l) => Term.Power(q.Oscillator.PhaseSpread, n) / (Maths.Factorial(n) * Maths.Factorial(l)))),
        Of("dephasing(p, A[, q])", Units.Seconds, "Ramsey dephasing time of frequency q (by default f) from 1/f noise of amplitude A in parameter p", Dephasing),
        Of("modes", Unit.None, "how many normal modes the circuit has", q => Expansion.NormalModes.CountIn(q.Model.Netlist)),
        Of("mode(k)", Units.GHz, "k-th lowest normal-mode frequency, from 1; free and massless directions are not modes", q => q.WithModes(1, k => q.Binder.Modes.Frequency(k[0]))),
        Of("mode_zpf(k, X)", Units.Radian, "zero-point phase across X in mode k, with its sign", q => q.WithModes(1, k => Term.Sum(q.Parts(1).SelectMany(part =>
            q.Route(part).Select(stride => stride.Sign * q.Binder.Modes.Shape(k[0])[stride.Edge]))))),
        Of("mode_participation(k, X)", Unit.None, "X's share of the inductive energy of mode k; a capacitor's is 0", q => q.WithModes(1, k =>
            q.Binder.Couplings.Participations(k[0]) is var shares ? Term.Sum(q.Parts(1).SelectMany(part => shares[part.Branches])) : 0)),
        Of("coupling(i, j, k[, l])", Units.GHz, "cubic or quartic coupling between modes, the coefficient of each ordering of (a + a†) factors",
            q => q.WithModes(q.Count, m => m.Length == 3 ? q.Binder.Couplings.Cubic(m[0], m[1], m[2]) : q.Binder.Couplings.Quartic(m[0], m[1], m[2], m[3]))),
        Of("self_kerr(k)", Units.GHz, "f12 - f01 of mode k, with the cubic terms to second order", q => q.WithModes(1, k => q.Binder.Couplings.CrossKerr(k[0], k[0]) / 2)),
        Of("cross_kerr(i, j)", Units.GHz, "shift of mode i's frequency for one photon in mode j, with the cubic terms to second order",
            q => q.WithModes(2, m => q.Binder.Couplings.CrossKerr(m[0], m[1]))),
        Of("level(k)", Units.GHz, "k-th excited level above the ground level, of the whole quantum circuit", q => q.Binder.Levels.Level(q.Level(0))),
        Of("charge_element(i, j)", Unit.None, "size of the matrix element of the port's charge, in Cooper pairs, between levels i and j",
            q => q.Binder.Levels.MatrixElement(q.Level(0), q.Level(1), charge: true)),
        Of("phase_element(i, j)", Units.Radian, "size of the matrix element of the port's phase between levels i and j",
            q => q.Binder.Levels.MatrixElement(q.Level(0), q.Level(1), charge: false)),
    ];

    public static Entry? Find(string word)
    {
        string stem = word.TrimEnd("0123456789".ToCharArray());
        return Array.Find(Entries, entry => entry.Name == (stem.Length < word.Length ? stem + "N" : word) && (stem.Length < word.Length || entry.Name[^1] != 'N'));
    }

    /// <summary>The arguments of a call that name parameters to differentiate by.</summary>
    public static IEnumerable<Syntax> ParameterArguments(Syntax.Call call) => call.Function.ToLowerInvariant() switch
    {
        "d" => call.Arguments.Skip(1),
        "pump" or "pump_rate" => call.Arguments.Skip(2).Take(1),
        "dephasing" => call.Arguments.Take(1),
        _ => [],
    };

    private static Term Phase(QuantityCall q, Part part)
    {
        var (branches, route) = (q.Model.Network.Branches, q.Route(part));
        Term phase = part.IsBranch ? q.Model.Phases[route[0].Edge]
            : part.Flux + Term.Sum(route.Select(stride => stride.Sign * (q.Model.Phases[stride.Edge] - branches[stride.Edge].Flux)));
        return route.Exists(stride => branches[stride.Edge].Law.IsPeriodic) ? Term.Wrap(phase) : phase;
    }

    private static Term Current(QuantityCall q, Part part) => Term.Sum(q.Model.Network.Branches[part.Branches].Zip(q.Model.Currents[part.Branches],
        (branch, current) => branch.From == part.From ? current : branch.To == part.From ? -current : 0));

    private static Value Derivative(QuantityCall q)
    {
        var value = q.Expression(0);
        foreach (var (parameter, order) in Enumerable.Range(1, q.Count - 1).CountBy(q.Parameter)) value = q.Binder.Differentiate(value, parameter, order);
        return value;
    }

    private static Value Pump(QuantityCall q, Func<int, int, Term> factor)
    {
        int n = q.Whole(0, 1, Limits.Order), l = q.Whole(1, 0, Limits.DerivativeOrder), parameter = q.Parameter(2);
        return new(q.Port.Pump(n, l, parameter, q.HasWord(3, "irrotational")) * factor(n, l), q.Binder.PerParameter(Units.GHz, parameter, l));
    }

    /// <summary>
    /// 1/T² = 2 A² ω'² |ln ω_low t| + 2 A⁴ ω''² (ln²(ω_high / ω_low) + 2 ln²(ω_low t)), for the spectrum S(ω) = 2π A² / |ω|,
    /// with cutoffs of 1 Hz and 3 GHz and a measuring time of 10 µs.
    /// </summary>
    private static Term Dephasing(QuantityCall q)
    {
        const double Low = Math.Tau * 1, High = Math.Tau * 3e9, Time = 1e-5;
        int parameter = q.Parameter(0);
        Term amplitude = q.Expression(1, q.Binder.ParameterUnit(parameter), "the noise amplitude");
        var omega = new Value(Math.Tau * (q.Count > 2 ? q.Expression(2, Units.GHz, "the frequency") : q.Oscillator.Frequency), Units.GHz);
        Term first = amplitude * q.Binder.Differentiate(omega, parameter, 1).Term, second = amplitude * amplitude * q.Binder.Differentiate(omega, parameter, 2).Term;
        double slow = Math.Log(Low * Time), band = Math.Log(High / Low);
        return 1 / Term.Sqrt(2 * Math.Abs(slow) * first * first + 2 * (band * band + 2 * slow * slow) * second * second);
    }
}
