namespace Fluxoid.Floquet;

/// <summary>A device's Floquet states in one basis, at any frequency and any share of its drives.</summary>
internal sealed class FloquetProblem(DrivenLevels levels, DriveReader reader, DriveSetting setting)
{
    /// <summary>The share of the frequency over which the propagator is differenced.</summary>
    private const double FrequencyStep = 1e-7;

    /// <summary>The steps of a period grow by this factor, which cuts a fourth-order error by the second.</summary>
    private const double StepGrowth = 1.5;
    private const double ErrorRatio = 5;

    /// <summary>
    /// The first try has this many steps for each harmonic driven, and one for each period of the first level.
    /// </summary>
    private const int FewestSteps = 3;

    /// <summary>The complex products allowed for one period, which then takes about a second.</summary>
    private const double MostWork = 5e9;

    private readonly Splitting splitting = new(levels, reader.SignalsAt(setting, setting.Frequencies[0]));

    public DrivenLevels Levels => levels;

    /// <summary>The first drive's frequency, and how many of its periods make one of all the drives.</summary>
    public double Frequency => setting.Frequencies[0];
    public int Periods => setting.Tuning!.Tones[0].First;

    /// <summary>
    /// The steps that give the levels up to one an error in GHz, under the whole drives at a frequency.
    /// </summary>
    public int StepsFor(double frequency, int top, double error)
    {
        var signals = reader.SignalsAt(setting, frequency);
        int steps = FewestSteps * setting.Tuning!.Highest + (int)(levels.Energies[1] / signals.Fundamental);
        for (var coarse = Period(steps); ; )
        {
            steps = (int)Math.Ceiling(StepGrowth * steps);
            var fine = Period(steps);
            double change = Enumerable
                .Range(0, top + 1)
                .Max(level =>
                    Math.Sqrt(
                        Enumerable
                            .Range(0, levels.Count)
                            .Sum(row => Maths.SquaredSize(fine[row, level] - coarse[row, level]))
                    )
                );
            if (change / (ErrorRatio - 1) * signals.Fundamental / Math.Tau <= error)
                return steps;
            coarse = fine;
        }

        ComplexMatrix Period(int count) =>
            12.0 * count * splitting.Count * Math.Pow(levels.Count, 3) <= MostWork
                ? new Propagator(splitting, signals, count).At(1)
                : throw new NoAnswerException(
                    "the drive's period needs too many time steps; it is too slow or too strong for so many levels"
                );
    }

    /// <summary>The states at a frequency, by the share of the drives.</summary>
    public Func<double, FloquetStates> At(double frequency, int steps)
    {
        var here = new Propagator(splitting, reader.SignalsAt(setting, frequency), steps);
        var beside = new Propagator(splitting, reader.SignalsAt(setting, frequency * (1 + FrequencyStep)), steps);
        return share =>
            new((here.At(share), here.Frequency), (beside.At(share), beside.Frequency), splitting.MainOperators);
    }
}
