namespace Fluxoid.Spectra;

/// <summary>Says why no way to a circuit's levels applied.</summary>
internal static class Obstacles
{
    public static NoAnswerException Of(CircuitForm form, double[] inputs, SpectrumMethod? method)
    {
        var arms = form.ArmsAt(inputs);
        int size = form.Freedom.Dynamic;
        switch (method)
        {
            case SpectrumMethod.Exact when size > ExactSolver.MostCoordinates:
                return TooMany(SpectrumMethod.Exact, ExactSolver.MostCoordinates, size);
            case SpectrumMethod.Exact:
                return BranchedArms.Refusal(
                    arms.NamesIn(form.Netlist),
                    arms.Folds ? "" : "; without a method, they are kept on their principal branch"
                );
            case SpectrumMethod.Fock when size > ExactSolver.MostInOneWell:
                return TooMany(SpectrumMethod.Fock, ExactSolver.MostInOneWell, size);
            case SpectrumMethod.Fock:
                return new(
                    "fock needs one deep well, and here the levels reach another or tunnel out; leave the "
                        + "method out, or ask for a looser tolerance"
                );
        }

        var parts = form.SubsystemsBy(Division.Parts);
        int largest = Enumerable.Range(0, parts.Count).MaxBy(s => parts.Coordinates[s].Length);
        int coordinates = parts.Coordinates[largest].Length;
        if (coordinates > ExactSolver.MostCoordinates)
        {
            return new(
                $"the part of {parts.NameOf(largest)} has {coordinates} degrees of freedom; a part can have "
                    + $"{ExactSolver.MostCoordinates}, or {ExactSolver.MostInOneWell} if it keeps to one deep "
                    + "well, beside arrays of stiff and similar junctions; leave out the capacitances of nodes "
                    + "that are fast"
            );
        }
        return arms.Folds
            ? BranchedArms.Refusal(arms.NamesIn(form.Netlist))
            : new("averaged needs an array: similar junctions in series, each with its capacitance and EJ above 17 EC");
    }

    public static NoAnswerException TooMany(SpectrumMethod method, int most, int size) =>
        new(
            $"{method.Name()} handles up to {most} degrees of freedom, and this circuit has {size}; leave the method "
                + "out, and parts, tight-binding or another is chosen"
        );
}
