namespace Fluxoid.Formats;

/// <summary>A printed matrix's numbers, with a row for each column and in their order.</summary>
internal sealed class SquareTable
{
    private readonly PrintedRow[] rows;
    private readonly PrintedNumber[][] numbers;
    private readonly int mostDigits;
    private readonly double finestPlace;

    public SquareTable(PrintedMatrix printed)
    {
        Names = WithoutCorner(printed);
        rows = InOrder(printed.Rows, printed.Place);
        var reader = DataNumbers.For(rows.SelectMany(row => row.Entries.Select(text => new DataCell(text, row.Place))));
        numbers = Arrays.Fill(Names.Length, i => Arrays.Fill(Names.Length, j => Read(i, j)));
        var nonzero = numbers.SelectMany(row => row).Where(number => number.Value != 0).DefaultIfEmpty().ToList();
        mostDigits = nonzero.Max(number => number.Digits);
        finestPlace = nonzero.Min(number => number.LastPlace(number.Digits));

        PrintedNumber Read(int i, int j)
        {
            if (!reader.TryRead(rows[i].Entries[j], out double value))
                throw PlaceOf(i).Error($"{Describe(i, j)}, which is not a number");
            return PrintedNumber.Of(rows[i].Entries[j], value, printed.UnitPower)
                ?? throw PlaceOf(i).Error($"{Describe(i, j)}, which is over a farad; check the unit");
        }
    }

    public string[] Names { get; }

    public decimal this[int i, int j] => numbers[i][j].Value;

    /// <summary>
    /// The worth of an entry's last digit. Trailing zeros may have been dropped, so the whole table says how many
    /// digits or decimals were printed.
    /// </summary>
    public double LastPlace(int i, int j) => Math.Max(finestPlace, numbers[i][j].LastPlace(mostDigits));

    public Place PlaceOf(int row) => rows[row].Place;

    public string Describe(int i, int j) => $"entry ({Names[i]}, {Names[j]}) is {Text.Quote(rows[i].Entries[j])}";

    /// <summary>A spreadsheet may give the column of names a heading of its own.</summary>
    private static string[] WithoutCorner(PrintedMatrix printed)
    {
        string[] columns = printed.Columns;
        bool hasCorner =
            printed.Rows.Count > 0
            && printed.Rows.TrueForAll(row => row.Entries.Length == columns.Length - 1 && row.Name != columns[0]);
        return hasCorner ? columns[1..] : columns;
    }

    private PrintedRow[] InOrder(List<PrintedRow> printed, Place headings)
    {
        const string NotSquare = "the matrix is not square";
        if (Names.Length is 0 or > Limits.Conductors)
            throw headings.Error($"a matrix may have from 1 to {Limits.Conductors} conductors, not {Names.Length}");
        if (Names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } doubled)
            throw headings.Error($"two columns are called {Text.Quote(doubled)}; rename one");

        var byName = new Dictionary<string, PrintedRow>();
        foreach (var row in printed)
        {
            string name = Text.Quote(row.Name);
            if (!Names.Contains(row.Name))
                throw row.Place.Error($"{NotSquare}: row {name} has no column; the columns are {Text.List(Names)}");
            if (row.Entries.Length != Names.Length)
                throw row.Place.Error(
                    $"{NotSquare}: row {name} needs {Names.Length} entries, and has {row.Entries.Length}"
                );
            if (!byName.TryAdd(row.Name, row))
                throw row.Place.Error($"{NotSquare}: row {name} is also on line {byName[row.Name].Place.Line}");
        }
        if (byName.Count < Names.Length)
            throw headings.Error($"{NotSquare}: there is no row for {Text.List(Names.Except(byName.Keys))}");
        return Names.Map(name => byName[name]);
    }
}
