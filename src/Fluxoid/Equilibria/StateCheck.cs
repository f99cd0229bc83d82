using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// Checks a state against Kirchhoff's two laws, from the elements' phases and laws alone. It knows nothing of arms
/// or boxes, and every state passes it before it is listed.
/// </summary>
internal static class StateCheck
{
    /// <summary>
    /// The current that a node may gain, as a share of its elements' scales. Solvers reach about 1e-15.
    /// </summary>
    private const double CurrentShare = 1e-9;

    /// <summary>The phase that a loop may miss. A junction at its critical current has its phase only to √ε.</summary>
    private const double PhaseMiss = 1e-6;

    /// <summary>
    /// Allows for the rounding of large phases, and for a soft element magnifying that of a stiff one.
    /// </summary>
    private const double Rounding = 64 * Maths.Epsilon;

    public static bool Passes(Network<Real> network, double[] phases) =>
        CurrentsBalance(network, phases) && LoopsClose(network, phases);

    private static bool CurrentsBalance(Network<Real> network, double[] phases)
    {
        var currents = network.Currents(phases.AsReals());
        var gained = new double[network.Wiring.Nodes];
        var allowed = new double[network.Wiring.Nodes];
        for (int b = 0; b < phases.Length; b++)
        {
            var (from, to, law, flux) = network.Branches[b];
            double current = currents[b];
            double slack =
                CurrentShare * Math.Abs(current)
                + (CurrentShare + Rounding * Math.Abs(flux)) * law.CurvatureScale.Value;
            gained[from] -= current;
            gained[to] += current;
            allowed[from] += slack;
            allowed[to] += slack;
        }
        for (int node = 0; node < gained.Length; node++)
        {
            if (!(Math.Abs(gained[node]) <= allowed[node]))
                return false;
        }
        return true;
    }

    private static bool LoopsClose(Network<Real> network, double[] phases)
    {
        var branches = network.Branches;
        int[] inductive = network.Wiring.Inductive.Edges;
        double sizes = 0;
        double stiffest = 0;
        double compliance = 0;
        foreach (int b in inductive)
        {
            sizes += Math.Abs(phases[b]) + Math.Abs(branches[b].Flux);
            stiffest = Math.Max(stiffest, branches[b].Law.CurvatureScale);
            compliance += 1 / branches[b].Law.CurvatureScale.Value;
        }
        double allowed = PhaseMiss + Rounding * (sizes + stiffest * compliance);

        var nodes = network.Wiring.Forest.Potentials<Real>(b => phases[b] - branches[b].Flux.Value);
        foreach (int b in inductive)
        {
            var (from, to, law, flux) = branches[b];
            double miss = (nodes[from] - nodes[to] + flux).Value - phases[b];
            if (!(Math.Abs(law.IsPeriodic ? Maths.Wrap(miss) : miss) <= allowed))
                return false;
        }
        return true;
    }
}
