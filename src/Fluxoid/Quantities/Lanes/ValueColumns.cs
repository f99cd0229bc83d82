namespace Fluxoid.Quantities;

/// <summary>The element values at some points of a batch, in the lanes of a <see cref="ValueKernel"/>.</summary>
internal sealed class ValueColumns(ValueKernel kernel)
{
    private readonly Machine machine = new(kernel.Kernel);

    public int Batch => machine.Batch;

    /// <summary>A value's lanes, by its output number.</summary>
    public Span<double> this[int output] => machine.Output(output);

    public void Compute(Batch batch, ReadOnlySpan<int> points)
    {
        for (int i = 0; i < batch.Inputs.Length; i++)
        {
            var input = machine.Input(i);
            for (int lane = 0; lane < points.Length; lane++)
                input[lane] = batch.Inputs[i][points[lane]];
        }
        machine.Run(points.Length);
    }

    public bool IsPossible(int lane)
    {
        for (int check = 0; check < kernel.Checks.Length; check++)
        {
            if (this[check][lane] is not (> 0 and < double.PositiveInfinity))
                return false;
        }
        return true;
    }
}
