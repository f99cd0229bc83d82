using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Formats;

/// <summary>Reads a circuit file into a definition. Values are parsed here and evaluated later.</summary>
internal static class CircuitReader
{
    public static Definition Read(string text, string source)
    {
        if (ScqubitsReader.Recognises(text))
            return ScqubitsReader.Read(text, source);
        if (MatrixFile.Recognises(text))
            return MatrixFile.Read(text, source, grounds: []);
        var root = Yaml.Parse(text, source);
        var fields = root.Fields(
            "a circuit",
            "format",
            "name",
            "parameters",
            "cells",
            "port",
            "ground",
            "temperature",
            "elements",
            "offset_charges",
            "drives"
        );

        var parameters = new OrderedDictionary<string, Formula>();
        foreach (var (name, key, value) in Section("parameters"))
            parameters[ParameterName(name, key.Place)] = value.Formula($"parameter {name}");

        string[] cellNames = [.. Section("cells").Select(cell => cell.Name)];
        var cells = new OrderedDictionary<string, Cell>();
        foreach (var (name, key, value) in Section("cells"))
            cells[name] = ReadCell(name, value, cellNames, key.Place);

        return new(
            Optional("name")?.Text("name"),
            parameters,
            cells,
            Optional("port") is { } port ? ReadPort(port) : null,
            ReadElements(root.Needed(fields, "elements", "a circuit"), cellNames),
            new(
                Section("offset_charges")
                    .Select(entry => KeyValuePair.Create(entry.Name, entry.Value.Formula("an offset charge")))
            )
        )
        {
            Ground = Optional("ground") is { } ground ? new(ground.Name("the ground"), ground.Place) : null,
            Temperature = Optional("temperature")?.Formula("the temperature"),
            Drives = Section("drives").ConvertAll(entry => ReadDrive(entry.Name, entry.Value, entry.Key.Place)),
        };

        Yaml? Optional(string name) => fields.GetValueOrDefault(name) is { IsEmpty: false } value ? value : null;

        List<(string Name, Yaml Key, Yaml Value)> Section(string name) => Optional(name)?.Entries(name) ?? [];
    }

    public static string ParameterName(string name, Place place)
    {
        if (!Parser.IsName(name))
            throw place.Error(
                $"{Text.Quote(name)} cannot name a parameter; use letters, digits and _, and start with a letter"
            );
        return name is "pi" or "π" ? throw place.Error("pi is a constant; give the parameter another name") : name;
    }

    public static Cell MakeCell(string name, PortDeclaration port, IReadOnlyList<Declaration> elements, Place place)
    {
        if (ElementType.Named(name) is { YieldsToCells: false })
            throw place.Error($"'{name}' is a built-in type; give the cell another name");
        if (port.From == port.To)
            throw port.Place.Error("the port needs two different nodes");
        var nodes = elements
            .Where(element => element.Kind != ElementType.Mutual)
            .SelectMany(element => new[] { element.From, element.To })
            .ToHashSet();
        if (Array.Find([port.From, port.To], node => !nodes.Contains(node)) is { } untouched)
            throw port.Place.Error(
                $"no element of cell {name} touches its port's node '{untouched}'{Text.Suggest(untouched, nodes)}"
            );
        return new(port, elements);
    }

    /// <summary>A cell or a built-in type, by its name in any letter case. A file's own cell comes first.</summary>
    public static (ElementType Type, string Name) TypeOf(string word, IReadOnlyCollection<string> cells, Place place)
    {
        if (cells.Contains(word))
            return (ElementType.Cell, word);
        if (cells.Where(cell => Text.Same(cell, word)).ToList() is [var only])
            return (ElementType.Cell, only);
        if (ElementType.Named(word) is { } type)
            return (type, type.Name);
        throw place.Error(
            $"unknown type '{word}'{Text.Suggest(word, [.. ElementType.BuiltIn.Select(known => known.Name), .. cells])}"
        );
    }

    private static Cell ReadCell(string name, Yaml body, string[] cells, Place place)
    {
        string what = $"cell {name}";
        var fields = body.Fields(what, "port", "elements");
        return MakeCell(
            name,
            ReadPort(body.Needed(fields, "port", what)),
            ReadElements(body.Needed(fields, "elements", what), cells),
            place
        );
    }

    private static DriveDeclaration ReadDrive(string name, Yaml body, Place place) =>
        DriveDeclaration.From(
            name,
            body.Entries($"drive {name}")
                .Select(entry => (entry.Name, entry.Value.Text($"{entry.Name} of drive {name}"), entry.Value.Place)),
            place
        );

    private static PortDeclaration ReadPort(Yaml port)
    {
        var (from, to) = port.Pair("port", "[top, gnd]");
        return new(from.Name("a node"), to.Name("a node"), port.Place);
    }

    private static List<Declaration> ReadElements(Yaml section, string[] cells)
    {
        var elements = section
            .Entries("elements")
            .ConvertAll(entry => ReadElement(entry.Name, entry.Value, entry.Key.Place, cells));
        return elements.Count > 0
            ? elements
            : throw section.Place.Error("'elements' is empty; a circuit needs at least one");
    }

    private static Declaration ReadElement(string name, Yaml body, Place place, string[] cells)
    {
        var entries = body.Entries($"element {name}");
        var word = Take("type")
            ?? throw place.Error(
                $"element {name} needs a type{Text.Suggest("", ElementType.BuiltIn.Select(type => type.Name))}"
            );
        var (type, typeName) = TypeOf(word.Name("type"), cells, word.Place);
        var ends = Take(type.EndsKey);

        // A misspelt key is the likelier cause of missing ends, so it is named first.
        int unknown = entries.FindIndex(entry => type.Key(entry.Name) is null);
        if (unknown >= 0)
            throw entries[unknown].Key.Place.Error(type.UnknownKey(name, entries[unknown].Name));
        if (ends is null)
            throw place.Error($"element {name} needs '{type.EndsKey}: [A, B]'");

        var (from, to) = ends.Pair($"{type.EndsKey} of {name}", "[A, B]");
        var values = entries.Select(entry => (entry.Name, entry.Value.Formula($"{entry.Name} of {name}")));
        return type.Declare(name, typeName, new(from.Name(type.EndsKey), to.Name(type.EndsKey)), values, place);

        Yaml? Take(string key)
        {
            Yaml? found = null;
            for (int i = 0; i < entries.Count; i++)
            {
                if (!Text.Same(entries[i].Name, key))
                    continue;
                if (found is not null)
                    throw entries[i].Key.Place.Error($"'{key}' is given twice in element {name}; remove one");
                found = entries[i].Value;
                entries.RemoveAt(i--);
            }
            return found;
        }
    }
}
