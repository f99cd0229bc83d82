using System.Text.RegularExpressions;
using Fluxoid.Cli.Reports;
using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>Lines against one parameter, or heat maps against two.</summary>
internal sealed partial class SweepPlot
{
    private const float HigherMinimumWidth = 1.2f;

    /// <summary>Every higher minimum ends in a fold, so more of their values run away than of the lowest's.</summary>
    private const double HigherRunawayShare = 0.08;

    /// <summary>Enough to turn a double into text and back.</summary>
    private const int AllDigits = 17;

    private readonly SweepState state;
    private readonly SweptColumn[] varying;
    private readonly SweptColumn[] held;
    private readonly QuantityGroup[] groups;
    private readonly int branchColumn;

    /// <summary>Lays the plot out before the sweep is run, so that an impossible one is refused at once.</summary>
    public SweepPlot(IReadOnlyList<Axis> axes, IReadOnlyList<string> quantities, SweepState state)
    {
        this.state = state;
        SweptColumn[] swept = [.. axes.Select((axis, column) => new SweptColumn(column, axis))];
        varying = [.. swept.Where(each => each.Axis.Points > 1).DefaultIfEmpty(swept[^1])];
        held = [.. swept.Except(varying)];
        if (varying.Length > 2)
            throw new InputException("a plot shows one or two parameters; hold the others with --set");

        var columnsByPanel = Enumerable
            .Range(axes.Count, quantities.Count)
            .GroupBy(column => PanelName(quantities[column - axes.Count]));
        groups = [.. columnsByPanel.Select(group => new QuantityGroup(group.Key, [.. group]))];
        Figure.RefuseCrowd(groups.Length);
        branchColumn = axes.Count + quantities.Count;
    }

    private int RankColumn => branchColumn + 1;

    private bool IsMap => varying.Length == 2;

    public Figure Draw(Circuit circuit, Table table) =>
        new(Title(circuit), [.. groups.Select(group => IsMap ? Map(table, group) : Lines(table, group))]);

    /// <summary>Quantities of one kind and size.</summary>
    [GeneratedRegex(@"^\s*(level|mode|current|phase|participation)\s*\([^()]*\)\s*$")]
    private static partial Regex Family();

    /// <summary>The lines of one family share a panel; maps cannot.</summary>
    private string PanelName(string quantity)
    {
        var family = Family().Match(quantity);
        return family.Success && !IsMap ? family.Groups[1].Value : quantity;
    }

    private string Title(Circuit circuit)
    {
        var settings = held.Select(each =>
            KeyValuePair.Create(each.Axis.Name, Engineering.Number(each.Axis[0], AllDigits))
        );
        string heading = Heading.Of(circuit.With(settings), varying.Select(each => each.Axis.Name));
        if (state != SweepState.Follow)
            return IsMap ? $"{heading}; ground state" : heading;
        var followed = varying[^1].Axis;
        string direction = followed[followed.Points - 1] < followed[0] ? "falls" : "rises";
        return $"{heading}; followed as {followed.Name} {direction}";
    }

    /// <summary>Whether a row is its point's ground state or followed state, and not a higher minimum.</summary>
    private bool IsMain(Table table, int row) => state != SweepState.All || table.At(RankColumn, row) == 0;

    private IEnumerable<int> MainRows(Table table) => table.Rows().Where(row => IsMain(table, row));

    private Panel Map(Table table, QuantityGroup group) =>
        HeatMap.Draw(table, MainRows(table), varying[0], varying[1], group.Columns[0]);

    private Panel Lines(Table table, QuantityGroup group)
    {
        var across = varying[0];
        var y = VerticalScale(table, group);
        var panel = new Panel(Scale.Exactly(table.Columns[across.Column], Extent.Of(across.Axis)), y);
        if (y.Low < 0 && y.High > 0)
            panel.Rule(0);
        foreach (var (series, column) in group.Columns.Index())
        {
            var colour = Palette.At(series);
            if (group.IsShared)
                panel.Key.Add(table.Columns[column].Name, new Pen(colour));
            if (state == SweepState.Ground)
                panel.Lines(Runs.Split(table.Points(across.Column, column), Continuity.MayJump), new(colour, Pen.Bold));
            else
                AddBranches(panel, table, column, group.IsShared ? colour : null);
        }
        if (state == SweepState.All && table.Values(RankColumn).Any(rank => rank > 0))
        {
            panel.Key.Add("ground state", new Pen(Palette.Ink, Pen.Bold));
            panel.Key.Add("higher minima", new Pen(Palette.Ink, HigherMinimumWidth).Dashed);
        }
        return panel;
    }

    private Scale VerticalScale(Table table, QuantityGroup group)
    {
        var shown = table.Columns[group.Columns[0]];
        if (group.IsShared)
            shown = shown with { Name = group.Name };
        long count = (long)group.Columns.Length * table.RowCount;
        var mainValues = group.Columns.SelectMany(column => MainRows(table).Select(row => table.At(column, row)));
        var main = Scale.AroundMost(shown, mainValues, count);
        if (state != SweepState.All)
            return main;
        var all = Scale.AroundMost(shown, group.Columns.SelectMany(table.Values), count, HigherRunawayShare);
        return all.Holding(main, shown);
    }

    /// <summary>Each branch has its own colour, unless colours already tell quantities apart.</summary>
    private void AddBranches(Panel panel, Table table, int column, Color? quantityColour)
    {
        // A count such as minima steps even along one branch.
        bool isCount = table.Values(column).All(value => double.IsInteger(value) || double.IsNaN(value));
        var continuity = isCount ? Continuity.MayJump : Continuity.OneBranch;
        foreach (var (number, branch) in table.Rows().GroupBy(row => table.At(branchColumn, row)).Index())
        {
            int[] rows = [.. branch];
            var points = table.Points(varying[0].Column, column, rows);
            var colour = quantityColour ?? Palette.At(number);
            var higherPen = new Pen(colour, HigherMinimumWidth).Dashed;
            foreach (var higher in Stretch.Where(rows.Length, i => !IsMain(table, rows[i])))
                panel.Lines(Runs.Split(higher.WithNeighbours(points), continuity), higherPen);
            foreach (var main in Stretch.Where(rows.Length, i => IsMain(table, rows[i])))
                panel.Lines(Runs.Split(main.Of(points), continuity), new(colour, Pen.Bold));
        }
    }

    /// <summary>The columns that are drawn in one panel.</summary>
    private sealed record QuantityGroup(string Name, int[] Columns)
    {
        public bool IsShared => Columns.Length > 1;
    }
}
