namespace Fluxoid.Expansion;

/// <summary>An edge's stiffness, and what is known of its passing through 0.</summary>
/// <param name="Stiffness">k in i = k δ + r.</param>
/// <param name="CanVanish">False for an inductor or a capacitor.</param>
/// <param name="CriticalCurrent">That of a plain junction; null for anything else.</param>
internal readonly record struct Spring(Term Stiffness, bool CanVanish = false, Term? CriticalCurrent = null);

/// <summary>
/// Parts in series, each with i = k δ + r. The softest, s, is never divided by, as a junction's stiffness passes
/// through 0. With Z the sum of 1/k over the others,
/// <code>
/// k = k_s / (1 + k_s Z),    r = (r_s + k_s Σ r_j / k_j) / (1 + k_s Z),
/// </code>
/// which has a pole only where the chain really folds.
/// </summary>
internal sealed class SeriesChain
{
    /// <summary>A sum that is below this share of its terms holds only their rounding errors.</summary>
    private const double CancelledShare = 1e-11;

    private readonly Term[] isSoftest;
    private readonly Term[] compliances;
    private readonly Term softShare;

    public SeriesChain(Spring[] parts)
    {
        // Copies cannot be the soft part: if two vanish together the state is degenerate.
        var counts = parts.CountBy(part => part.Stiffness).ToDictionary();
        int[] candidates = Arrays.Where(parts.Length, i => parts[i].CanVanish && counts[parts[i].Stiffness] == 1);
        isSoftest = MarkSoftest(parts, candidates);
        compliances = Arrays.Fill(parts.Length, i => Term.Select(isSoftest[i], 0, 1 / parts[i].Stiffness));
        Term total = Term.Sum(compliances);
        if (candidates.Length == 0)
        {
            Stiffness = 1 / Guard(total, Term.Sum(compliances.Select(Term.Abs)));
            return;
        }

        Term soft = parts[candidates[0]].Stiffness;
        foreach (int i in candidates.Skip(1))
            soft = Term.Select(isSoftest[i], parts[i].Stiffness, soft);
        softShare = 1 / Guard(1 + soft * total, 1);
        Stiffness = soft * softShare;
    }

    public Term Stiffness { get; }

    /// <summary>
    /// A divisor that has cancelled to rounding error becomes "does not exist", not a large wrong number.
    /// </summary>
    public static Term Guard(Term divisor, Term size) =>
        Mask.Less(CancelledShare * size, Term.Abs(divisor)).Choose(divisor, double.NaN);

    public Term Remainder(Term[] ofParts)
    {
        Term ofSoftest = 0;
        for (int i = 0; i < ofParts.Length; i++)
            ofSoftest = Term.Select(isSoftest[i], ofParts[i], ofSoftest);
        return softShare * ofSoftest
            + Stiffness * Term.Sum(ofParts.Select((remainder, i) => compliances[i] * remainder));
    }

    /// <summary>The parts' shifts. The softest takes what the others leave of the whole.</summary>
    public Term[] Share(Term across, Term current, Term[] remainders)
    {
        var shifts = Arrays.Fill(remainders.Length, i => compliances[i] * (current - remainders[i]));
        Term left = across - Term.Sum(shifts);
        return Arrays.Fill(shifts.Length, i => Term.Select(isSoftest[i], left, shifts[i]));
    }

    private static Term[] MarkSoftest(Spring[] parts, int[] candidates)
    {
        var marks = new Term[parts.Length];
        if (candidates.Length == 0)
            return marks;

        // Plain junctions that carry one current have k² = EJ² - I², so the weakest is the softest in every state.
        bool allArePlain = Array.TrueForAll(candidates, i => parts[i].CriticalCurrent is not null);
        var isLeast = Term.FirstLeast(
            candidates.Map(i => allArePlain ? parts[i].CriticalCurrent!.Value : Term.Abs(parts[i].Stiffness))
        );
        for (int c = 0; c < candidates.Length; c++)
            marks[candidates[c]] = isLeast[c];
        return marks;
    }
}
