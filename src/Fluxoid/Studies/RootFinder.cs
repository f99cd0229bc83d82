using Fluxoid.Expressions;
using Fluxoid.Formats;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>
/// Every root of g = left - right in a range. Samples are added until a cubic through each neighbouring pair's values and
/// exact slopes predicts the point between them, both for g and for the energy, whose kinks show where the state changes
/// fast. Then each extremum is located, and each sign change solved.
/// </summary>
internal sealed class RootFinder(Worker worker, double from, double to, bool costly)
{
    private const int MostSamples = 2_000_000;

    private readonly double finest = 1e-13 * Math.Max(Math.Abs(from), Math.Abs(to)), accuracy = costly ? 1e-2 : 1e-4, noiseShare = costly ? 2e-6 : 1e-12;
    private double typical;
    private long evaluated;

    private readonly record struct Sample(double X, double G, double Slope, double Energy, double EnergySlope);

    public static FindResult Find(Circuit circuit, string condition, string parameter, double from, double to, IEnumerable<string> quantities, RunOptions run)
    {
        if (Condition.Parse(condition) is not [{ Relation: Relation.Equal } equation]) throw new InputException($"find needs one equation, as in 'kerr = 0', not {Text.Quote(condition)}");
        if (!double.IsFinite(to - from) || from == to) throw new InputException($"the range of {parameter} must have two different, finite ends");
        var report = circuit.Compile(quantities, [parameter]);
        bool costly = circuit.Compile([equation.Difference], [parameter]).Model.UsesLevels;
        var plan = circuit.Compile([.. Differentiator.WithGradients([equation.Difference, Formula.Parse(costly ? "0" : "energy")], [parameter]), equation.Right], [parameter]);
        var remarks = new Remarks(plan);
        var roots = new RootFinder(plan.Rent(run, remarks), Math.Min(from, to), Math.Max(from, to), costly).Solve(condition);
        var values = new double[roots.Count * report.Outputs.Count];
        var warnings = report.Evaluate(roots.Count, [.. roots.Select(root => root.X)], values, run);
        return new(plan.Inputs[0], report.Outputs,
            [.. roots.Select((root, r) => new Root(root.X, root.Touches, Json.Named(report.Outputs.Select(column => column.Name), report.Outputs.Select((_, q) => values[q * roots.Count + r]))))],
            [.. remarks.Warnings().Union(warnings)]);
    }

    private List<(double X, bool Touches)> Solve(string condition)
    {
        var samples = Refine();
        var roots = new List<(double X, bool Touches)>();
        double near = costly ? 1e-7 * (to - from) : 10 * finest;
        for (int i = 0; i + 1 < samples.Count; i++)
        {
            var (a, b) = (samples[i], samples[i + 1]);
            if (IsZero(a) && IsZero(b) && i + 2 < samples.Count && IsZero(samples[i + 2]) && samples[i + 2].X - a.X > 1e-4 * (to - from) && Math.Abs(a.Slope) * (to - from) <= Noise(a))
                throw new NoAnswerException($"{Text.Quote(condition)} holds on a whole stretch from {Text.Number(a.X)}, not at separate points; sweep it instead");
            Sample[] stops = a.Slope * b.Slope <= 0 && a.Slope != b.Slope ? [a, Turn(a, b), b] : [a, b];
            if (stops.Length == 3 && IsZero(stops[1]) && IsContinuous(stops[1]))
            {
                Add(stops[1].X, touches: stops[1].X > from && stops[1].X < to && At(stops[1].X - (b.X - a.X)).G * At(Math.Min(to, stops[1].X + (b.X - a.X))).G > 0, preferred: true);
                continue;
            }
            for (int j = 0; j + 1 < stops.Length; j++)
            {
                var (low, high) = stops[j].G < stops[j + 1].G ? (stops[j], stops[j + 1]) : (stops[j + 1], stops[j]);
                if (!(low.G <= 0 && high.G >= 0)) continue;
                var root = low.G == 0 ? low : high.G == 0 ? high : At(Roots.Bracketed(x => At(x) is var at ? (at.G, at.Slope) : default, low.X, high.X));
                bool steep = Math.Abs(root.G) <= Math.Min(Noise(root), 0.01 * Math.Min(-low.G, high.G));
                if ((steep || IsZero(root)) && IsContinuous(root)) Add(root.X, false, false);
            }
        }
        foreach (var end in new[] { samples[0], samples[^1] }.Where(end => IsZero(end) && IsContinuous(end))) Add(end.X, false, true);
        return [.. roots.OrderBy(root => root.X)];

        // Rounding can split a flat root in two; they are one if g stays within its noise between them.
        void Add(double x, bool touches, bool preferred)
        {
            int twin = roots.FindLastIndex(root => Math.Abs(root.X - x) < near || (Math.Abs(root.X - x) < 1e-3 * (to - from) && IsZero(At(0.5 * (root.X + x))) && IsZero(At(0.7 * root.X + 0.3 * x))));
            if (twin < 0) roots.Add((x, touches));
            else if (preferred) roots[twin] = (x, touches);
        }
    }

    private double Noise(Sample sample) => noiseShare * typical + (double.IsFinite(sample.Slope) ? 8 * Maths.Epsilon * Math.Abs(sample.Slope * sample.X) : 0);

    // At a pole the slope is huge too, so it cannot excuse a value that is large on the curve's own scale.
    private bool IsZero(Sample sample) => Math.Abs(sample.G) <= Math.Min(Noise(sample), 1e-3 * typical);

    /// <summary>A root at the very edge of a jump of the ground state is the other state's limit, or an accident of a tie.</summary>
    private bool IsContinuous(Sample root)
    {
        double step = 1000 * finest, allowed = 100 * (Noise(root) + (double.IsFinite(root.Slope) ? Math.Abs(root.Slope) * step : 0)) + 1e-6 * typical;
        return new[] { root.X - step, root.X + step }.Where(x => x >= from && x <= to).Any(x => Math.Abs(At(x).G) <= allowed);
    }

    private Sample Turn(Sample a, Sample b) => a.Slope == 0 ? a : b.Slope == 0 ? b
        : At(Roots.Bracketed(x => b.X - a.X < finest ? (0, 0) : (At(x).Slope, double.NaN), a.Slope < 0 ? a.X : b.X, a.Slope < 0 ? b.X : a.X));

    private List<Sample> Refine()
    {
        // Uneven spacing keeps a periodic curve from looking smooth.
        int count = costly ? 48 : worker.EvaluatorAt([from]).Model.Lanes is null ? 256 : 1024;
        double size = 0;
        var samples = Evaluate([.. Enumerable.Range(0, count + 1).Select(i => i == count ? to : from + (to - from) * (i + (i == 0 ? 0 : 0.3 * Math.Sin(2.4 * i))) / count)], right => size = Math.Max(size, right));
        typical = samples.Select(sample => Math.Abs(sample.G)).Where(double.IsFinite).Order().ToList() is [_, ..] sizes ? sizes[3 * sizes.Count / 4] : 0;
        typical += Math.Min(size, 1e3 * typical + 1e-3 * size);
        double energyRange = samples.Select(sample => Math.Abs(sample.Energy)).Where(double.IsFinite).DefaultIfEmpty().Max();
        var open = samples.Zip(samples.Skip(1)).ToList();
        for (int round = 0; open.Count > 0; round++)
        {
            if (evaluated + open.Count > (costly ? MostSamples / 100 : MostSamples)) throw new NoAnswerException("the condition varies too fast to follow over this range, or is only rounding error; try a narrower range");
            var middles = Evaluate([.. open.Select(pair => pair.First.X + 0.487 * (pair.Second.X - pair.First.X))]);
            samples.AddRange(middles);
            open = [.. open.Zip(middles).Where(each => !Resolved(each.First.First, each.Second, each.First.Second)).SelectMany(each => new[] { (each.First.First, each.Second), (each.Second, each.First.Second) })];
            worker.Run.Progress?.Report(open.Count == 0 ? 1 : Math.Min(0.95, round / 45.0));
        }
        return [.. samples.OrderBy(sample => sample.X)];

        bool Resolved(Sample a, Sample middle, Sample b)
        {
            double width = b.X - a.X, t = (middle.X - a.X) / width;
            if (width < 10 * finest || (costly && width < 1e-7 * (to - from)) || !(double.IsFinite(a.G) || double.IsFinite(middle.G) || double.IsFinite(b.G))) return true;
            if (!(double.IsFinite(a.Slope) || double.IsFinite(middle.Slope) || double.IsFinite(b.Slope))) return true;
            return Fits(a.G, a.Slope, middle.G, middle.Slope, b.G, b.Slope, accuracy * Math.Max(Math.Abs(middle.G), Math.Abs(b.G - a.G)) + Noise(middle))
                && Fits(a.Energy, a.EnergySlope, middle.Energy, middle.EnergySlope, b.Energy, b.EnergySlope, 1e-4 * Math.Abs(b.EnergySlope - a.EnergySlope) * width + 1e-13 * energyRange);

            bool Fits(double first, double firstSlope, double value, double slope, double last, double lastSlope, double allowed)
            {
                double rise = last - first, c2 = 3 * rise - width * (2 * firstSlope + lastSlope), c3 = width * (firstSlope + lastSlope) - 2 * rise;
                return Math.Abs(first + t * (width * firstSlope + t * (c2 + t * c3)) - value) <= allowed && Math.Abs(width * (firstSlope - slope) + t * (2 * c2 + 3 * t * c3)) <= 8 * allowed;
            }
        }
    }

    private Sample At(double x) => Evaluate([Math.Clamp(x, from, to)])[0];

    private List<Sample> Evaluate(double[] points, Action<double>? rightSide = null)
    {
        var (batch, samples) = (worker.Batch, new List<Sample>(points.Length));
        foreach (double[] chunk in points.Chunk(batch.Capacity))
        {
            worker.Run.Cancellation.ThrowIfCancellationRequested();
            chunk.CopyTo(batch.Inputs[0], 0);
            worker.Ground(chunk.Length);

            // Refinement homes in on degenerate points, which is no news.
            for (int i = 0; i < chunk.Length && rightSide is null; i++) batch.Outcomes[i] &= ~(Outcome.Degenerate | Outcome.NoMinimum);
            worker.Remark(chunk.Length, evaluated);
            evaluated += chunk.Length;
            for (int i = 0; i < chunk.Length; i++)
            {
                samples.Add(new(chunk[i], batch.Outputs[0][i], batch.Outputs[1][i], batch.Outputs[2][i], batch.Outputs[3][i]));
                if (double.IsFinite(batch.Outputs[4][i])) rightSide?.Invoke(Math.Abs(batch.Outputs[4][i]) * worker.EvaluatorAt([from]).Model.Units[4].Scale / worker.EvaluatorAt([from]).Model.Units[0].Scale);
            }
        }
        return samples;
    }
}
