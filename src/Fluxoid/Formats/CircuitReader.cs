using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Formats;

/// <summary>Reads a circuit file into a definition. Values are parsed here and evaluated later.</summary>
internal static class CircuitReader
{
    public static Definition Read(string text, string source)
    {
        if (ScqubitsReader.Recognises(text)) return ScqubitsReader.Read(text, source);
        var root = Yaml.Parse(text, source);
        var fields = root.Fields("a circuit", "format", "name", "parameters", "cells", "port", "elements", "offset_charges");
        var parameters = new OrderedDictionary<string, Formula>();
        foreach (var (name, key, value) in Section("parameters")) parameters[ParameterName(name, key.Place)] = value.Formula($"parameter {name}");

        string[] cellNames = [.. Section("cells").Select(cell => cell.Name)];
        var cells = new OrderedDictionary<string, Cell>();
        foreach (var (name, key, value) in Section("cells"))
        {
            var parts = value.Fields($"cell {name}", "port", "elements");
            cells[name] = MakeCell(name, Port(value.Needed(parts, "port", $"cell {name}")), Elements(value.Needed(parts, "elements", $"cell {name}"), cellNames), key.Place);
        }
        return new(
            fields.GetValueOrDefault("name") is { IsEmpty: false } title ? title.Text("name") : null,
            parameters,
            cells,
            fields.GetValueOrDefault("port") is { IsEmpty: false } port ? Port(port) : null,
            Elements(root.Needed(fields, "elements", "a circuit"), cellNames),
            new(Section("offset_charges").Select(entry => KeyValuePair.Create(entry.Name, entry.Value.Formula("an offset charge")))));

        List<(string Name, Yaml Key, Yaml Value)> Section(string name) => fields.GetValueOrDefault(name)?.Entries(name) ?? [];
    }

    public static string ParameterName(string name, Place place) =>
        !Parser.IsName(name) ? throw place.Error($"{Text.Quote(name)} cannot name a parameter; use letters, digits and _, and start with a letter")
        : name is "pi" or "π" ? throw place.Error("pi is a constant; give the parameter another name") : name;

    public static Cell MakeCell(string name, PortDeclaration port, IReadOnlyList<Declaration> elements, Place place)
    {
        if (ElementType.Named(name) is not null) throw place.Error($"'{name}' is a built-in type; give the cell another name");
        if (port.From == port.To) throw port.Place.Error("the port needs two different nodes");
        var nodes = elements.Where(element => ElementType.Of(element) != ElementType.Mutual).SelectMany(element => new[] { element.From, element.To }).ToHashSet();
        foreach (string node in new[] { port.From, port.To }.Where(node => !nodes.Contains(node)))
            throw port.Place.Error($"no element of cell {name} touches its port's node '{node}'{Text.Suggest(node, nodes)}");
        return new(port, elements);
    }

    /// <summary>A built-in type or a cell, by its name in any letter case.</summary>
    public static (ElementType Type, string Name) TypeOf(string word, IReadOnlyCollection<string> cells, Place place) =>
        ElementType.Named(word) is { } type ? (type, type.Name)
        : (cells.Contains(word) ? word : cells.Where(cell => Text.Same(cell, word)).ToList() is [var only] ? only : null) is { } name ? (ElementType.Cell, name)
        : throw place.Error($"unknown type '{word}'{Text.Suggest(word, [.. ElementType.BuiltIn.Select(known => known.Name), .. cells])}");

    private static PortDeclaration Port(Yaml port) => port.Pair("port", "[top, gnd]") is var (from, to) ? new(from.Name("a node"), to.Name("a node"), port.Place) : null!;

    private static List<Declaration> Elements(Yaml section, string[] cells)
    {
        var elements = section.Entries("elements").ConvertAll(entry => Element(entry.Name, entry.Value, entry.Key.Place, cells));
        return elements.Count > 0 ? elements : throw section.Place.Error("'elements' is empty; a circuit needs at least one");
    }

    private static Declaration Element(string name, Yaml body, Place place, string[] cells)
    {
        var entries = body.Entries($"element {name}");
        var word = Take("type") ?? throw place.Error($"element {name} needs a type{Text.Suggest("", ElementType.BuiltIn.Select(type => type.Name))}");
        var (type, typeName) = TypeOf(word.Name("type"), cells, word.Place);
        string endsKey = type == ElementType.Mutual ? "inductors" : "nodes";
        var ends = Take(endsKey);
        foreach (var (key, at, _) in entries.Where(entry => type.Key(entry.Name) is null)) throw at.Place.Error(type.UnknownKey(name, key));
        var (from, to) = (ends ?? throw place.Error($"element {name} needs '{endsKey}: [A, B]'")).Pair($"{endsKey} of {name}", "[A, B]");
        return type.Declare(name, typeName, from.Name(endsKey), to.Name(endsKey), entries.Select(entry => (entry.Name, entry.Value.Formula($"{entry.Name} of {name}"))), place);

        Yaml? Take(string key)
        {
            var found = entries.FindAll(entry => Text.Same(entry.Name, key));
            entries.RemoveAll(entry => Text.Same(entry.Name, key));
            return found.Count > 1 ? throw found[1].Key.Place.Error($"'{key}' is given twice in element {name}; remove one") : found.FirstOrDefault().Value;
        }
    }
}
