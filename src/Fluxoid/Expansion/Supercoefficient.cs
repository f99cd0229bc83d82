namespace Fluxoid.Expansion;

/// <summary>
/// The coefficient of a†ⁿ aⁿ⁺ˡ exp(ipωt) in the normal-ordered Σ u_N x^N / N!, at x = z (a + a†) + A cos ωt (Baskov,
/// Weiss and Girvin, 2025). With k contractions and q pairs of drive photons, N = 2n + l + p + 2k + 2q, and it is
/// <code>
/// z^(2n + l) / (n! (n + l)!)  Σ u_N  (z²/2)^k / k!  (A/2)^(p + 2q) / (q! (p + q)!).
/// </code>
/// </summary>
internal sealed class Supercoefficient
{
    /// <summary>
    /// The series has settled where two terms in a row, with the rounding so far, are below this share of the sum and
    /// its first term. The terms between can be far larger, and cancel.
    /// </summary>
    private const double SettledShare = 1e-7;
    private const double Rounding = 1e-15;

    private const int LowestOrder = 3;

    private readonly PortExpansion port;
    private readonly int firstOrder;

    /// <summary>The weight of u_N at each N from the first, in steps of 2, and at one more.</summary>
    private readonly Term[] weights;
    private readonly Term[] terms;

    /// <param name="port">The expansion.</param>
    /// <param name="raised">n.</param>
    /// <param name="lowered">n + l.</param>
    /// <param name="photons">p, from 0.</param>
    /// <param name="amplitude">A.</param>
    /// <param name="order">The highest N.</param>
    public Supercoefficient(PortExpansion port, int raised, int lowered, int photons, Term amplitude, int order)
    {
        this.port = port;
        int least = raised + lowered + photons;
        int skipped = Math.Max(0, LowestOrder - least + 1) / 2;
        firstOrder = least + 2 * skipped;
        int count = order < firstOrder ? 0 : (order - firstOrder) / 2 + 1;

        Term spread = port.PhaseSpread;
        Term common =
            Term.Power(spread, raised + lowered)
            * Term.Power(amplitude / 2, photons)
            / (Maths.Factorial(raised) * Maths.Factorial(lowered));
        var contractions = Running(skipped + count + 1, 1, k => Term.Square(spread) / (2 * k));
        var pairs = Running(contractions.Length, 1 / Maths.Factorial(photons), q =>
            Term.Square(amplitude) / (4 * q * (photons + q))
        );
        weights = Arrays.Fill(count + 1, j =>
            common
            * Term.Sum(Enumerable.Range(0, skipped + j + 1).Select(k => contractions[k] * pairs[skipped + j - k]))
        );
        terms = Arrays.Fill(count, j => weights[j] * port.U(firstOrder + 2 * j));
    }

    public Term Sum => Term.Sum(terms);

    /// <summary>
    /// The first term that is left out, as a share of those that are kept. It follows from the last two, or else from
    /// how a junction's derivatives fall.
    /// </summary>
    public Term Remainder
    {
        get
        {
            if (terms.Length < 2)
                return terms.Length == 0
                    ? 0
                    : weights[1] / weights[0] * Term.Square(port.JunctionSpread / port.PhaseSpread);
            Term last = Term.Abs(terms[^1]);
            return last * last / ((Term.Abs(terms[^2]) + last) * Term.Sum(terms.Select(Term.Abs)));
        }
    }

    /// <summary>
    /// The sum up to where its terms are smallest, as past an inner node's fold the series is only asymptotic; and
    /// whether it has settled there.
    /// </summary>
    public (Term Sum, Mask HasSettled) Settled()
    {
        Term sum = terms.FirstOrDefault();
        Term first = Term.Abs(sum) + Maths.Tiny;
        Term sizes = Term.Abs(sum);
        Term best = sum;
        Term leastShare = 1;
        foreach (var (before, term) in terms.Zip(terms.Skip(1)))
        {
            sum += term;
            sizes += Term.Abs(term);
            Term share = (Term.Abs(before) + Term.Abs(term) + Rounding * sizes) / (first + Term.Abs(sum));

            // Where every term is zero, a derivative still needs them all.
            var isBetter = Mask.Less(share, leastShare + Maths.Tiny);
            best = isBetter.Choose(sum, best);
            leastShare = isBetter.Choose(share, leastShare);
        }
        return (best, Mask.Less(leastShare, SettledShare));
    }

    /// <summary>A first value, and then each times a ratio.</summary>
    private static Term[] Running(int count, Term first, Func<int, Term> ratio)
    {
        var values = new Term[count];
        values[0] = first;
        for (int k = 1; k < count; k++)
            values[k] = values[k - 1] * ratio(k);
        return values;
    }
}
