using System.Globalization;
using Fluxoid.Formats;

namespace Fluxoid.Tests;

/// <summary>
/// Gives each reader damaged and random input, which it must accept or refuse: never a crash or a hang. The cases are
/// seeded. Set FLUXOID_FUZZ_SCALE=100 to run a hundred times as many.
/// </summary>
public class FuzzTests
{
    /// <summary>Far above the milliseconds that a case takes, so that a busy machine does not fail the test.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>With fewer accepted, or fewer refused, the cases would try too little of a reader.</summary>
    private const double LeastShare = 0.1;

    private static readonly int Scale = int.Parse(
        Environment.GetEnvironmentVariable("FLUXOID_FUZZ_SCALE") ?? "1",
        CultureInfo.InvariantCulture
    );

    private static readonly string[] Numbers = Words("0 1 2 3 -1 0.5 .5 1e3 1e-9 1e17 1e308 1e-320 1e999 2147483648");
    private static readonly string[] Units = Words("GHz MHz uA µA nH fF Phi0 Φ₀ rad deg s V Ohm eV pi");
    private static readonly string[] Functions = Words("abs sign sqrt exp log sin tan acos tanh floor min pow atan2");
    private static readonly string[] Operators = Words("+ - * / ^ **");
    private static readonly string[] Punctuation =
    [
        .. Words("( ) [ ] , . ' \" = < >= ² ⁻ − × ° _ e 𝜑"),
        " ",
        "\u200B",
    ];
    private static readonly string[] Parameters = Words("Ic alpha phi C");

    private static readonly string[] Quantities = Words(
        "f g3 g4 u2 u5 u0 kerr energy inductance phase(Js) current(Ja[2]) participation(Ja) Ja.Ic Ja[9].Ic "
            + "d(f,phi) d(g3,alpha,phi) pump(2,1,phi) mode(1) self_kerr(1) cross_kerr(1,2)"
    );

    private static readonly string[] ExpressionTokens =
    [
        .. Numbers,
        .. Units,
        .. Functions,
        .. Operators,
        .. Punctuation,
        .. Parameters,
    ];

    private static readonly string[] YamlTokens =
    [
        .. Words("{ } [ ] , : - ? | > # % @ ! !!str &a *a << --- ... ~ null \" ' “ \\ \"\\u200B\" \"\\uD800\" ```"),
        .. Words("type nodes elements cells port parameters count flux junction inductor mutual inductors top gnd"),
        .. Numbers,
        .. new[] { ": ", ", ", "- ", "\n", "\n  ", "\r", "\t", " ", "\u00A0", "\u0085", "\u2028", "\0", "<<: *a, " },
    ];

    private static readonly string[] TableTokens =
    [
        .. Words(", ; | \" ' = # % // [ ] ( ) [] . - --- − nan #N/A #DIV/0! 1,234 1.234,5 1D3 phi f GHz MHz/Phi0 ^2"),
        .. Numbers,
        .. new[] { "\n", "\r", "\t", " ", "\u00A0", "\u200B", "\u2028", "\0", "phi,f\n", " [1/uA]" },
    ];

    private static readonly string[] ScqubitsTokens =
    [
        .. Words("JJ JJ2 JJ33 C L ML EJ EC Phi1 pi = EJ=10 [ ] , # \" branches: nodes: GHz nH fF uA"),
        .. Numbers,
        .. new[] { "\n", " ", "- ", "\n- [ML, 0, 1, 5]", "\n- [L, 1, 1, 1]", "\n- [C, 0, 7, 0.2]" },
    ];

    private static readonly string[] Tables =
    [
        "phi,f\n-0.5,6100.5\n0.25,7200\n0.3,\n",
        "Run 7\n# cold\n\nPHI;F [MHz];note\r\n-0,5;6100,5;\"a;\nb\"\r\n;;\r\n0,25;7200;\r\n",
        "f [MHz/(uA)]\tphi\n6100.5\t−0.5\n7.2E3\t.25",
        "#  phi [Phi0]   f (GHz / Phi0^2)\n  -0.5   6100.5\n\n  0.25   nan\n",
        "\"phi\", \"f\"\nV,MHz/Phi0\n\"-0,5\",\"6.100,5\"\n\"0,25\",\"7.200\"",
        "| phi | f |\n|---|---:|\n| 0.1 | 6,100.5 |\n| 0.2 | 7,200 |",
    ];

    private const string CircuitWithMerges = """
        port: [top, gnd]
        elements:
          J1: &a {type: junction, nodes: [top, gnd], Ic: 1 uA}
          J2:
            <<: [{flux: 0.4 Phi0}, *a]
            C: 500 fF
        """;

    [Fact]
    public void Values()
    {
        string[] atoms = [.. Numbers, .. Parameters];
        string snail = CircuitText("snail");
        Fuzz(
            cases: 1500,
            random => SometimesDamaged(random, Expression(random, atoms), ExpressionTokens),
            value =>
            {
                string quoted = value.Replace("'", "''");
                var circuit = Circuit.Parse(snail.Replace("parameters:", $"parameters:\n  x: '{quoted}'"));
                Assert.Equal("x", circuit.GetParameter("x").Name);
            }
        );
    }

    [Fact]
    public void EvaluatedQuantities()
    {
        string[] atoms = [.. Numbers, .. Parameters, .. Quantities];
        var snail = Reference("snail");
        Fuzz(
            cases: 800,
            random => SometimesDamaged(random, Expression(random, atoms), [.. ExpressionTokens, .. Quantities]),
            quantity => snail.Evaluate(quantity, new RunOptions { Threads = 1 })
        );
    }

    [Fact]
    public void Conditions()
    {
        string[] valid = ["kerr = 0", "f = 7 GHz", "g3 / f == -0.01", "abs(u3) = 2 * u4", "phase(Js) = 1 rad"];
        string[] atoms = [.. Numbers, .. Parameters, .. Quantities];
        var snail = Reference("snail");
        Fuzz(
            cases: 150,
            random =>
                random.Next(2) == 0
                    ? SometimesDamaged(random, Pick(random, valid), ExpressionTokens)
                    : $"{Expression(random, atoms)} {Pick(random, ["=", "=", "==", "<"])} 0",
            condition => snail.Find(condition, "phi", 0, 0.5, run: new RunOptions { Threads = 1 })
        );
    }

    [Fact]
    public void CircuitFiles()
    {
        string[] names = ["snail-array", "coupled-rf-squids", "biased-squid", "transmon"];
        string[] valid = [CircuitWithMerges, .. names.Select(name => CircuitText(name))];
        Fuzz(cases: 2000, random => Damaged(random, Pick(random, valid), YamlTokens), ReadAndWriteBack);
    }

    [Fact]
    public void ScqubitsFiles()
    {
        string[] valid =
        [
            ScqubitsTests.Fluxonium,
            "branches:\n- [JJ2, 0, 1, EJ=10, -1, 0.2]\n- [\"JJ\", 1, 2, EJ, 20 fF]\n- [L, 2, 0, 5 nH] # a loop\n",
            "nodes: 2\nbranches:\n- [L, 0, 1, 1]\n- [L, 0, 2, 2]\n- [JJ, 0, 1, 30 nA, EC=1]\n- [ML, 0, 1, 20]\n",
        ];
        Fuzz(cases: 1500, random => Damaged(random, Pick(random, valid), ScqubitsTokens), ReadAndWriteBack);
    }

    [Theory]
    [InlineData(CapacitanceMatrixTests.Q3d)]
    [InlineData(CapacitanceMatrixTests.Q3dSpice)]
    [InlineData(CapacitanceMatrixTests.Palace)]
    [InlineData(CapacitanceMatrixTests.PalaceMutual)]
    public void CapacitanceMatrices(string valid)
    {
        string[] tokens = [.. TableTokens, .. Words("top gnd Spice Matrix pF farad C[i][2] C_m (F) e-40 \u0085 : *")];
        Fuzz(cases: 1000, random => SometimesDamaged(random, valid, tokens), ReadAndWriteBack);
    }

    [Fact]
    public void DataTables() =>
        Fuzz(
            cases: 4000,
            random => Damaged(random, Pick(random, Tables), TableTokens),
            text =>
            {
                var table = new DataTable(text, "data", ["phi", "f"]);
                Assert.Equal(table.Lines.Count, table.Column("phi").Values.Length);
                Assert.DoesNotContain(table.Column("f").Values, double.IsInfinity);
            }
        );

    [Fact]
    public void DataTablesOfFitJobs()
    {
        const string Job =
            "circuit: c.yaml\ndata: d.csv\ninputs: {phi: phi}\nobserved: {f: f}\nvary: {alpha: [0.1, 1]}";
        using var scratch = new Scratch();
        scratch.Write("c.yaml", CircuitText("snail"));
        string job = scratch.Write("job.yaml", Job);
        Fuzz(
            cases: 200,
            random => Damaged(random, Pick(random, Tables), TableTokens),
            text =>
            {
                scratch.Write("d.csv", text);
                var loaded = FitJob.Load(job);
                Assert.Equal(loaded.Inputs["phi"].Count, loaded.Observed[0].Values.Count);
            }
        );
    }

    /// <summary>A circuit that is accepted must also be written, and accepted again with the same elements.</summary>
    private static void ReadAndWriteBack(string text)
    {
        var circuit = Circuit.Parse(text);
        int elements = circuit.Elements.Count;
        try
        {
            Assert.Equal(elements, Circuit.Parse(circuit.ToYaml()).Elements.Count);
        }
        catch (InputException error)
        {
            Assert.Fail($"the written file is refused: {error.Message}");
        }
    }

    private static void Fuzz(int cases, Func<Random, string> makeInput, Action<string> read)
    {
        var random = new Random(Seed: 1);
        string[] inputs = [.. Enumerable.Range(0, cases * Scale).Select(_ => makeInput(random))];
        var errors = Outcomes(inputs, read);

        var crashes = errors
            .Zip(inputs, (error, input) => (Error: error, Input: input))
            .Where(each => each.Error is not (null or InputException or NoAnswerException))
            .DistinctBy(each => each.Error?.StackTrace)
            .Select(each => $"input:\n{each.Input}\n{each.Error}")
            .ToList();
        Assert.True(crashes.Count == 0, string.Join("\n\n", crashes));

        int accepted = errors.Count(error => error is null);
        TestContext.Current.TestOutputHelper?.WriteLine($"{accepted} of {inputs.Length} accepted");
        Assert.InRange((double)accepted / inputs.Length, LeastShare, 1 - LeastShare);
    }

    /// <summary>What reading each input throws, if anything. Another thread reads, so that a hang is named.</summary>
    private static Exception?[] Outcomes(string[] inputs, Action<string> read)
    {
        var errors = new Exception?[inputs.Length];
        int current = 0;
        var reader = new Thread(ReadAll) { IsBackground = true };
        reader.Start();

        int lastSeen = -1;
        while (!reader.Join(Patience))
        {
            int seen = Volatile.Read(ref current);
            Assert.True(seen != lastSeen, $"no answer in {Patience.TotalSeconds} s to:\n{inputs[seen]}");
            lastSeen = seen;
        }
        return errors;

        void ReadAll()
        {
            foreach (var (index, input) in inputs.Index())
            {
                Volatile.Write(ref current, index);
                errors[index] = Record.Exception(() => read(input));
            }
        }
    }

    /// <summary>A random expression that is well formed, though its dimensions need not fit.</summary>
    private static string Expression(Random random, string[] atoms, int depth = 3)
    {
        return random.Next(depth == 0 ? 2 : 8) switch
        {
            0 or 1 => Pick(random, atoms),
            2 => $"{Pick(random, Numbers)} {Pick(random, Units)}",
            3 => $"-({Inner()})",
            4 => $"{Pick(random, Functions)}({Inner()})",
            5 => $"{Pick(random, ["min", "max", "pow", "atan2", "d"])}({Inner()}, {Inner()})",
            _ => $"{Inner()} {Pick(random, Operators)} {Inner()}",
        };

        string Inner() => Expression(random, atoms, depth - 1);
    }

    private static string SometimesDamaged(Random random, string text, string[] tokens) =>
        random.Next(2) == 0 ? text : Damaged(random, text, tokens);

    /// <summary>The text with a few random edits or, one time in eight, a soup of tokens in its place.</summary>
    private static string Damaged(Random random, string text, string[] tokens)
    {
        if (random.Next(8) == 0)
            return string.Concat(random.GetItems(tokens, random.Next(20)));
        int edits = Pick(random, [1, 1, 1, 2, 4]);
        for (int edit = 0; edit < edits; edit++)
            text = Edited(random, text, Pick(random, tokens));
        return text;
    }

    private static string Edited(Random random, string text, string token)
    {
        int start = random.Next(text.Length + 1);
        int length = Math.Min(random.Next(1, 6), text.Length - start);

        // A changed number is the commonest edit, since it most often gets past the syntax.
        return random.Next(8) switch
        {
            0 => text.Insert(start, token),
            1 => text.Remove(start, length),
            2 => text.Remove(start, length).Insert(start, token),
            3 => WithLineCopied(random, text),
            4 => WithWordReplaced(text, start, token),
            _ => WithWordReplaced(text, NextDigit(text, start), Pick(random, Numbers)),
        };
    }

    /// <summary>Puts one line in the place of another, so that one is lost and one is doubled.</summary>
    private static string WithLineCopied(Random random, string text)
    {
        string[] lines = text.Split('\n');
        lines[random.Next(lines.Length)] = Pick(random, lines);
        return string.Join('\n', lines);
    }

    private static string WithWordReplaced(string text, int inside, string word)
    {
        int before = text[..inside].Reverse().TakeWhile(IsInWord).Count();
        int after = text[inside..].TakeWhile(IsInWord).Count();
        return text[..(inside - before)] + word + text[(inside + after)..];

        static bool IsInWord(char c) => char.IsLetterOrDigit(c) || c == '.';
    }

    private static int NextDigit(string text, int start) =>
        start + text[start..].TakeWhile(c => !char.IsAsciiDigit(c)).Count();

    private static T Pick<T>(Random random, T[] choices) => choices[random.Next(choices.Length)];

    private static string[] Words(string text) => text.Split(' ');

    private static string CircuitText(string name) => File.ReadAllText(ReferencePath("circuits", name + ".yaml"));
}
