namespace Fluxoid.Studies;

/// <summary>A picked frequency in one cut, taken as a point of one line.</summary>
internal sealed record RidgePoint(int Cut, int Line, double Frequency)
{
    public double Residual(Prediction prediction) => Frequency - prediction.Values[Line][Cut];
}

/// <summary>Pairs a model's lines with the picks of each cut, and scores the pairs.</summary>
internal static class Assignment
{
    /// <summary>The nearest pairs come first, and no line or pick of a cut is in two.</summary>
    public static RidgePoint[] Nearest(double[][] picks, Prediction prediction)
    {
        var points = new List<RidgePoint>();
        var pairs = new List<(double Distance, int Line, double Pick)>();
        for (int cut = 0; cut < picks.Length; cut++)
        {
            pairs.Clear();
            for (int line = 0; line < prediction.Values.Length; line++)
            {
                double value = prediction.Values[line][cut];
                foreach (double pick in double.IsFinite(value) ? picks[cut] : [])
                    pairs.Add((Math.Abs(pick - value), line, pick));
            }
            while (pairs.Count > 0)
            {
                var (_, line, pick) = pairs.Min();
                points.Add(new(cut, line, pick));
                pairs.RemoveAll(pair => pair.Line == line || pair.Pick == pick);
            }
        }
        return [.. points];
    }

    /// <summary>
    /// The cost is minus a soft count of the picks that lie within a reach of a line: each counts 1 / (1 + (r/reach)²).
    /// So a pick that belongs to no line neither costs nor pulls.
    /// </summary>
    public static Estimate SoftCount(double[] x, double[][] picks, Prediction prediction, double reach)
    {
        var points = Nearest(picks, prediction);
        double[] residuals = points.Map(point => point.Residual(prediction));
        double[] shares = residuals.Map(residual => 1 / (1 + Maths.Square(residual / reach)));
        double[] weights = shares.Map(share => 2 * Maths.Square(share / reach));
        return new(x, residuals, Slopes(points, prediction), weights, -shares.Sum());
    }

    /// <summary>Least squares on settled points, with a standard deviation for each line.</summary>
    public static Estimate Squares(double[] x, RidgePoint[] points, Prediction prediction, double[] deviations)
    {
        double[] residuals = points.Map(point => point.Residual(prediction));
        double[] weights = points.Map(point => 1 / Maths.Square(deviations[point.Line]));
        double cost = Dense.Dot(residuals.Map(Maths.Square), weights) / 2;
        return new(
            x,
            residuals,
            Slopes(points, prediction),
            weights,
            double.IsNaN(cost) ? double.PositiveInfinity : cost
        );
    }

    private static double[][] Slopes(RidgePoint[] points, Prediction prediction) =>
        Arrays.Fill(prediction.Slopes[0].Length, j => points.Map(point => prediction.Slopes[point.Line][j][point.Cut]));
}
