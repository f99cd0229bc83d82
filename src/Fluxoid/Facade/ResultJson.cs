using System.Numerics;
using System.Text.Json;
using Fluxoid.Formats;

namespace Fluxoid;

public sealed partial class Analysis
{
    /// <summary>The result as the command's <c>--json</c> gives it.</summary>
    public string ToJson() =>
        Json.Object(json =>
        {
            json.WriteBoolean("complete", Complete);
            json.Objects("equilibria", Equilibria, each => Write(json, each));
            json.Objects("loops", Loops, loop => Write(json, loop));
            Column[] fixedUnits =
            [
                new("energy", "GHz"),
                new("height", "GHz"),
                new("flux", "Phi0"),
                new("multistable", "Phi0"),
            ];
            json.UnitsAndWarnings(Named.Units([.. Quantities, .. fixedUnits]), Warnings);
        });

    private static void Write(Utf8JsonWriter json, Equilibrium equilibrium)
    {
        json.Number("energy", equilibrium.Energy);
        json.Number("index", equilibrium.Index);
        json.Number("multiplicity", equilibrium.Multiplicity);
        json.WriteBoolean("degenerate", equilibrium.Degenerate);
        json.Numbers("quantities", equilibrium.Quantities);
        json.Objects("barriers", equilibrium.Barriers, barrier =>
        {
            json.Number("to", barrier.To ?? double.NaN);
            json.Number("height", barrier.Height);
        });
    }

    private static void Write(Utf8JsonWriter json, LoopInfo loop)
    {
        json.WriteString("free_element", loop.FreeElement);
        json.Number("copies", loop.Copies);
        json.Number("flux", loop.Flux);
        json.Number("beta_total", loop.BetaTotal);
        json.Array("multistable", loop.Multistable, range => json.Numbers(null, [range.From, range.To]));
    }
}

public sealed partial class FindResult
{
    /// <summary>The result as the command's <c>--json</c> gives it.</summary>
    public string ToJson() =>
        Json.Object(json =>
        {
            json.Objects("solutions", Roots, root =>
            {
                json.Numbers("parameters", Named.Map([Parameter.Name], [root.Value]));
                json.WriteBoolean("touches", root.Touches);
                json.Numbers("quantities", root.Quantities);
                json.Numbers("exact", root.Exact);
            });
            json.UnitsAndWarnings(Named.Units([Parameter, .. Quantities]), Warnings);
        });
}

public sealed partial class Spectrum
{
    /// <summary>The result as the command's <c>--json</c> gives it.</summary>
    public string ToJson() =>
        Json.Object(json =>
        {
            json.WriteString("method", MethodName);
            json.Numbers("levels", Levels);
            json.Objects("labels", Labels, label => LabelJson.Write(json, label));
            json.Number("error", Error);
            json.Number("degrees_of_freedom", DegreesOfFreedom);
            json.Number("basis_size", BasisSize);
            json.Numbers("expansion", Named.Map(["f", "kerr"], [ExpansionFrequency, ExpansionKerr]));
            json.Numbers("exact", Named.Map(["f", "kerr"], [PortFrequency, PortKerr]));
            json.Array("charge_elements", ChargeElements, row => json.Numbers(null, row));
            json.Array("phase_elements", PhaseElements, row => json.Numbers(null, row));
            Column[] units =
            [
                new("levels", "GHz"),
                new("error", "GHz"),
                new("f", "GHz"),
                new("kerr", "GHz"),
                new("charge_elements", ""),
                new("phase_elements", "rad"),
            ];
            if (Rates.Count > 0)
            {
                json.Map("operators", Operators, json.Braced<ElementOperators>(each => Write(json, each)));
                json.Array("rates", Rates, row => json.Numbers(null, row));
                units = [.. units, new("phase", "rad"), new("charge", ""), new("rates", "1/s")];
            }
            if (Drive.Count > 0)
            {
                json.Objects("drive", Drive, term => Write(json, term));
                units = [.. units, new("drive", "GHz")];
            }
            json.UnitsAndWarnings(Named.Units(units), Warnings);
        });

    private static void Write(Utf8JsonWriter json, DriveTerm term)
    {
        json.Number("frequency", term.Frequency);
        json.Number("phase", term.Phase);
        Write(json, "operator", term.Operator);
    }

    private static void Write(Utf8JsonWriter json, ElementOperators operators)
    {
        Write(json, "phase", operators.Phase);
        Write(json, "charge", operators.Charge);
    }

    /// <summary>Each entry is a pair: its real and imaginary parts.</summary>
    private static void Write(Utf8JsonWriter json, string name, IReadOnlyList<IReadOnlyList<Complex>> matrix) =>
        json.Array(name, matrix, row => json.Array(null, row, z => json.Numbers(null, [z.Real, z.Imaginary])));
}

public sealed partial class Coherence
{
    /// <summary>The result as the command's <c>--json</c> gives it.</summary>
    public string ToJson() =>
        Json.Object(json =>
        {
            json.Numbers("levels", [Levels.Lower, Levels.Upper]);
            json.Objects("labels", Labels, label => LabelJson.Write(json, label));
            json.Number("frequency", Frequency);
            json.Number("t1", T1);
            json.Number("tphi", TPhi);
            json.Number("t2", T2);
            json.Objects("relaxation", Relaxation, row => Write(json, row));
            json.Objects("dephasing", Dephasing, row => Write(json, row));
            Column[] units =
            [
                new("frequency", "GHz"),
                new("t1", "s"),
                new("tphi", "s"),
                new("t2", "s"),
                new("time", "s"),
                new("rate", "1/s"),
            ];
            json.UnitsAndWarnings(Named.Units(units), Warnings);
        });

    private static void Write(Utf8JsonWriter json, CoherenceLimit row)
    {
        json.WriteString("channel", row.Channel.ToString().ToLowerInvariant());
        json.WriteString("source", row.Source);
        json.Number("time", row.Time);
        json.Number("rate", row.Rate);
        json.Number("share", row.Share);
        json.WriteBoolean("worst_case", row.IsWorstCase);
    }
}

file static class LabelJson
{
    public static void Write(Utf8JsonWriter json, LevelLabel label)
    {
        json.Map("parts", label.Parts, json.WriteNumberValue);
        json.Number("share", label.Share);
        json.WriteBoolean("mixed", label.IsMixed);
    }
}

public sealed partial class DesignResult
{
    /// <summary>The result as the command's <c>--json</c> gives it.</summary>
    public string ToJson() =>
        Json.Object(json =>
        {
            Write(json, Best);
            json.Objects("ranking", Ranking, design =>
            {
                Write(json, design);
                json.Strings("warnings", design.Warnings);
            });
            json.WriteBoolean("interrupted", Interrupted);
            json.Strings("warnings", Warnings);
        });

    private static void Write(Utf8JsonWriter json, Design design)
    {
        json.WriteBoolean("feasible", design.Feasible);
        json.WriteString("circuit", design.Circuit.Name);
        json.Number("circuit_index", design.CircuitIndex);
        json.Numbers("parameters", design.Parameters);
        json.Number("objective", design.Objective);
        json.Objects("requirements", design.Requirements, each =>
        {
            json.WriteString("condition", each.Condition);
            json.Number("value", each.Value);
            json.Number("margin", each.Margin);
            json.WriteString("unit", each.Unit);
            json.WriteBoolean("met", each.Met);
            json.WriteBoolean("active", each.Active);
        });
        json.Numbers("exact", design.Exact);
        json.Map("active_bounds", design.ActiveBounds, json.WriteStringValue);
        json.Map("units", design.Units, json.WriteStringValue);
    }
}

public sealed partial class FitResult
{
    /// <summary>The result as the command's <c>--json</c> gives it.</summary>
    public string ToJson() =>
        Json.Object(json =>
        {
            json.Numbers("parameters", Parameters);
            json.Numbers("errors", Errors);
            json.Array("correlations", Correlations, row => json.Numbers(null, row));
            json.Number("rms", Rms);
            json.Number("reduced_chi_square", ReducedChiSquare);
            json.Objects("outliers", Outliers, outlier =>
            {
                json.Number("row", outlier.Row);
                json.Number("line", outlier.Line ?? double.NaN);
                json.WriteString("quantity", outlier.Quantity);
                json.Number("residual", outlier.Residual);
            });
            if (Cable.Count > 0)
            {
                json.Numbers("cable", Cable);
                json.Numbers("cable_errors", CableErrors);
            }
            if (Points is { } points)
            {
                json.Number("picked", points.Picked);
                json.Number("used", points.Used);
            }
            json.WriteBoolean("interrupted", Interrupted);
            json.UnitsAndWarnings(Units, Warnings);
        });
}

public sealed partial class ToleranceResult
{
    /// <summary>The result as the command's <c>--json</c> gives it.</summary>
    public string ToJson() =>
        Json.Object(json =>
        {
            json.Number("samples", Samples);
            json.Number("yield", Yield);
            json.Numbers("yield_interval", [YieldInterval.Low, YieldInterval.High]);
            json.Number("multistable", Multistable);
            json.Number("impossible", Impossible);
            json.Number("untunable", Untunable);
            json.Map("quantities", Quantities, json.Braced<Distribution>(each => Write(json, each)));
            json.WriteBoolean("interrupted", Interrupted);
            json.UnitsAndWarnings(Named.Map(Quantities.Keys, Quantities.Values.Select(each => each.Unit)), Warnings);
        });

    private static void Write(Utf8JsonWriter json, Distribution distribution)
    {
        json.Number("count", distribution.Count);
        json.Number("mean", distribution.Mean);
        json.Number("std", distribution.StandardDeviation);
        json.Numbers(
            "percentiles",
            Named.Map(distribution.Percentiles.Keys.Select(key => Text.Number(key)), distribution.Percentiles.Values)
        );
        json.Numbers("contributions", distribution.Contributions);
        json.Numbers("histogram_edges", distribution.HistogramEdges);
        json.Numbers("histogram_counts", distribution.HistogramCounts);
    }
}
