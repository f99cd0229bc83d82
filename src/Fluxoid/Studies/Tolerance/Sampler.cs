using Fluxoid.Expressions;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>Draws numbered samples, retunes them if asked, and evaluates them.</summary>
internal sealed class Sampler
{
    /// <summary>A tally's sums over one chunk must fit in 64 bits.</summary>
    public const int LargestChunk = 1024;

    private readonly long seed;
    private readonly Retuner? retuner;

    public Sampler(Circuit circuit, ToleranceOptions options, Formula[] outputs)
    {
        if (options.Spreads.Count == 0)
            throw new InputException("a tolerance run needs a spread, such as Ja.Ic=3%");
        seed = options.Seed;
        Scatter[] scatters = [.. options.Spreads.Select(pair => ReadSpread(circuit, pair.Key, pair.Value))];
        var request = circuit.Ask(outputs, options.Retune is null ? [] : [options.Retune.Range.Name]) with
        {
            Scatters = scatters,
        };
        Plan = new(request);
        Owners = [.. Plan.Trace.Knobs.DrawOwners.Select(owner => scatters[owner].Name)];
        retuner = options.Retune is null ? null : new(request, options.Retune);
    }

    public Plan Plan { get; }

    /// <summary>For each draw of a sample, the name of its spread.</summary>
    public string[] Owners { get; }

    public int ChunkSize => Math.Min(Math.Min(Plan.ChunkSize, retuner?.ChunkSize ?? LargestChunk), LargestChunk);

    /// <summary>The columns of a batch that hold the draws.</summary>
    public Span<double[]> Draws(Batch batch) => batch.Inputs.AsSpan(Plan.Inputs.Count);

    /// <summary>Fills the worker's batch with as many samples as there are flags, and says which are in tune.</summary>
    public void Evaluate(Worker worker, long first, Span<bool> inTune)
    {
        var draws = Draws(worker.Batch);
        for (int i = 0; i < inTune.Length; i++)
        {
            var random = new SeededRandom(seed, first + i);
            foreach (double[] column in draws)
                column[i] = random.Normal();
        }

        inTune.Fill(retuner is null);
        retuner?.Tune(worker, inTune);
        worker.Batch.FirstPoint = first;
        worker.Ground(inTune.Length);
    }

    private static Scatter ReadSpread(Circuit circuit, string name, string typed)
    {
        string text = Parser.Normalize(typed);
        bool isShare = text.EndsWith('%');
        double size = isShare
            ? new Binder().Bind(Formula.Parse(text[..^1]), Unit.None, $"the spread of {name}").Value / 100
            : circuit.ParseValue(name, text);
        if (size < 0)
            throw new InputException($"the spread of {name} cannot be negative");
        if (isShare && circuit.GetParameter(name).Value == 0)
            throw new InputException($"{name} is 0, so a share of it is no spread; give a size with a unit");
        return new(Parser.Normalize(name), size, isShare);
    }
}
