using Fluxoid.Circuits;
using Fluxoid.Expressions;
using Fluxoid.Formats;

namespace Fluxoid;

/// <summary>
/// Builds a circuit in code. Types, keys and values are those of the circuit file, and are checked in the same way.
/// </summary>
/// <param name="name">The circuit's title.</param>
public sealed class CircuitBuilder(string? name = null)
{
    private readonly OrderedDictionary<string, Formula> parameters = [];
    private readonly OrderedDictionary<string, Formula> charges = [];
    private readonly OrderedDictionary<string, Cell> cells = [];
    private readonly OrderedDictionary<string, Declaration> elements = [];
    private readonly OrderedDictionary<string, DriveDeclaration> drives = [];
    private PortDeclaration? port;
    private GroundDeclaration? ground;
    private Formula? temperature;

    /// <summary>Adds a parameter, such as <c>("phi", "0.4 Phi0")</c>.</summary>
    public CircuitBuilder Parameter(string name, string value) =>
        Once(parameters, CircuitReader.ParameterName(Parser.Normalize(name), default), Formula.Parse(value));

    /// <summary>
    /// Adds an element of a built-in type or of a cell defined earlier. A mutual's ends are its two inductors.
    /// </summary>
    public CircuitBuilder Add(
        string name,
        string type,
        string from,
        string to,
        params (string Key, string Value)[] values
    )
    {
        var (kind, proper) = CircuitReader.TypeOf(type, cells.Keys, default);
        var ends = new Ends(Parser.Normalize(from), Parser.Normalize(to));
        var declaration = kind.Declare(
            Parser.Normalize(name),
            proper,
            ends,
            values.Map(pair => (pair.Key, Formula.Parse(pair.Value))),
            default
        );
        return Once(elements, declaration.Name, declaration);
    }

    /// <summary>
    /// Defines a cell from another builder's port and elements. Its parameters, cells and ground join this
    /// circuit's.
    /// </summary>
    public CircuitBuilder Cell(string name, CircuitBuilder cell)
    {
        if (cell.temperature is not null)
            throw new InputException($"cell {name} cannot have a temperature; give it to the whole circuit");
        if (cell.drives.Count > 0)
            throw new InputException($"cell {name} cannot have drives; give them to the whole circuit");
        if (cell.ground is not null)
            Ground(cell.ground.Node);
        foreach (
            var (key, value) in cell.parameters.Where(pair =>
                parameters.GetValueOrDefault(pair.Key)?.Source != pair.Value.Source
            )
        )
            Once(parameters, key, value);
        foreach (var (key, value) in cell.cells.Where(pair => cells.GetValueOrDefault(pair.Key) != pair.Value))
            Once(cells, key, value);
        return Once(
            cells,
            name,
            CircuitReader.MakeCell(
                name,
                cell.port ?? throw new InputException($"cell {name} needs a port"),
                [.. cell.elements.Values],
                default
            )
        );
    }

    /// <summary>Sets the port.</summary>
    public CircuitBuilder Port(string from, string to)
    {
        port = new(Parser.Normalize(from), Parser.Normalize(to), default);
        return this;
    }

    /// <summary>Names the ground: a node that every cell sees under that name.</summary>
    public CircuitBuilder Ground(string node)
    {
        var named = new GroundDeclaration(Parser.Normalize(node), default);
        if (ground is not null && ground != named)
            throw new InputException($"the ground is named both '{ground.Node}' and '{named.Node}'; keep one");
        ground = named;
        return this;
    }

    /// <summary>Sets the temperature of the baths, such as <c>20 mK</c>.</summary>
    public CircuitBuilder Temperature(string value)
    {
        temperature = Formula.Parse(value);
        return this;
    }

    /// <summary>Puts an offset charge, in Cooper pairs, on a node.</summary>
    public CircuitBuilder OffsetCharge(string node, string charge) =>
        Once(charges, Parser.Normalize(node), Formula.Parse(charge));

    /// <summary>
    /// Adds a drive: a <c>frequency</c>, with a <c>feed</c> and a <c>power</c> or a <c>parameter</c> and an
    /// <c>amplitude</c>, and perhaps a <c>phase</c>.
    /// </summary>
    public CircuitBuilder Drive(string name, params (string Key, string Value)[] values)
    {
        var entries = values.Select(pair => (pair.Key, pair.Value, default(Place)));
        var drive = DriveDeclaration.From(Parser.Normalize(name), entries, default);
        return Once(drives, drive.Name, drive);
    }

    /// <summary>Checks and makes the circuit. The builder can go on being used.</summary>
    public Circuit Build()
    {
        if (elements.Count == 0)
            throw new InputException("a circuit needs at least one element");
        var definition = new Definition(name, new(parameters), new(cells), port, [.. elements.Values], new(charges))
        {
            Ground = ground,
            Temperature = temperature,
            Drives = [.. drives.Values],
        };
        return new(definition, []);
    }

    private CircuitBuilder Once<T>(OrderedDictionary<string, T> items, string key, T item) =>
        items.TryAdd(key, item) ? this : throw new InputException($"'{key}' is defined twice; rename or remove one");
}
