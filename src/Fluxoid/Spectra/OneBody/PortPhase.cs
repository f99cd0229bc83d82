namespace Fluxoid.Spectra;

/// <summary>The port's phase in a problem with one coordinate, from the distance to the lowest well.</summary>
internal readonly record struct PortPhase(double Sign, double Origin)
{
    public static PortPhase Of(QuantumProblem problem)
    {
        double sign = 1;
        if (problem.Model.Netlist.Port is { } port && problem.Freedom.IsDynamic(port.From, port.To))
            sign = problem.Freedom.Row(port.From, port.To) is [var only] ? only.Sign : 1;
        return new(sign, sign * new Wells(problem, 1).Lowest.Place[0]);
    }

    public double At(double place) => Origin + Sign * place;
}
