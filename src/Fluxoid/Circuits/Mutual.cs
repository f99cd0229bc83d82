namespace Fluxoid.Circuits;

/// <summary>A mutual inductance between two branches.</summary>
internal sealed record Mutual(string Name, int A, int B, Term Inductance, Place Place)
{
    /// <summary>A pivot below this share of its own inductance is lost in the rounding of the others.</summary>
    private const double SingularShare = 1e-12;

    /// <summary>Below this share, over half the digits of the inverse are lost, as the coupling is so near 1.</summary>
    private const double IllConditionedShare = 1e-8;

    /// <summary>The inverse inductance matrix couples every two inductors that mutuals join, directly or not.</summary>
    public static BranchPair[] CoupledPairs(BranchPair[] mutuals) =>
        [
            .. from members in Groups(mutuals)
            where members.Count <= Limits.ModeNodes
            from i in Enumerable.Range(0, members.Count)
            from j in Enumerable.Range(0, i)
            select new BranchPair(members[j], members[i]),
        ];

    /// <summary>
    /// Inverts each group's inductance matrix. Its diagonal replaces the inductors' EL, and the rest is returned in
    /// the order of <see cref="CoupledPairs"/>.
    /// </summary>
    public static Term[] Invert(List<Mutual> mutuals, Branch<Term>[] branches, Topology topology, Findings findings)
    {
        var couplings = new List<Term>();
        foreach (var members in Groups([.. mutuals.Select(mutual => new BranchPair(mutual.A, mutual.B))]))
        {
            var group = mutuals.FindAll(mutual => members.Contains(mutual.A));
            RefuseMalformed(group, members.Count);
            Term[] own = [.. members.Select(b => 1 / branches[b].Law.Strength)];
            BranchPair[] pairs =
            [
                .. group.Select(mutual => new BranchPair(members.IndexOf(mutual.A), members.IndexOf(mutual.B))),
            ];
            var inductors = new Coordinates(
                members.Count,
                Arrays.Fill(members.Count, i => Incidence.Difference(i, -1)),
                pairs
            );
            var matrix = inductors.Factor(own, [.. group.Select(mutual => mutual.Inductance)]);
            string names = Text.List(group.Select(mutual => mutual.Name));
            string subject = $"the inductance matrix of {Text.List(members.Select(b => topology.BranchNames[b]))}";
            for (int i = 0; i < members.Count; i++)
            {
                findings.Require(
                    new(matrix.Pivot(i) - SingularShare * own[i], group[0].Place, () =>
                        $"{subject} is not positive definite; weaken {names}"
                    )
                );
                findings.WarnWhere(
                    Mask.Less(matrix.Pivot(i), IllConditionedShare * own[i]),
                    new(
                        WarningKind.Input,
                        $"{subject} is nearly singular, so results may keep only a few digits; weaken {names}"
                    )
                );

                var column = matrix.InverseColumn(i);
                branches[members[i]] = branches[members[i]] with { Law = new InductorLaw<Term>(column[i]) };
                couplings.AddRange(column.Take(i));
            }
        }
        return [.. couplings];
    }

    /// <summary>Adds to some currents those that phases induce through coupled pairs.</summary>
    public static T[] AddInduced<T>(T[] currents, BranchPair[] pairs, T[] couplings, T[] phases)
        where T : struct, IScalar<T>
    {
        for (int c = 0; c < couplings.Length; c++)
        {
            var (a, b) = pairs[c];
            currents[a] += couplings[c] * phases[b];
            currents[b] += couplings[c] * phases[a];
        }
        return currents;
    }

    private static void RefuseMalformed(List<Mutual> group, int inductors)
    {
        var byPair = group.GroupBy(mutual => (Math.Min(mutual.A, mutual.B), Math.Max(mutual.A, mutual.B)));
        if (byPair.FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw twice
                .Last()
                .Place.Error($"{twice.First().Name} and {twice.Last().Name} couple the same two inductors; keep one");
        if (inductors > Limits.ModeNodes)
            throw group[0].Place.Error($"at most {Limits.ModeNodes} inductors can be coupled together");
    }

    private static IEnumerable<List<int>> Groups(BranchPair[] mutuals)
    {
        int[] branches = [.. mutuals.SelectMany(pair => new[] { pair.A, pair.B }).Distinct()];
        var sets = new DisjointSets(branches.Append(-1).Max() + 1);
        foreach (var (a, b) in mutuals)
            sets.Join(a, b);
        return branches.GroupBy(sets.Find).Select(group => group.ToList());
    }
}
