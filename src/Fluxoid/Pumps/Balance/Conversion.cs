namespace Fluxoid.Pumps;

/// <summary>
/// The currents that a small disturbance of a pumped state draws. The pump makes each curvature a waveform Γ, which
/// takes one sideband to another:
/// <code>
/// M(f)[m, n] = D(f + f_m) δ(m, n) + Aᵀ Γ[m - n] A.
/// </code>
/// At f = 0, on the state's own tones, it is the Jacobian of the <see cref="Balance{T}"/>.
/// </summary>
/// <param name="Layout">The unknowns.</param>
/// <param name="Linear">D.</param>
/// <param name="Tones">The sidebands.</param>
/// <param name="Mixing">For each nonlinear branch, Γ[-d] at each difference d.</param>
internal sealed record Conversion<T>(PumpLayout Layout, LinearPart<T> Linear, MixedTones Tones, Phasor<T>[] Mixing)
    where T : struct, IScalar<T>, ITaylor<T>
{
    public int Width => Tones.Tones.Count;

    /// <summary>M x, or Mᵀ x, in which the pump runs backward in time.</summary>
    public Phasor<T>[] Apply(Phasor<T>[] x, bool transposed = false)
    {
        var currents = new Phasor<T>[x.Length];
        Linear.AddCurrents(x, currents);
        foreach (var (b, row) in Layout.Rows.Index())
        {
            var phases = Arrays.Fill(Width, tone => x.Across(row, Width, tone));
            var own = Mixing.AsSpan(b * Tones.Differences.Count);
            foreach (var (tone, column, difference, length) in Tones.Runs)
            {
                Phasor<T> current = default;
                for (int i = 0; i < length; i++)
                    current += (transposed ? own[difference + i].Conjugate : own[difference + i]) * phases[column + i];
                currents.Draw(row, Width, tone, current);
            }
        }
        return currents;
    }
}

/// <summary>A conversion matrix, with a block for each two unknowns.</summary>
internal sealed class ConversionRows(Conversion<Real> matrix) : IBlockRows
{
    public BlockPattern Pattern => matrix.Layout.Pattern;
    public int Width => matrix.Width;

    public void Write(int block, BlockRow row)
    {
        var layout = matrix.Layout;
        int differences = matrix.Tones.Differences.Count;
        foreach (var (branch, column, sign) in layout.MixingStamps[block])
        {
            var own = matrix.Mixing.AsComplex().Slice(branch * differences, differences);
            var target = row.From(column);
            foreach (ref readonly var run in matrix.Tones.Runs.AsSpan())
                Complexes.AddScaled(
                    ref target[run.Row * row.Stride + run.Column],
                    sign,
                    ref own[run.Difference],
                    run.Length
                );
        }
        foreach (var (entry, column, sign) in layout.LinearStamps[block])
        {
            var own = matrix.Linear.Entries.AsComplex()[entry..];
            var target = row.From(column);
            for (int tone = 0, width = Width, entries = layout.Entries.Length; tone < width; tone++)
                Complexes.AddScaled(ref target[tone * (row.Stride + 1)], sign, ref own[tone * entries], 1);
        }
    }
}
