namespace Fluxoid.Expansion;

/// <summary>
/// The nonlinear terms between normal modes. With X = a + a†, H = Σ f a†a + Σ g_ijk X_i X_j X_k + Σ g_ijkl X_i X_j X_k X_l,
/// where the sums run over all orderings, so that for one mode g_111 and g_1111 are the paper's g3 and g4.
/// </summary>
internal sealed class ModeCouplings(LocalModel model, NormalModes modes)
{
    private readonly Term[] third = Maths.Fill(model.Phases.Length, b => model.BranchDerivative(b, 3));
    private readonly Term[] fourth = Maths.Fill(model.Phases.Length, b => model.BranchDerivative(b, 4));

    /// <summary>Each branch's share of a mode's inductive energy, which is f/4 in the ground state.</summary>
    public Term[] Participations(int mode)
    {
        var shape = modes.Shape(mode);
        var currents = Kirchhoff.Respond(model.Curvatures, model.Network.Couplings, shape, new Term[shape.Length]);
        return Maths.Fill(shape.Length, b => 2 * shape[b] * currents[b] / modes.Frequency(mode));
    }

    public Term Cubic(int i, int j, int k) => Term.Sum(Times(third, i, j, k)) / 6;

    /// <summary>Massless nodes follow the modes at once, and their second-order shift is part of the quartic term.</summary>
    public Term Quartic(int i, int j, int k, int l) =>
        (Term.Sum(Times(fourth, i, j, k, l)) - Massless(i, j, k, l) - Massless(i, k, j, l) - Massless(i, l, j, k)) / 24;

    /// <summary>
    /// E(1,1) - E(1,0) - E(0,1) + E(0,0) to leading order; for i = j, twice the self-Kerr. Second order in the cubic terms is
    /// split into the static response of all nodes and each mode's correction for being driven at f_i ± f_j.
    /// </summary>
    public Term CrossKerr(int i, int j)
    {
        Term dynamic = Term.Sum(Enumerable.Range(0, modes.Count).Select(k =>
            Term.Square(Cubic(i, j, k)) * (Excess(k, modes.Frequency(i) + modes.Frequency(j)) + Excess(k, modes.Frequency(i) - modes.Frequency(j)))));
        return Term.Sum(Times(fourth, i, i, j, j)) - Static(i, i, j, j) - 2 * Static(i, j, i, j) - 36 * dynamic;

        // 1/(f + Δ) + 1/(f - Δ) - 2/f
        Term Excess(int k, Term drive) => 2 * Term.Square(drive) / (modes.Frequency(k) * (Term.Square(modes.Frequency(k)) - Term.Square(drive)));
    }

    private Term[] Times(Term[] perBranch, params int[] indices) =>
        indices.Order().Select(modes.Shape).Aggregate(perBranch, (product, shape) => Maths.Fill(product.Length, b => product[b] * shape[b]));

    /// <summary>F_ijᵀ K⁻¹ F_kl, where F_ij = U''' φ_i φ_j is the force that two modes make.</summary>
    private Term Static(int i, int j, int k, int l) => -Term.Sum(model.Free.Solve(Times(third, i, j), 0).Shifts.Zip(Times(third, k, l), (shift, force) => shift * force));

    private Term Massless(int i, int j, int k, int l) => modes.Count == model.Network.InductiveGraph().NumberFreeNodes().Max() + 1 ? 0
        : Static(i, j, k, l) - 72 * Term.Sum(Enumerable.Range(0, modes.Count).Select(m => Cubic(i, j, m) * Cubic(k, l, m) / modes.Frequency(m)));
}
