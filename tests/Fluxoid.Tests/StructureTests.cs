using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Fluxoid.Tests;

public class StructureTests
{
    /// <summary>Each folder may use those before it.</summary>
    private static readonly string[] Order =
    [
        "Numerics",
        "Basics",
        "Expressions",
        "Circuits",
        "Schematics",
        "Equilibria",
        "Expansion",
        "Spectra",
        "Pumps",
        "Floquet",
        "Quantities",
        "Studies",
        "Facade",
    ];

    private static readonly string Source = Path.Combine(Checkout, "src", "Fluxoid");

    private static readonly string[] GlobalUsings =
    [
        "System",
        "System.Collections.Generic",
        "System.IO",
        "System.Linq",
        "System.Threading",
        "System.Threading.Tasks",
        "Fluxoid.Numerics",
        "Fluxoid.Numerics.Tracing",
    ];

    /// <summary>Formats stands aside: it uses nothing above Circuits, and only Facade uses it.</summary>
    private static bool MayUse(string user, string used) =>
        (user, used) switch
        {
            (_, "Formats") => user is "Formats" or "Facade",
            ("Formats", _) => MayUse("Circuits", used),
            _ => Order.Contains(used) && Array.IndexOf(Order, used) <= Array.IndexOf(Order, user),
        };

    private static string FolderOf(SyntaxTree file) => file.FilePath.Split(Path.DirectorySeparatorChar)[0];

    private static CSharpCompilation Compile()
    {
        var files = Directory
            .EnumerateFiles(Source, "*.cs", SearchOption.AllDirectories)
            .Select(path =>
                CSharpSyntaxTree.ParseText(
                    File.ReadAllText(path),
                    new(preprocessorSymbols: ["DEBUG"]),
                    Path.GetRelativePath(Source, path)
                )
            );
        var usings = CSharpSyntaxTree.ParseText(string.Concat(GlobalUsings.Select(name => $"global using {name};")));
        var libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("Fluxoid", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
        return CSharpCompilation.Create(
            "Core",
            [.. files, usings],
            libraries,
            new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true)
        );
    }

    /// <summary>A partial type belongs to the lowest folder that declares it, and each member to its own.</summary>
    [Fact]
    public void EachFolderUsesOnlyThoseBelowIt()
    {
        var compilation = Compile();
        var breaches = new SortedSet<string>();
        var pairs = new HashSet<(string User, string Used)>();
        foreach (var file in compilation.SyntaxTrees.Where(file => FolderOf(file) is not ("" or "Facade")))
        {
            var model = compilation.GetSemanticModel(file);
            foreach (var node in file.GetRoot(TestContext.Current.CancellationToken).DescendantNodes())
            {
                if (node is not (SimpleNameSyntax or BaseObjectCreationExpressionSyntax))
                    continue;
                var symbol = model.GetSymbolInfo(node, TestContext.Current.CancellationToken).Symbol;
                if (symbol is null or INamespaceSymbol || symbol.ContainingType?.IsTupleType == true)
                    continue;
                var homes = symbol
                    .Locations.Where(place => place.IsInSource)
                    .Select(place => FolderOf(place.SourceTree!))
                    .ToList();
                pairs.UnionWith(homes.Select(home => (FolderOf(file), home)));
                if (homes.Count > 0 && !homes.Exists(home => MayUse(FolderOf(file), home)))
                    breaches.Add($"{file.FilePath} uses {symbol.Name} of {homes[0]}");
            }
        }
        Assert.True(breaches.Count == 0, string.Join('\n', breaches));

        // The names were really resolved.
        Assert.All(Order[..^2], folder => Assert.Contains(("Studies", folder), pairs));
        Assert.Equal(["Numerics"], pairs.Where(pair => pair.User == "Numerics").Select(pair => pair.Used));
    }

    [Theory]
    [
        InlineData("phi", 0.1),
        InlineData("phi", 0),
        InlineData("Ic", 2),
        InlineData("Js.EJ", 30),
        InlineData("Ja[2].EJ", 90)
    ]
    public void ChangingAValueKeepsTheTopology(string name, double value)
    {
        var circuit = Reference("snail");
        var changed = circuit.With(name, value);
        Assert.Same(circuit.Netlist.Topology, changed.Netlist.Topology);
        Assert.NotEqual(circuit.Evaluate("u2"), changed.Evaluate("u2"));
    }

    [Theory, InlineData("Ja.count", 4), InlineData("alpha", 0)]
    public void AValueThatChangesTheWiringGetsANewTopology(string name, double value)
    {
        var changed = Reference("snail").With(name, value);
        Assert.Equal(Circuit.Parse(changed.ToYaml()).Evaluate("u2"), changed.Evaluate("u2"));
        Assert.NotEqual(
            Reference("snail").Netlist.Nominal().Branches.Length,
            changed.Netlist.Nominal().Branches.Length
        );
    }
}
