namespace Fluxoid.Tests;

/// <summary>An energy in GHz at some phase, and its first two derivatives.</summary>
internal readonly record struct Local(double Energy, double Current, double Curvature);

/// <summary>
/// An element as a file writes it and as the manual defines it. The formulas share no code with the library.
/// </summary>
internal sealed record Formulas(string Type, string Values, Func<double, Local> At)
{
    public bool IsPeriodic { get; init; }
    public double Range { get; init; } = double.PositiveInfinity;
    public bool IsSource => Type == "current";
    public bool IsLinear => Type == "inductor" && !Values.Contains("Istar");

    public static Formulas Inductor(double el) =>
        new("inductor", $"EL: {Num(el)} GHz", x => new(el * x * x / 2, el * x, el));

    public static Formulas Source(double current) =>
        new("current", $"I: {Num(current * AmperesPerGHz)} A", x => new(current * x, current, 0));

    public static Formulas Junction(double ej, double ej2 = 0)
    {
        string values = $"EJ: {Num(ej)} GHz" + (ej2 == 0 ? "" : $", EJ2: {Num(ej2)} GHz");
        return new("junction", values, At) { IsPeriodic = true };

        Local At(double x) =>
            new(
                ej * (1 - Math.Cos(x)) + ej2 * (1 - Math.Cos(2 * x)),
                ej * Math.Sin(x) + 2 * ej2 * Math.Sin(2 * x),
                ej * Math.Cos(x) + 4 * ej2 * Math.Cos(2 * x)
            );
    }

    public static Formulas Nanowire(double gap, double transparency)
    {
        return new("nanowire", $"gap: {Num(gap)} GHz, transparency: {Num(transparency)}", At) { IsPeriodic = true };

        Local At(double x)
        {
            double root = Math.Sqrt(1 - transparency * (1 - Math.Cos(x)) / 2);
            double current = gap * transparency * Math.Sin(x) / (4 * root);
            double curvature = gap * transparency * Math.Cos(x) / (4 * root) + current * current / (gap * root);
            return new(gap * (1 - root), current, curvature);
        }
    }

    /// <summary>Periodic, but in general neither even nor least at 0.</summary>
    public static Formulas Diode(double first, double firstShift, double second, double secondShift)
    {
        string energy =
            $"-({Num(first)} GHz) * cos(x + ({Num(firstShift)}))"
            + $" - ({Num(second)} GHz) * cos(2 * x + ({Num(secondShift)}))";
        return new("nonlinear", $"periodic: true, energy: {energy}", At) { IsPeriodic = true };

        Local At(double x)
        {
            var one = Math.SinCos(x + firstShift);
            var two = Math.SinCos(2 * x + secondShift);
            return new(
                -first * one.Cos - second * two.Cos,
                first * one.Sin + 2 * second * two.Sin,
                first * one.Cos + 4 * second * two.Cos
            );
        }
    }

    /// <summary>A quartic within a range: tilted, and with two wells if the square's share is negative.</summary>
    public static Formulas Spring(double size, double tilt, double square, double range)
    {
        string energy = $"{Num(size)} GHz * (({Num(tilt)}) * x + ({Num(square)}) * x^2 + x^4 / 16)";
        return new("nonlinear", $"range: {Num(range)} rad, energy: {energy}", At) { Range = range };

        Local At(double x) =>
            new(
                size * (tilt * x + square * x * x + x * x * x * x / 16),
                size * (tilt + 2 * square * x + x * x * x / 4),
                size * (2 * square + 0.75 * x * x)
            );
    }

    /// <summary>dx/dI = (1 + (I / Istar)²) / EL, which Cardano's formula inverts.</summary>
    public static Formulas Kinetic(double el, double istar)
    {
        return new("inductor", $"EL: {Num(el)} GHz, Istar: {Num(istar * AmperesPerGHz)} A", At);

        Local At(double x)
        {
            double half = 1.5 * Math.Abs(x) * el / istar;
            double root = Math.Cbrt(half + Math.Sqrt(half * half + 1));
            double y = Math.CopySign(root - 1 / root, x);
            return new(istar * istar / el * (y * y / 2 + y * y * y * y / 4), istar * y, el / (1 + y * y));
        }
    }

    /// <summary>Any inductive element.</summary>
    public static Formulas Any(Random random)
    {
        double size = random.Between(8, 40);
        return random.Next(12) switch
        {
            < 3 => Junction(size),
            < 6 => Inductor(size),
            6 => Junction(size, size * random.Between(-0.6, 0.6)),
            7 => Nanowire(4 * size, random.Between(0.2, 0.98)),
            8 => Diode(size, random.Between(-3, 3), size * random.Between(0, 0.15), random.Between(-3, 3)),
            9 => Diode(size, random.Between(-3, 3), size * random.Between(0, 0.7), random.Between(-3, 3)),
            10 => Spring(size, random.Between(-0.5, 0.5), random.Between(-0.4, 0.6), random.OneOf(2.5, 6, 6)),
            _ => Kinetic(size, size * random.Between(2, 6)),
        };
    }

    /// <summary>An element with the round values that a designer types, which make ties and flat directions.</summary>
    public static Formulas Round(Random random)
    {
        double size = random.OneOf(10, 20, 20, 20, 40);
        return random.Next(14) switch
        {
            < 5 => Junction(size),
            < 8 => Inductor(size),
            8 => Junction(size, -size / 4),
            9 => Junction(size, size * random.OneOf(0.25, 0.125, -0.5)),
            10 => Diode(size, random.OneOf(0, Math.PI / 2, Math.PI), 0, 0),
            11 => Diode(size, 0, size / 4, random.OneOf(0, Math.PI / 2, Math.PI)),
            12 => Spring(size, 0, random.OneOf(0, 0.5, -0.5), 6),
            _ => Kinetic(size, 2 * size),
        };
    }
}
