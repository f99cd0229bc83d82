using System.Numerics;
using Fluxoid.Spectra;

namespace Fluxoid.Studies;

/// <summary>The potential and the wavefunctions of a problem with one coordinate, sampled for drawing.</summary>
internal sealed class WavefunctionTable
{
    private const int Points = 401;

    /// <summary>A wavefunction below this, in oscillator units, is under a pixel.</summary>
    private const double Visible = 3e-3;

    private readonly QuantumProblem problem;
    private readonly Eigenstates states;
    private readonly int levels;
    private readonly int size;

    /// <summary>The oscillator basis' centre and length, in radians from the lowest well.</summary>
    private readonly double centre;
    private readonly double length = 1;

    public WavefunctionTable(QuantumProblem problem, Eigenstates states, int levels)
    {
        this.problem = problem;
        this.states = states;
        this.levels = levels;
        size = (int)states.Hamiltonian.Basis.Count;
        if (IsPeriodic)
            return;
        double perUnit = states.Hamiltonian.Axes.Moves[0][0];
        centre = perUnit * states.Hamiltonian.Oscillators[0].Centre;
        length = perUnit / Math.Sqrt(states.Hamiltonian.Oscillators[0].Frequency);
    }

    private bool IsPeriodic => problem.Freedom.Periodic == 1;

    public Table Make(IPotential potential)
    {
        var portPhase = PortPhase.Of(problem);
        double[] places = IsPeriodic ? Spaced(-Math.PI, Math.PI) : WhereVisible();
        if (portPhase.Sign < 0)
            Array.Reverse(places);
        var values = places.Map(ValuesAt);
        var samples = potential.At(places, places.Length);
        var heights = Arrays.Fill(places.Length, i =>
            samples.Beyond?[i] == true ? double.NaN : samples.Values[0][i] - problem.Floor - states.Levels[0]
        );

        Column[] columns =
        [
            new("phase", "rad"),
            new("potential", "GHz"),
            .. Arrays.Fill(levels, k => new Column($"psi{k}", "")),
        ];
        return new(
            columns,
            [places.Map(portPhase.At), heights, .. Arrays.Fill(levels, k => RealAtPeak(values.Map(row => row[k])))],
            WarningList.None
        );
    }

    private static double[] Spaced(double from, double to) =>
        Arrays.Fill(Points, i => from + (to - from) * i / (Points - 1));

    /// <summary>The real part, with the overall phase that makes the largest value positive.</summary>
    private static double[] RealAtPeak(Complex[] psi)
    {
        Complex peak = psi.MaxBy(value => value.Magnitude);
        return psi.Map(value => (value * peak.Magnitude / peak).Real);
    }

    private double[] WhereVisible()
    {
        double reach = length * Math.Sqrt(2 * size);
        double least = Visible / Math.Sqrt(Math.Abs(length));
        var seen = Array.FindAll(Spaced(centre - reach, centre + reach), place =>
            ValuesAt(place).Any(psi => psi.Magnitude > least)
        );
        return Spaced(seen.Min(), seen.Max());
    }

    private Complex[] ValuesAt(double place)
    {
        double[] functions = IsPeriodic
            ?
            [
                .. states.Hamiltonian.Basis.Charges.States.Select(n =>
                    (Math.Cos(n[0] * place) - Math.Sin(n[0] * place)) / Math.Sqrt(Math.Tau)
                ),
            ]
            : HermiteGrid.Functions((place - centre) / length, size).Map(value => value / Math.Sqrt(Math.Abs(length)));
        return Arrays.Fill(levels, k =>
        {
            double imaginary = states.Hamiltonian.Copies == 2 ? Dense.Dot(functions, states.Vector(k).AsSpan(size)) : 0;
            return new Complex(Dense.Dot(functions, states.Vector(k)), imaginary);
        });
    }
}
