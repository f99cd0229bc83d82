using Fluxoid.Circuits;
using Fluxoid.Spectra;

namespace Fluxoid;

/// <summary>
/// The one place that says which quantum method suits a circuit, for the spectrum and for level(k) alike.
/// </summary>
internal static class MethodChoice
{
    /// <summary>Levels to a few kilohertz; tight binding converges slowly, and reaches a few megahertz.</summary>
    private const double UsualTolerance = 1e-6;
    private const double BindingTolerance = 1e-3;

    public static readonly string[] Names = ["exact", "effective", "born-oppenheimer", "tight-binding"];

    public static string Name(this SpectrumMethod method) => Names[(int)method];

    /// <summary>The share of the top level to which a method's levels settle, unless the user says.</summary>
    public static double DefaultTolerance(this SpectrumMethod method) =>
        method == SpectrumMethod.TightBinding ? BindingTolerance : UsualTolerance;

    /// <summary>Methods that keep every mode come first.</summary>
    public static SpectrumMethod For(Netlist netlist, DegreesOfFreedom freedom, BranchedArms arms, double budget)
    {
        bool needsPrincipalBranch = arms.Any && !arms.Folds;
        if (freedom.Dynamic <= ExactSolver.MostCoordinates && !needsPrincipalBranch)
            return SpectrumMethod.Exact;
        bool bindingApplies = TightBinding.Obstacle(netlist, freedom) is null;
        if (bindingApplies && (TightBinding.Fits(freedom.Dynamic, budget) || netlist.Port is null))
            return SpectrumMethod.TightBinding;
        return netlist.Port is null ? SpectrumMethod.Exact : SpectrumMethod.Effective;
    }

    /// <summary>
    /// With one degree of freedom, the principal branch is the effective method, and leaves out no mode.
    /// </summary>
    public static bool IsOneBody(DegreesOfFreedom freedom, BranchedArms arms) =>
        freedom.Dynamic == 1 && arms.Any && !arms.Folds;

    public static void RefuseStatic(DegreesOfFreedom freedom)
    {
        if (freedom.Dynamic == 0)
            throw new NoAnswerException(
                "the circuit has no dynamic degree of freedom; it needs a capacitance across an inductive element"
            );
    }

    /// <summary>Refuses a circuit that is too large for a method, or whose potential it cannot hold.</summary>
    public static void Refuse(SpectrumMethod method, DegreesOfFreedom freedom, BranchedArms arms)
    {
        if (method == SpectrumMethod.TightBinding && freedom.Dynamic > TightBinding.MostCoordinates)
            throw TooMany(TightBinding.MostCoordinates, "effective with a port");
        if (method != SpectrumMethod.Exact)
            return;
        if (freedom.Dynamic > ExactSolver.MostCoordinates)
            throw TooMany(ExactSolver.MostCoordinates, "tight-binding, or effective with a port");
        if (arms.Any)
            throw BranchedArms.Refusal(
                arms.Names,
                arms.Folds ? "" : "; effective keeps them on their principal branch"
            );

        NoAnswerException TooMany(int most, string others) =>
            new(
                $"{method.Name()} handles up to {most} degrees of freedom, and this circuit has "
                    + $"{freedom.Dynamic}; use {others}"
            );
    }
}
