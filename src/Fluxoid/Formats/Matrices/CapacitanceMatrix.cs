namespace Fluxoid.Formats;

/// <summary>A matrix that is symmetric and positive, as the capacitances between conductors, in femtofarads.</summary>
internal sealed class CapacitanceMatrix
{
    /// <summary>
    /// As a share of a conductor's total. Solvers print at least four digits, so more than this is never rounding,
    /// however few digits a table shows.
    /// </summary>
    private const double MostRounding = 1e-3;

    /// <summary>Two entries may differ by exactly one in their last place, which a double holds only nearly.</summary>
    private const double PlaceSlack = 1.001;

    /// <summary>A pivot this small beside its diagonal entry is a rounded zero.</summary>
    private const double SingularShare = 1e-13;

    private readonly SquareTable table;
    private readonly decimal[] totals;

    public CapacitanceMatrix(PrintedMatrix printed)
    {
        Printed = printed;
        table = new(printed);
        All = [.. Enumerable.Range(0, Size)];
        Form = FormBySigns();
        totals = Arrays.Fill(Size, i => table[i, i] + (Form == MatrixForm.Mutual ? Couplings(i, All) : 0));
        RefuseAsymmetry();
        if (FirstIndefinite(All, Rounding) is { } conductor)
            throw NotPositive(conductor);
    }

    public PrintedMatrix Printed { get; }
    public MatrixForm Form { get; }
    public string[] Names => table.Names;
    public int[] All { get; }

    private int Size => Names.Length;
    private IEnumerable<(int I, int J)> Pairs => All.SelectMany(i => All.Skip(i + 1).Select(j => (i, j)));

    /// <summary>A conductor's capacitance to everything else: the diagonal of the Maxwell form.</summary>
    public decimal Total(int i) => totals[i];

    public decimal Between(int i, int j)
    {
        decimal mean = table[i, j] == table[j, i] ? table[i, j] : (table[i, j] + table[j, i]) / 2;
        return Form == MatrixForm.Maxwell ? -mean : mean;
    }

    /// <summary>A conductor's capacitance to the reference and to all but the free conductors.</summary>
    public decimal ToGround(int i, int[] free)
    {
        decimal rest = totals[i] - Couplings(i, free);

        // A shielded conductor's row sums to zero, but for rounding.
        return rest < 0 && (double)-rest <= Rounding(i) ? 0 : rest;
    }

    /// <summary>Refuses conductors whose charges do not fix their voltages once the rest are grounded.</summary>
    public void RefuseFloating(int[] free)
    {
        if (FirstIndefinite(free, _ => 0) is { } conductor)
            throw table
                .PlaceOf(conductor)
                .Error(
                    $"the matrix is not positive definite: {table.Describe(conductor, conductor)}, which leaves that "
                        + "conductor and its neighbours no capacitance to the ground; name the ground conductor"
                );
    }

    public Place PlaceOf(int conductor) => table.PlaceOf(conductor);

    private decimal Couplings(int i, int[] others) => others.Where(j => j != i).Sum(j => Between(i, j));

    /// <summary>The most by which printing can have changed the sum of a row.</summary>
    private double Rounding(int i) =>
        Math.Min(All.Sum(j => table.LastPlace(i, j)) / 2, MostRounding * Math.Abs((double)totals[i]));

    /// <summary>Noise may turn a weak coupling's sign, so the strongest one tells the form.</summary>
    private MatrixForm FormBySigns()
    {
        var (i, j) = Pairs.DefaultIfEmpty().MaxBy(pair => Math.Abs(table[pair.I, pair.J]));
        if (i == j || table[i, j] == 0)
            return Printed.Form ?? MatrixForm.Maxwell;
        var shown = table[i, j] < 0 ? MatrixForm.Maxwell : MatrixForm.Mutual;
        if (Printed.Form is { } stated && stated != shown)
        {
            string rule = stated == MatrixForm.Maxwell ? "a Maxwell matrix is negative" : "a mutual matrix is positive";
            throw PlaceOf(i).Error($"{table.Describe(i, j)}, but {rule} off its diagonal");
        }
        if (shown == MatrixForm.Mutual && Printed.Form is null)
            RefuseMixedSigns(i, j);
        return shown;
    }

    /// <summary>Only a table with no negative coupling is taken for the mutual form without saying so itself.</summary>
    private void RefuseMixedSigns(int i, int j)
    {
        var (k, l) = Pairs.MinBy(pair => table[pair.I, pair.J]);
        if (table[k, l] < 0)
            throw PlaceOf(i)
                .Error($"{table.Describe(i, j)} and {table.Describe(k, l)}; the couplings must have one sign");
    }

    private void RefuseAsymmetry()
    {
        var unequal = Pairs.Where(pair => Gap(pair) > PlaceSlack * Allowed(pair.I, pair.J)).ToList();
        if (unequal.Count == 0)
            return;
        var (i, j) = unequal.MaxBy(Gap);
        string others = unequal.Count > 1 ? $"; {unequal.Count} pairs differ in all" : "";
        throw PlaceOf(i)
            .Error($"the matrix is not symmetric: {table.Describe(i, j)}, but {table.Describe(j, i)}{others}");

        double Gap((int I, int J) pair) => (double)Math.Abs(table[pair.I, pair.J] - table[pair.J, pair.I]);

        double Allowed(int a, int b) =>
            Math.Min(
                Math.Max(table.LastPlace(a, b), table.LastPlace(b, a)),
                MostRounding * (double)Math.Max(Math.Abs(totals[a]), Math.Abs(totals[b]))
            );
    }

    /// <summary>The conductor at which Cholesky's method fails, with some slack added to each total.</summary>
    private int? FirstIndefinite(int[] conductors, Func<int, double> slack)
    {
        var factor = new double[conductors.Length][];
        foreach (var (row, i) in conductors.Index())
        {
            Interruption.Poll();
            double[] own = factor[row] = new double[row + 1];
            for (int column = 0; column < row; column++)
            {
                double known = Dense.Dot(own.AsSpan(0, column), factor[column].AsSpan(0, column));
                own[column] = (-(double)Between(i, conductors[column]) - known) / factor[column][column];
            }
            double pivot = (double)totals[i] + slack(i) - Dense.Dot(own, own);
            if (pivot <= SingularShare * Math.Abs((double)totals[i]))
                return i;
            own[row] = Math.Sqrt(pivot);
        }
        return null;
    }

    /// <summary>Blames the conductor, up to the one that failed, whose couplings most outweigh its total.</summary>
    private InputException NotPositive(int failed)
    {
        const string Fault = "the matrix is not positive definite";
        int i = All.Take(failed + 1).MinBy(each => totals[each] - Weight(each));
        if (totals[i] <= 0 || Size == 1)
            return PlaceOf(i).Error($"{Fault}: {table.Describe(i, i)}, so that conductor's total is not above zero");
        int strongest = All.Where(j => j != i).MaxBy(j => Math.Abs(Between(i, j)));
        return PlaceOf(i)
            .Error(
                $"{Fault}: {table.Describe(i, i)}, too little for that conductor's couplings, which come to "
                    + $"{PrintedNumber.WithUnit(Weight(i))}; the strongest, {table.Describe(i, strongest)}"
            );

        decimal Weight(int conductor) => All.Where(j => j != conductor).Sum(j => Math.Abs(Between(conductor, j)));
    }
}
