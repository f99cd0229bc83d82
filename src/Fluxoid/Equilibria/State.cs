using System.Runtime.InteropServices;
using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>An equilibrium of a block or a whole circuit. Its phases are made on demand, as a long loop has thousands of both.</summary>
internal sealed record State(double Energy, int Index, double Multiplicity, bool Degenerate, Func<double[]> Phases)
{
    public static State At(Network<Real> network, double[] phases, int index, bool degenerate, double multiplicity = 1) =>
        new(network.Energy(phases), index, multiplicity, degenerate, () => phases);
}

/// <summary>Equilibria, and whether it is proved that there are no others of the kind asked for.</summary>
internal sealed record Solution(List<State> States, bool Complete);

/// <summary>What to look for: everything up to an index, or only the lowest minimum; and how hard.</summary>
internal readonly record struct Quest(int MaxIndex, bool LowestOnly, double Budget, CancellationToken Cancellation)
{
    public InputException TooMany() => new($"the circuit has more than {Limits.Equilibria} {(MaxIndex == 0 ? "minima" : "equilibria of that index")}, which is the limit for a list"
        + (MaxIndex == 0 ? "; a ground-state sweep does not need the list" : "; ask for a lower index"));
}

/// <summary>A network's physics on plain doubles.</summary>
internal static class NetworkStates
{
    public static Real[] AsReals(this double[] values) => MemoryMarshal.Cast<double, Real>(values).ToArray();

    public static double Energy(this Network<Real> network, double[] phases, bool withSources = false)
    {
        double sum = 0;
        foreach (var part in network.Energies(phases.AsReals(), withSources)) sum += part.Value;
        return sum;
    }

    /// <summary>The largest difference between two states' phases, a junction's taken modulo 2π.</summary>
    public static double Distance(this Network<Real> network, double[] a, double[] b)
    {
        double largest = 0;
        for (int i = 0; i < a.Length; i++)
        {
            var law = network.Branches[i].Law;
            if (law.Kind != LawKind.Source) largest = Math.Max(largest, Math.Abs(law.IsPeriodic ? Maths.Wrap(a[i] - b[i]) : a[i] - b[i]));
        }
        return largest;
    }

    public static bool SameEnergy(double a, double b, double scale) => Math.Abs(a - b) <= 1e-10 * (Math.Abs(a) + scale);

    public static double WeakestJunction(this Network<Real> network) =>
        network.Branches.Where(branch => branch.Law.IsPeriodic).Select(branch => branch.Law.Stiffness()).DefaultIfEmpty(1).Min();
}
