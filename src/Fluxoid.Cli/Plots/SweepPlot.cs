using System.Text.RegularExpressions;
using Fluxoid.Cli.Reports;

namespace Fluxoid.Cli.Plots;

/// <summary>Lines against one parameter, or heat maps against two.</summary>
internal sealed partial class SweepPlot
{
    private const float Emphasised = 2.6f,
        Faint = 1.2f;

    private readonly IReadOnlyList<Axis> axes;
    private readonly SweepState state;
    private readonly int[] varying;
    private readonly int branchColumn;
    private readonly IGrouping<string, int>[] groups;

    /// <summary>Lays the plot out before the sweep is run, so that one that cannot be drawn is refused at once.</summary>
    public SweepPlot(IReadOnlyList<Axis> axes, IReadOnlyList<string> quantities, SweepState state)
    {
        (this.axes, this.state, branchColumn) = (axes, state, axes.Count + quantities.Count);
        varying = [.. Enumerable.Range(0, axes.Count).Where(a => axes[a].Points > 1).DefaultIfEmpty(axes.Count - 1)];
        if (varying.Length > 2)
            throw new InputException("a plot shows one or two parameters; hold the others with --set");
        groups =
        [
            .. Enumerable
                .Range(0, quantities.Count)
                .GroupBy(
                    q =>
                        varying.Length == 1 && Family().Match(quantities[q]) is { Success: true } match
                            ? match.Groups[1].Value
                            : quantities[q],
                    q => axes.Count + q
                ),
        ];
        Figure.RefuseCrowd(groups.Length);
    }

    private int RankColumn => branchColumn + 1;

    public Figure Draw(Circuit circuit, Table table)
    {
        var held = circuit.With(
            axes.Where((_, a) => !varying.Contains(a))
                .Select(axis => KeyValuePair.Create(axis.Name, Engineering.Number(axis[0], 17)))
        );
        string title = Heading.Of(held, varying.Select(a => axes[a].Name));
        if (varying is not [var across, var up])
            return new(
                title + (state == SweepState.Follow ? Direction(varying[0]) : ""),
                [.. groups.Select(group => Lines(table, group))]
            );
        return new(
            title + (state == SweepState.Follow ? Direction(up) : "; ground state"),
            [
                .. groups.Select(group =>
                    HeatMap.Draw(table, ChosenRows(table), (across, axes[across]), (up, axes[up]), group.First())
                ),
            ]
        );
    }

    /// <summary>One row for each point: the ground state's, or the followed state's.</summary>
    private IEnumerable<int> ChosenRows(Table table) =>
        Enumerable.Range(0, table.RowCount).Where(row => state != SweepState.All || table.At(RankColumn, row) == 0);

    private string Direction(int a) =>
        $"; followed as {axes[a].Name} {(axes[a][axes[a].Points - 1] < axes[a][0] ? "falls" : "rises")}";

    private Panel Lines(Table table, IGrouping<string, int> group)
    {
        int across = varying[0];
        int[] columns = [.. group];
        var shared =
            columns.Length > 1 ? table.Columns[columns[0]] with { Name = group.Key } : table.Columns[columns[0]];
        long count = (long)columns.Length * table.RowCount;
        var y = Scale.AroundMost(
            shared,
            columns.SelectMany(column => ChosenRows(table).Select(row => table.At(column, row))),
            count
        );

        // Every higher minimum ends in a fold, so more of those may be cut off.
        if (state == SweepState.All)
            y = Scale.AroundMost(shared, columns.SelectMany(table.Values), count, share: 0.08).Holding(y, shared);
        var panel = new Panel(
            Scale.Exactly(table.Columns[across], axes[across][0], axes[across][axes[across].Points - 1]),
            y
        );
        if (y.Low < 0 && y.High > 0)
            panel.Rule(0);
        foreach (var (series, column) in columns.Index())
        {
            if (columns.Length > 1)
                panel.KeyLine(table.Columns[column].Name, Palette.At(series));
            if (state == SweepState.Ground)
                panel.Lines(Runs.Split(table.Points(across, column), oneBranch: false), Palette.At(series), Emphasised);
            else
                Branches(panel, table, column, columns.Length > 1 ? series : null);
        }
        if (state == SweepState.All && table.Values(RankColumn).Any(rank => rank > 0))
        {
            panel.KeyLine("ground state", Palette.Ink, Emphasised);
            panel.KeyLine("higher minima", Palette.Ink, Faint, dashed: true);
        }
        return panel;
    }

    /// <summary>Each branch has its own colour, unless colours already tell quantities apart.</summary>
    private void Branches(Panel panel, Table table, int column, int? series)
    {
        // A count such as minima steps even along one branch.
        bool smooth = !table.Values(column).All(value => double.IsInteger(value) || double.IsNaN(value));
        foreach (
            var (number, branch) in Enumerable
                .Range(0, table.RowCount)
                .GroupBy(row => table.At(branchColumn, row))
                .Index()
        )
        {
            int[] rows = [.. branch];
            var (points, colour) = (table.Points(varying[0], column, rows), Palette.At(series ?? number));
            bool IsGround(int i) => state == SweepState.Follow || table.At(RankColumn, rows[i]) == 0;

            // A higher stretch reaches to the ground-state points beside it, so that the branch is unbroken.
            foreach (var (first, last) in Runs.Where(rows.Length, i => !IsGround(i)))
                panel.Lines(
                    Runs.Split(points[Math.Max(0, first - 1)..Math.Min(rows.Length, last + 2)], smooth),
                    colour,
                    Faint,
                    dashed: true
                );
            foreach (var (first, last) in Runs.Where(rows.Length, IsGround))
                panel.Lines(Runs.Split(points[first..(last + 1)], smooth), colour, Emphasised);
        }
    }

    /// <summary>Quantities of one kind and size, which share a panel.</summary>
    [GeneratedRegex(@"^\s*(level|mode|current|phase|participation)\s*\([^()]*\)\s*$")]
    private static partial Regex Family();
}
