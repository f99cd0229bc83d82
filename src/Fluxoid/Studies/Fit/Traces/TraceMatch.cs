using System.Numerics;

namespace Fluxoid.Studies;

/// <summary>
/// A circuit's trace set against the data, through the best cable and in the better phase convention. Residuals and
/// slopes list the real parts, and then the imaginary ones.
/// </summary>
internal sealed class TraceMatch
{
    /// <summary>Noise is never taken as below this share of the signal, which is rounding error.</summary>
    private const double LeastNoiseShare = 1e-12;

    /// <summary>
    /// The opposite convention must win by this in log-likelihood, four standard errors: a featureless trace fits both.
    /// </summary>
    private const double ConventionEvidence = 8;

    private static readonly double NepersPerDecibel = Math.Log(10) / 20;

    private readonly TraceData data;
    private readonly Prediction prediction;

    /// <param name="data">The measurements.</param>
    /// <param name="prediction">The gain and the phase at their rows.</param>
    public TraceMatch(TraceData data, Prediction prediction)
    {
        this.data = data;
        this.prediction = prediction;
        var model = Arrays
            .Fill(data.Count, i =>
                Complex.Exp(new(NepersPerDecibel * prediction.Values[0][i], prediction.Values[1][i]))
            )
            .Map(value => Complex.IsFinite(value) ? value : 0);
        var usual = Through(model);
        var opposite = Through(model.Map(Complex.Conjugate));
        IsConjugate = data.Count * Math.Log(usual.Misfit / opposite.Misfit) > ConventionEvidence;
        (Cable, Fitted, Misfit) = IsConjugate ? opposite : usual;
    }

    /// <summary>Whether the data have phasors exp(-jωt). The cable is in the data's convention.</summary>
    public bool IsConjugate { get; }
    public Cable Cable { get; }
    public Complex[] Fitted { get; }

    /// <summary>The sum of the residuals' squared sizes.</summary>
    public double Misfit { get; }

    public Complex[] Residuals => Arrays.Fill(data.Count, i => data.Values[i] - Fitted[i]);

    /// <summary>The cable's delay, gain and phase, with phasors exp(+jωt).</summary>
    public double[] CableValues =>
        [Sign * Cable.Delay, Math.Log(Cable.Factor.Magnitude) / NepersPerDecibel, Sign * Cable.Factor.Phase];

    private int Sign => IsConjugate ? -1 : 1;

    /// <summary>
    /// The estimate for a search. The cable is at its best at every point, so the slopes lose what it can absorb
    /// (variable projection).
    /// </summary>
    public Estimate Projected(double[] x)
    {
        var absorbed = new List<double[]>();
        foreach (double[] slope in CableSlopes())
        {
            double[] rest = Dense.ProjectOut(slope, absorbed);
            Dense.Scale(rest, 1 / (Dense.Norm(rest) + Maths.Tiny));
            absorbed.Add(rest);
        }
        return Weighed(x, CircuitSlopes().Map(slope => Dense.ProjectOut(slope, absorbed)), 2 * data.Count);
    }

    /// <summary>The estimate for the errors, with the cable's three values as further variables.</summary>
    public Estimate WithCable(double[] x, Variable[] cable)
    {
        var cableSlopes = CableSlopes().Zip(cable, (slope, variable) => slope.Map(each => each * variable.Slope(0.5)));
        double[] all = [.. x, .. cable.Select(_ => 0.5)];
        return Weighed(all, [.. CircuitSlopes(), .. cableSlopes], 2 * data.Count - all.Length);
    }

    private Estimate Weighed(double[] x, double[][] slopes, int freedom)
    {
        double least = Maths.Square(LeastNoiseShare) * data.Values.Average(Maths.SquaredSize);
        double variance = Math.Max(least, Misfit / freedom);
        double[] weights = Arrays.Fill(2 * data.Count, _ => 1 / variance);
        return new(x, Parts(Residuals), slopes, weights, data.Count * Math.Log(variance));
    }

    private (Cable Cable, Complex[] Fitted, double Misfit) Through(Complex[] model)
    {
        var cable = Cable.Between(model, data);
        var fitted = Arrays.Fill(data.Count, i => model[i] * cable.At(data.Frequencies[i] - data.Middle));
        return (cable, fitted, fitted.Zip(data.Values, (fit, value) => Maths.SquaredSize(value - fit)).Sum());
    }

    private double[][] CircuitSlopes() =>
        [.. prediction.Slopes[0].Zip(prediction.Slopes[1], (gain, phase) => Slope(i => gain[i], i => phase[i]))];

    private double[][] CableSlopes() =>
        [
            Slope(_ => 0, i => -Math.Tau * (data.Frequencies[i] - data.Middle)),
            Slope(_ => 1, _ => 0),
            Slope(_ => 0, _ => 1),
        ];

    private double[] Slope(Func<int, double> ofGain, Func<int, double> ofPhase) =>
        Parts(Arrays.Fill(data.Count, i => Fitted[i] * new Complex(NepersPerDecibel * ofGain(i), Sign * ofPhase(i))));

    private static double[] Parts(Complex[] values) =>
        [.. values.Map(value => value.Real), .. values.Map(value => value.Imaginary)];
}
