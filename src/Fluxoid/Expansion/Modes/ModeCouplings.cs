namespace Fluxoid.Expansion;

/// <summary>A mode's frequency, and each branch's zero-point phase z in it.</summary>
internal sealed record ModeTerms(Term Frequency, Term[] Shape)
{
    /// <summary>A lossless mode's linewidth: 0, wherever there is a mode.</summary>
    public static Term NoWidth(Term frequency) => Mask.Less(0, frequency).Choose(0, double.NaN);
}

/// <summary>
/// The nonlinear terms between normal modes. With X = a + a†, H = Σ f a†a + Σ g_ijk X_i X_j X_k + Σ g_ijkl X_i X_j X_k
/// X_l, where the sums run over all orderings, so that for one mode g_111 and g_1111 are the paper's g3 and g4.
/// </summary>
internal static class ModeCouplings
{
    /// <summary>
    /// At a frequency of exactly 0, an island that only capacitors hold has no stiffness at all. A squared frequency of
    /// this share of f² keeps it solvable, and changes the result by as little.
    /// </summary>
    private const double SlowestBeat = 1e-8;

    /// <summary>Each branch's share of a mode's inductive energy, which is f/4 in the ground state.</summary>
    public static Term[] Participations(LocalModel model, ModeTerms mode)
    {
        var currents = model.Respond(mode.Shape, new Term[mode.Shape.Length]);
        return Arrays.Fill(currents.Length, b => 2 * mode.Shape[b] * currents[b] / mode.Frequency);
    }

    public static Term Cubic(LocalModel model, ModeTerms[] modes) => Term.Sum(Product(model, 3, modes)) / 6;

    /// <summary>
    /// Massless nodes follow the modes at once, and their second-order shift is part of the quartic term.
    /// </summary>
    public static Term Quartic(LocalModel model, ModeTerms[] modes)
    {
        var massless = model.Netlist.Capacitances.Massless;
        var stiffness = massless.Factor(model.Curvatures, model.Network.Couplings);
        Term relaxation = Relaxation(0, 1, 2, 3) + Relaxation(0, 2, 1, 3) + Relaxation(0, 3, 1, 2);
        return (Term.Sum(Product(model, 4, modes)) + relaxation) / 24;

        Term Relaxation(int i, int j, int k, int l)
        {
            var shifts = massless.Response(stiffness, Product(model, 3, modes[i], modes[j]));
            return Term.Sum(Product(model, 3, modes[k], modes[l]).Select((current, b) => shifts[b] * current));
        }
    }

    /// <summary>
    /// E(1,1) - E(1,0) - E(0,1) + E(0,0) to leading order; for one mode twice, twice its self-Kerr. Two modes make the
    /// currents s_ij = U''' z_i z_j at the sum and the difference of their frequencies, so with D the dynamic stiffness
    /// it is
    /// <code>
    /// Σ U'''' z_i² z_j² - s_iiᵀ D(0)⁻¹ s_jj - s_ijᵀ (D(f_i + f_j)⁻¹ + D(f_i - f_j)⁻¹) s_ij.
    /// </code>
    /// No other mode enters, so it does not matter if some are degenerate.
    /// </summary>
    public static Term CrossKerr(LocalModel model, ModeTerms first, ModeTerms second)
    {
        var mixed = Product(model, 3, first, second);
        Term sum = first.Frequency + second.Frequency;
        Term beat = first.Frequency - second.Frequency;
        Term squaredBeat = Term.Max(Term.Square(beat), SlowestBeat * first.Frequency * second.Frequency);
        return Term.Sum(Product(model, 4, first, first, second, second))
            - model.Free.Compliance(Product(model, 3, first, first), Product(model, 3, second, second))
            - ComplianceAt(model, Term.Square(sum), mixed)
            - (beat.IsZero ? model.Free.Compliance(mixed, mixed) : ComplianceAt(model, squaredBeat, mixed));
    }

    /// <summary>The real part of sᵀ D(f)⁻¹ s, for currents s on the branches.</summary>
    private static Term ComplianceAt(LocalModel model, Term squaredFrequency, Term[] currents)
    {
        if (!model.HasWaves)
        {
            model.EliminatesDynamically = true;
            return new Kirchhoff(model.SpringsAt(squaredFrequency), null).Compliance(currents, currents);
        }
        var waves = model.Waves;
        var injected = waves.Inject(
            currents.Select((current, b) => (waves.Layout.RowOf(b), new Phasor<Term>(current)))
        );
        return Term.Sum(
            waves.Solve(new(Term.Sqrt(squaredFrequency)), injected).Zip(injected, (x, i) => x.Real * i.Real)
        );
    }

    /// <summary>Each branch's n-th derivative times its phase in each of some modes.</summary>
    private static Term[] Product(LocalModel model, int n, params ModeTerms[] modes) =>
        modes.Aggregate(model.BranchDerivatives(n), (product, mode) =>
            Arrays.Fill(product.Length, b => product[b] * mode.Shape[b])
        );
}
