namespace Fluxoid.Expansion;

/// <summary>
/// Estimates the errors of the Kerrs and couplings of a circuit with lines or losses, as <see cref="ModeErrors"/> does
/// from all the modes. Here only the slow ones are known. What they leave of the static response stands for the rest.
/// </summary>
internal sealed class WaveErrors(WaveProgram program, double[] outputs, StaticValues statics, Poles poles)
{
    /// <summary>Beyond those asked for, this many modes at most are sought for their resonances.</summary>
    private const int ExtraModes = 6;

    /// <summary>
    /// A static response that the slow modes leave less than this share of is theirs, but for their damping.
    /// </summary>
    private const double LeastRemainder = 1e-3;

    private readonly int[] branches = program.Nonlinear;
    private readonly BranchTaylor<Real> taylor = program.Taylor(outputs);

    /// <summary>A wide mode's shape is not quite real, which adds its linewidth's share.</summary>
    public double Of(ModeRequest request)
    {
        var (first, second) = request switch
        {
            ModeRequest.KerrError kerr => (kerr.First, kerr.Second),
            _ => (((ModeRequest.CouplingError)request).Mode, ((ModeRequest.CouplingError)request).Mode),
        };
        if (second >= poles.Count)
            return double.NaN;
        if (branches.Length == 0)
            return 0;
        var errors = new ModeErrors(SetFor(first, second));
        double size = request is ModeRequest.KerrError ? errors.OfKerr(first, second).Size : errors.OfCouplings(first);
        return size + Math.Max(SquaredWidth(first), SquaredWidth(second));

        double SquaredWidth(int mode) => Maths.Square(2 * poles[mode].Imaginary / poles[mode].Real);
    }

    private ModeSet SetFor(int first, int second)
    {
        double fastest = ModeSet.FollowingRatio * poles[second].Real;
        poles.Find(second + 1 + ExtraModes, fastest);
        int[] modes = Arrays.Where(Math.Min(poles.Count, second + 1 + ExtraModes), k => poles[k].Real <= fastest);
        var shapes = modes.Map(ShapeOf);
        List<double[]> shifts = [.. modes.Select(k => shapes[k].Map(z => z * Math.Sqrt(2 / poles[k].Real)))];

        foreach (var (i, j) in new[] { (first, first), (first, second), (second, second) }.Distinct())
        {
            AddRemainder(
                shifts,
                Arrays.Fill(branches.Length, b => taylor.Third[b].Value * shapes[i][b] * shapes[j][b])
            );
            AddRemainder(
                shifts,
                Arrays.Fill(branches.Length, b => taylor.Fourth[b].Value * Maths.Square(shapes[i][b]) * shapes[j][b])
            );
        }
        double[] frequencies = Arrays.Fill(shifts.Count, k =>
            k < modes.Length ? poles[k].Real : double.PositiveInfinity
        );
        double[] own = statics.OwnVariances(branches);
        return new(frequencies, [.. shifts], taylor)
        {
            Unseen = Arrays.Fill(branches.Length, b => Math.Max(0, own[b] - shapes.Sum(shape => shape[b] * shape[b]))),
        };
    }

    private double[] ShapeOf(int mode) =>
        branches.Map(b => WaveMatrix.Across(program.Layout.RowOf(b), poles.VectorOf(mode)).Real);

    /// <summary>Adds the massless direction that completes the static response to some currents.</summary>
    private void AddRemainder(List<double[]> shifts, double[] currents)
    {
        double[] rest = statics.Shifts(branches, currents);
        double whole = Dense.Dot(rest, currents);
        foreach (var shift in shifts)
            Dense.AddScaled(rest, -Dense.Dot(shift, currents), shift);
        double left = Dense.Dot(rest, currents);
        if (left > LeastRemainder * whole)
            shifts.Add(rest.Map(shift => shift / Math.Sqrt(left)));
    }
}
