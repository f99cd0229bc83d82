using Fluxoid.Expressions;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>Draws numbered samples, retunes them if asked, and evaluates them: the quantities, then the requirements' differences, then the number of minima.</summary>
internal sealed class Sampler
{
    private const int MostRetuneSteps = 40;

    private readonly long seed;
    private readonly (Plan Plan, Variable Range, Func<RunOptions, double> FindStart)? retune;
    private double? start;

    public Sampler(Circuit circuit, ToleranceOptions options, Formula[] outputs)
    {
        seed = options.Seed;
        if (options.Spreads.Count == 0) throw new InputException("a tolerance run needs a spread, such as Ja.Ic=3%");
        Scatter[] scatters = [.. options.Spreads.Select(pair => ReadSpread(circuit, pair.Key, pair.Value))];
        string[] tuned = options.Retune is null ? [] : [options.Retune.Range.Name];
        Plan = circuit.Compile([.. outputs, Formula.Parse("minima")], tuned, request => request with { Scatters = scatters });
        Owners = [.. Plan.Model.DrawOwners.Select(owner => scatters[owner].Name)];
        if (options.Retune is not var (condition, bounds)) return;

        var range = bounds.On(circuit);
        retune = (circuit.Compile(Differentiator.WithGradients([Condition.Parse(condition)[0].Difference], tuned), tuned, request => request with { Scatters = scatters }), range, run =>
            circuit.Find(condition, range.Name, range.Low, range.High, run: run with { Progress = null }).Roots.MinBy(root => Math.Abs(root.Value - circuit.GetParameter(range.Name).Value))?.Value
            ?? throw new NoAnswerException($"the nominal circuit cannot be tuned to {Text.Quote(condition)} with {range.Name} in that range"));
    }

    public Plan Plan { get; }

    /// <summary>For each draw of a sample, the name of its spread.</summary>
    public string[] Owners { get; }

    public int ChunkSize => Math.Min(Math.Min(Plan.ChunkSize, retune?.Plan.ChunkSize ?? int.MaxValue), 1024);

    private static Scatter ReadSpread(Circuit circuit, string name, string text)
    {
        text = Parser.Normalize(text);
        bool relative = text.EndsWith('%');
        double size = relative ? new Binder().Bind(Formula.Parse(text[..^1]), Unit.None, $"the spread of {name}").Value / 100 : circuit.ParseValue(name, text);
        if (size < 0) throw new InputException($"the spread of {name} cannot be negative");
        if (relative && circuit.GetParameter(name).Value == 0) throw new InputException($"{name} is 0, so a share of it is no spread; give a size with a unit");
        return new(Parser.Normalize(name), size, relative);
    }

    /// <summary>Fills the worker's batch. A sample that could not be retuned is marked pending.</summary>
    public void Evaluate(Worker worker, long first, int count)
    {
        var draws = worker.Batch.Inputs.AsSpan(retune is null ? 0 : 1);
        for (int i = 0; i < count; i++)
        {
            var random = new SeededRandom(seed, first + i);
            foreach (double[] column in draws) column[i] = random.Normal();
        }
        Span<bool> tuned = stackalloc bool[count];
        if (retune is not null) Tune(worker, tuned);
        worker.Ground(count);
        for (int i = 0; i < count && retune is not null; i++)
            if (!tuned[i] && worker.Batch.Outcomes[i] != Outcome.Impossible) worker.Batch.Outcomes[i] = Outcome.Pending;
    }

    /// <summary>Newton's method in every lane. A sample stops moving once it has converged, so its neighbours do not affect it.</summary>
    private void Tune(Worker worker, Span<bool> tuned)
    {
        var (plan, range, findStart) = retune!.Value;
        var tuner = (Worker)(worker.Scratch ??= plan.Rent(worker.Run, worker.Remarks));
        double[] value = tuner.Batch.Inputs[0], miss = tuner.Batch.Outputs[0], slope = tuner.Batch.Outputs[1];
        double width = range.High - range.Low;
        for (int d = 1; d < worker.Batch.Inputs.Length; d++) worker.Batch.Inputs[d].AsSpan(0, tuned.Length).CopyTo(tuner.Batch.Inputs[d]);
        value.AsSpan(0, tuned.Length).Fill(start ??= findStart(worker.Run));
        for (int step = 0, moving = 1; step < MostRetuneSteps && moving > 0; step++)
        {
            tuner.Ground(tuned.Length);
            moving = 0;
            for (int i = 0; i < tuned.Length; i++)
            {
                double move = -miss[i] / slope[i], limit = width / (8 + step);
                if (tuned[i] || double.IsNaN(move)) continue;
                double next = Math.Clamp(value[i] + Math.Clamp(move, -limit, limit), range.Low, range.High);
                tuned[i] = Math.Abs(move) <= (plan.Model.UsesLevels ? 1e-6 : 1e-9) * width;
                moving += tuned[i] || next == value[i] ? 0 : 1;
                value[i] = next;
            }
        }
        value.AsSpan(0, tuned.Length).CopyTo(worker.Batch.Inputs[0]);
    }
}
