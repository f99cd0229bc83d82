namespace Fluxoid.Circuits;

/// <summary>A mutual inductance between two branches.</summary>
internal sealed record Mutual(string Name, int A, int B, Term Inductance, Place Place)
{
    /// <summary>Inverts each coupled group's inductance matrix: its diagonal replaces the inductors' EL, and the rest is returned.</summary>
    public static Coupling<Term>[] Invert(List<Mutual> mutuals, List<Branch<Term>> branches, List<string> names, Action<Check> require)
    {
        var couplings = new List<Coupling<Term>>();
        var groups = new DisjointSets(mutuals.Count == 0 ? 0 : branches.Count);
        mutuals.ForEach(mutual => groups.Join(mutual.A, mutual.B));
        foreach (var group in mutuals.GroupBy(mutual => groups.Find(mutual.A)))
        {
            var members = group.SelectMany(mutual => new[] { mutual.A, mutual.B }).Distinct().ToList();
            foreach (var twice in group.GroupBy(mutual => (Math.Min(mutual.A, mutual.B), Math.Max(mutual.A, mutual.B))).Where(pair => pair.Count() > 1))
                throw twice.Last().Place.Error($"{twice.First().Name} and {twice.Last().Name} couple the same two inductors; keep one");
            if (members.Count > Limits.ModeNodes) throw group.First().Place.Error($"at most {Limits.ModeNodes} inductors can be coupled together");
            Term[] own = [.. members.Select(b => 1 / branches[b].Law.Values[0])];
            var matrix = SparseLdl<Term>.Of(members.Count,
            [
                .. own.Select((inductance, i) => (i, i, inductance)),
                .. group.Select(mutual => (members.IndexOf(mutual.A), members.IndexOf(mutual.B), mutual.Inductance)),
            ]);
            for (int i = 0; i < members.Count; i++)
            {
                require(new(matrix.Pivot(i) - 1e-12 * own[i], group.First().Place, () =>
                    $"the inductance matrix of {Text.List(members.Select(b => names[b]))} is not positive definite; weaken {Text.List(group.Select(mutual => mutual.Name))}"));
                var column = matrix.Solve(Maths.Fill<Term>(members.Count, j => j == i ? 1 : 0));
                branches[members[i]] = branches[members[i]] with { Law = new(LawKind.Inductor, [column[i]]) };
                for (int j = 0; j < i; j++) couplings.Add(new(members[j], members[i], column[j]));
            }
        }
        return [.. couplings];
    }
}
