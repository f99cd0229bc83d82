namespace Fluxoid.Quantities;

/// <summary>How a point of a batch ended. What a user should know of it is in the log.</summary>
internal enum Outcome : byte
{
    Solved,

    /// <summary>An element's value is impossible there.</summary>
    Impossible,

    NoMinimum,

    /// <summary>The lanes have left it to the general solver.</summary>
    Deferred,
}

/// <summary>Reusable columns of inputs and outputs for some points.</summary>
internal sealed class Batch(int inputs, int outputs, int capacity)
{
    public double[][] Inputs { get; } = Arrays.Fill(inputs, _ => new double[capacity]);
    public double[][] Outputs { get; } = Arrays.Fill(outputs, _ => new double[capacity]);
    public Outcome[] Outcomes { get; } = new Outcome[capacity];
    public int Capacity => capacity;

    /// <summary>The place of the first point in the order of the whole computation.</summary>
    public long FirstPoint { get; set; }

    public double[] InputsAt(int point) => Inputs.Map(column => column[point]);

    public double[] OutputsAt(int point) => Outputs.Map(column => column[point]);

    public Spot SpotAt(int point) => new(FirstPoint + point, InputsAt(point));

    public void SetInputs(int point, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i++)
            Inputs[i][point] = values[i];
    }
}
