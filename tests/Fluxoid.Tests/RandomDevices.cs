namespace Fluxoid.Tests;

/// <summary>Seeded qubits and resonators, and ways to couple them. Each part sits on the node of its number.</summary>
internal static class RandomDevices
{
    public static string Giga(this Random random, double low, double high) => $"{Num(random.Between(low, high))} GHz";

    /// <summary>A part of one coordinate. Its first element is X and its number; an inductor is L and that.</summary>
    public static string[] Part(this Random random, int node) =>
        random.Next(5) switch
        {
            0 => [$"X{node}: junction {node} g EJ: {random.Giga(1, 25)}, EC: {random.Giga(0.2, 1)}"],
            1 =>
            [
                $"X{node}: junction {node} g EJ: {random.Giga(5, 15)}, EC: {random.Giga(0.2, 0.5)}",
                $"S{node}: junction {node} g EJ: {random.Giga(2, 4)}, flux: {Flux(random)}",
            ],
            2 =>
            [
                $"X{node}: junction {node} g EJ: {random.Giga(2, 7)}, EC: {random.Giga(0.6, 1.5)}",
                $"L{node}: inductor {node} g EL: {random.Giga(0.5, 1.5)}, flux: {Flux(random)}",
            ],
            3 =>
            [
                $"X{node}: junction {node} g EJ: {random.Giga(2, 7)}, EC: {random.Giga(0.6, 1.5)}, flux: "
                    + $"{Flux(random)}",
                $"K{node}: inductor {node} m{node} EL: {random.Giga(1, 2)}",
                $"L{node}: inductor m{node} g EL: {random.Giga(3, 9)}",
            ],
            _ =>
            [
                $"X{node}: capacitor {node} g EC: {random.Giga(0.05, 0.3)}",
                $"L{node}: inductor {node} g EL: {random.Giga(5, 90)}",
            ],
        };

    /// <summary>Some parts, coupled by capacitors and by mutuals, with offset charges on about half of them.</summary>
    public static Circuit Device(this Random random, int parts, params string[] more)
    {
        List<string> elements = [.. Enumerable.Range(1, parts).SelectMany(random.Part), .. more];
        for (int first = 1; first < parts; first++)
        {
            int second = random.Next(first + 1, parts + 1);
            elements.Add($"G{first}: capacitor {first} {second} C: {Num(Math.Exp(random.Between(-1, 3)))} fF");
            if (elements.Count(line => line.StartsWith($"L{first}:") || line.StartsWith($"L{second}:")) == 2)
                elements.Add($"M{first}: mutual L{first} L{second} k: {Num(random.Between(-0.2, 0.2))}");
        }
        string offsets = random.Next(2) == 0 ? "" : $"\noffset_charges: {{1: ng, 2: {Num(random.Between(-1, 1))}}}";
        return Make(
            $"parameters: {{phi: 0.1 Phi0, ng: {Num(random.Between(-1, 1))}}}\nground: g\nport: [1, g]{offsets}",
            elements
        );
    }

    private static string Flux(Random random) => $"phi + {Num(random.OneOf(0.4, -0.1, random.Between(0, 1)))} Phi0";
}
