using Fluxoid.Circuits;
using Fluxoid.Expressions;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>Two feeds, by their names.</summary>
internal readonly record struct FeedPair(string Output, string Input);

/// <summary>
/// A circuit with two more parameters, the signal's frequency and the level of all the drives, for the studies that run
/// the driven quantities as plans. No file can give a parameter either name.
/// </summary>
internal sealed class SignalProbe
{
    public const string Frequency = "signal frequency";

    private readonly Circuit circuit;

    public SignalProbe(Circuit original)
    {
        var definition = original.Definition with
        {
            Parameters = new(original.Definition.Parameters)
            {
                [Frequency] = Formula.Parse("1 GHz"),
                [DriveTone.Level] = Formula.Parse("0 dB"),
            },
        };
        circuit = new(definition, original.Settings, original.Netlist.Topology);
        string[] feeds = original.Netlist.Feeds.Map(feed => feed.Path);
        Pairs = [.. feeds.SelectMany(_ => feeds, (output, input) => new FeedPair(output, input))];
    }

    /// <summary>Every two feeds, by output and then by input.</summary>
    public FeedPair[] Pairs { get; }

    /// <summary>A quantity such as the gain, at the signal's frequency.</summary>
    public static Formula Of(string quantity, FeedPair pair)
    {
        Syntax[] arguments = [new Syntax.Name(pair.Output), new Syntax.Name(pair.Input), new Syntax.Name(Frequency)];
        return new($"{quantity}({pair.Output}, {pair.Input})", new Syntax.Call(quantity, arguments), default);
    }

    /// <summary>A plan over the frequency, or over that and the level.</summary>
    public Plan Plan(Formula[] quantities, bool withLevel = false, bool exploring = false) =>
        new(
            new Request(circuit, quantities, withLevel ? [Frequency, DriveTone.Level] : [Frequency])
            {
                Exploring = exploring,
            }
        );
}
