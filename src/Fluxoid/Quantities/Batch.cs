namespace Fluxoid.Quantities;

/// <summary>What is notable about a point.</summary>
[Flags]
internal enum Outcome : byte
{
    Fine = 0,
    Impossible = 1,
    NoMinimum = 2,
    Degenerate = 4,
    Unproved = 8,
    Pending = 16,
}

/// <summary>Reusable columns of inputs and outputs for some points.</summary>
internal sealed class Batch(int inputs, int outputs, int capacity)
{
    public double[][] Inputs { get; } = Maths.Fill(inputs, _ => new double[capacity]);
    public double[][] Outputs { get; } = Maths.Fill(outputs, _ => new double[capacity]);
    public Outcome[] Outcomes { get; } = new Outcome[capacity];
    public int Capacity => capacity;

    public double[] InputsAt(int point) => Inputs.Map(column => column[point]);

    public double[] OutputsAt(int point) => Outputs.Map(column => column[point]);

    public void SetInputs(int point, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i++) Inputs[i][point] = values[i];
    }
}
