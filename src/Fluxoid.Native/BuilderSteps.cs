namespace Fluxoid.Native;

/// <summary>Replays the calls made on a Python builder. A step is the call's name, and then its arguments.</summary>
internal static class BuilderSteps
{
    public static CircuitBuilder Replay(Request request)
    {
        var builder = new CircuitBuilder(request.Optional("name")?.Text);
        foreach (var step in request["steps"].Items)
            Apply(builder, step);
        return builder;
    }

    private static CircuitBuilder Apply(CircuitBuilder builder, Request step) =>
        step[0].Text switch
        {
            "parameter" => builder.Parameter(name: step[1].Text, value: step[2].Text),
            "add" => builder.Add(
                name: step[1].Text,
                type: step[2].Text,
                from: step[3].Text,
                to: step[4].Text,
                values: step[5].Map(pair => (pair[0].Text, pair[1].Text))
            ),
            "cell" => builder.Cell(name: step[1].Text, cell: Replay(step[2])),
            "port" => builder.Port(from: step[1].Text, to: step[2].Text),
            "ground" => builder.Ground(node: step[1].Text),
            "temperature" => builder.Temperature(value: step[1].Text),
            "drive" => builder.Drive(name: step[1].Text, values: step[2].Map(pair => (pair[0].Text, pair[1].Text))),
            _ => builder.OffsetCharge(node: step[1].Text, charge: step[2].Text),
        };
}
