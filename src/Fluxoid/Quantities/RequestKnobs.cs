using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Quantities;

/// <summary>
/// The knobs that put a request's symbols into its circuit, and that read the element values which it names.
/// </summary>
internal sealed class RequestKnobs
{
    private readonly Tape tape;

    public RequestKnobs(Tape tape, Request request)
    {
        this.tape = tape;
        var nodes = request.Quantities.SelectMany(formula => formula.Root.Nodes()).ToList();
        var calls = nodes.OfType<Syntax.Call>().ToList();

        // A drive's share in each flux is a derivative too.
        string[] differentiatedBy =
        [
            .. calls
                .SelectMany(Catalogue.ParameterArguments)
                .Select(name => name.Word)
                .Union(Catalogue.SeeDrives(request.Quantities) ? request.Circuit.Definition.DrivenParameters : []),
        ];
        Tangents = differentiatedBy.Map(_ => tape.Symbol());
        OfTangents = Arrays.Fill(Tangents.Length, i => new Knob(differentiatedBy[i], (value, _) =>
            value + Tangents[i]
        ));

        Inputs = [.. request.Inputs.Map(_ => tape.Symbol())];
        OfInputs =
        [
            .. request.Inputs.Select(
                (name, i) => Knob.Set(name, request.Fixed.TryGetValue(name, out double value) ? value : Inputs[i])
            ),
        ];

        var elements = calls.SelectMany(Catalogue.ElementArguments).ToHashSet(ReferenceEqualityComparer.Instance);
        var values = nodes.OfType<Syntax.Name>().Where(name => name.Word.Contains('.') && !elements.Contains(name));
        Readers = [.. values.Select(name => name.Word).Distinct().Select(Knob.Read)];

        All =
        [
            .. request.Circuit.Settings,
            .. OfInputs,
            .. request.Scatters.Select(Scattering),
            .. OfTangents,
            .. Readers,
        ];
    }

    /// <summary>In the order in which they act.</summary>
    public Knob[] All { get; }

    /// <summary>The named inputs' symbols. The draws' symbols join them as the netlist is built.</summary>
    public List<Term> Inputs { get; }

    /// <summary>For each draw, the number of its scatter.</summary>
    public List<int> DrawOwners { get; } = [];

    public Term[] Tangents { get; }
    public Knob[] OfInputs { get; }
    public Knob[] OfTangents { get; }
    public Knob[] Readers { get; }

    private Knob Scattering(Scatter scatter, int number) =>
        new(
            scatter.Name,
            (value, unit) =>
            {
                Term draw = tape.Symbol();
                Inputs.Add(draw);
                DrawOwners.Add(number);
                return scatter.Relative ? value * (1 + scatter.Size * draw) : value + scatter.Size * unit.Scale * draw;
            },
            EachCopy: true
        );
}
