using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Numerics;
using Fluxoid.Numerics.Tracing;

namespace Fluxoid.Tests;

/// <summary>
/// Bounds hold their true values. An interval's own ends are tried, where a result rounded to the nearest double
/// would miss the true value half the time.
/// </summary>
public class EnclosureProperties
{
    private const int Draws = 30;

    public static TheoryData<int> Few => Seeds(4);
    public static TheoryData<int> Many => Seeds(40);

    private static void Holds(Interval bound, Precise truth, string what) =>
        Assert.True(
            truth.IsWithin(bound.Low, bound.High),
            $"{what}: {truth.ToDouble():R} is outside {bound.Low:R} to {bound.High:R}"
        );

    /// <summary>An estimate has rounding error of its own.</summary>
    private static void NearlyHolds(Interval bound, double estimate, string what)
    {
        double slack = 1e-9 * (1 + Math.Abs(estimate));
        Assert.False(
            estimate < bound.Low - slack || estimate > bound.High + slack,
            $"{what}: {estimate:R} is outside {bound.Low:R} to {bound.High:R}"
        );
    }

    private static Interval Around(Random random, double x)
    {
        double reach = random.OneOf(0, Math.Abs(x) * 1e-15, Math.Pow(10, random.Between(-9, 0.7)));
        return new(x - reach * random.NextDouble(), x + reach * random.NextDouble());
    }

    private static double Signed(Random random, double decades) =>
        random.Between(-1, 1) * Math.Pow(10, random.Between(-8, decades));

    private static double[] PointsOf(Interval a) => [a.Low, a.Middle, a.High];

    [Fact]
    public void ConstantsAreEnclosed()
    {
        Close(Math.PI, Precise.Pi.ToDouble(), 1e-15);
        Holds(Interval.Pi, Precise.Pi, "π");
        Holds(Interval.HalfPi, Precise.Pi / 2, "π/2");
        Holds(Interval.Tau, Precise.Pi * 2, "2π");
        Holds(Interval.Rounded(2.0 / 3), (Precise)2 / 3, "2/3");
        Assert.False(Precise.Pi.IsWithin(Math.PI, Math.PI));
    }

    [Theory, MemberData(nameof(Few))]
    public void ASinesChordHoldsItTightly(int seed)
    {
        var random = new Random(seed);
        for (int i = 0; i < Draws; i++)
        {
            double low = random.OneOf(random.Between(-40, 40), -Math.PI / 2, 0);
            var range = new Interval(low, low + Math.Pow(10, random.Between(-4, 0.77)));
            var (slope, offset) = range.SineChord();
            double[] tangents =
            [
                .. from way in new[] { 1, -1 }
                from turn in Enumerable.Range(-8, 17)
                select way * Math.Acos(slope) + turn * Math.Tau,
            ];
            foreach (double x in PointsOf(range).Concat(tangents).Where(x => x >= range.Low && x <= range.High))
                Holds(offset, Precise.Sin(x) - (Precise)slope * ((Precise)x - range.Middle), "chord");
            Assert.True(offset.Width <= range.Width * range.Width / 8 + 1e-12);
        }
    }

    [Theory, MemberData(nameof(Few))]
    public void ArithmeticIsEnclosed(int seed)
    {
        var random = new Random(seed);
        for (int i = 0; i < 10 * Draws; i++)
        {
            var a = Around(random, Signed(random, 8));
            var b = Around(random, Signed(random, 8));
            foreach (Precise x in PointsOf(a))
            {
                Holds(Interval.Square(a), x * x, "square");
                Holds(Interval.Abs(a), Math.Abs(x.ToDouble()), "abs");
                Holds(a.Widen(b.Magnitude), x + b.Magnitude, "widen");
                Holds(a.Widen(b.Magnitude), x - b.Magnitude, "widen");
                Holds(new(-a.Radius, a.Radius), x - a.Middle, "radius");
                foreach (Precise y in PointsOf(b))
                {
                    Holds(a + b, x + y, "sum");
                    Holds(a - b, x - y, "difference");
                    Holds(a * b, x * y, "product");
                    Holds(a / b, x / y, "quotient");
                    Holds(Interval.Min(a, b), Math.Min(x.ToDouble(), y.ToDouble()), "min");
                    Holds(Interval.Max(a, b), Math.Max(x.ToDouble(), y.ToDouble()), "max");
                    Holds(Interval.Less(a, b), x.Scaled < y.Scaled ? 1 : 0, "less");
                }
            }
        }
    }

    [Theory, MemberData(nameof(Few))]
    public void FunctionsAreEnclosed(int seed)
    {
        var random = new Random(seed);
        for (int i = 0; i < Draws; i++)
        {
            var a = Around(random, Signed(random, 1.5));
            var b = Around(random, Signed(random, 1.5));
            foreach (double x in new[] { a.Low, a.High })
            {
                Holds(Interval.Exp(a), Precise.Exp(x), "exp");
                Holds(Interval.Asinh(a), Precise.Asinh(x), "asinh");
                Holds(Interval.Sqrt(Interval.Abs(a)), Precise.Sqrt(Math.Abs(x)), "sqrt");
                Holds(Interval.Log(Interval.Abs(a)), Precise.Log(Math.Abs(x)), "log");
                foreach (double y in new[] { b.Low, b.High })
                {
                    Holds(Interval.Atan2(b, a), Precise.Atan2(y, x), "atan2");
                    Holds(Interval.RightAngle(b, Interval.Abs(a)), Precise.Atan2(y, Math.Abs(x)), "right angle");
                }
            }
        }
    }

    [Theory, MemberData(nameof(Few))]
    public void WavesAreEnclosedAtTheirCrestsAndFarOut(int seed)
    {
        var random = new Random(seed);
        for (int i = 0; i < 3 * Draws; i++)
        {
            double quarters = Math.Round(Signed(random, 12) + random.Between(-9, 9));
            var crest = quarters * Precise.Pi / 2;
            var a = Around(random, crest.ToDouble() + random.OneOf(0, 0, random.Between(-1, 1)));
            bool hasCrest = crest.IsWithin(a.Low, a.High);
            foreach (var x in new[] { a.Low, a.High, hasCrest ? crest : a.Middle })
            {
                var (sin, cos) = (Shrunk(Precise.Sin(x)), Shrunk(Precise.Cos(x)));
                Holds(Interval.Sin(a), sin, "sin");
                Holds(Interval.Cos(a), cos, "cos");
                Holds(Interval.SinCos(a).Sin, sin, "sin");
                Holds(Interval.SinCos(a).Cos, cos, "cos");
                Interval sine = new(Math.BitDecrement(sin.ToDouble()), Math.BitIncrement(sin.ToDouble()));
                Holds(a.WhereSineIs(sine), x, "where the sine is");
                Holds(a.Widen(2).WhereSineIs(sine), x, "where the sine is");
            }
            if (hasCrest && quarters % 4 == 0)
                Holds(a.WholeTurns(), quarters / 4, "whole turns");
        }

        // The series' own last digits could put a crest above 1.
        static Precise Shrunk(Precise value) => value - value * 1e-70;
    }

    [Fact]
    public void NoPhaseNearATroughIsCutAwayWhenEverySineIsAllowed()
    {
        for (int turns = -20; turns <= 20; turns++)
        {
            double trough = Math.Tau * (turns - 0.25);
            for (double low = trough - 1e-14 * (1 + Math.Abs(trough)); low < trough; low = Math.BitIncrement(low))
                Assert.Equal(new(low, trough + 1), new Interval(low, trough + 1).WhereSineIs(new(-1, 1)));
        }
    }

    [Theory, MemberData(nameof(Few))]
    public void LawsAreEnclosed(int seed)
    {
        var random = new Random(seed);
        var junction = Enclosure("junction a b EJ: 3 GHz, EJ2: -1 GHz");
        var nanowire = Enclosure("nanowire a b gap: 5 GHz, transparency: 0.97");
        var written = Enclosure("nonlinear a b periodic: true, energy: 3 GHz * exp(cos(x + 0.3))");
        var kinetic = new KineticLaw<Real>([2, 3]).Enclosure();
        for (int i = 0; i < Draws; i++)
        {
            var box = Around(random, random.Between(-20, 20));
            Precise x = random.OneOf(box.Low, box.High);
            var (sin, cos) = (Precise.Sin(x), Precise.Cos(x));
            Check(junction, 3 * (1 - cos) - 2 * sin * sin, 3 * sin - 4 * sin * cos, 3 * cos - 4 * (1 - 2 * sin * sin));

            var root = Precise.Sqrt(1 - 0.97 * (1 - cos) / 2);
            var current = 5 * (0.97 * sin) / (4 * root);
            Check(nanowire, 5 * (1 - root), current, 5 * (0.97 * cos) / (4 * root) + current * current / (5 * root));

            (sin, cos) = (Precise.Sin(x + 0.3), Precise.Cos(x + 0.3));
            var energy = 3 * Precise.Exp(cos);
            Check(written, energy, -sin * energy, (sin * sin - cos) * energy);

            var y = Precise.Newton(Formulas.Kinetic(2, 3).At(x.ToDouble()).Current / 3, s =>
                (s + s * s * s / 3 - 2 * x / 3) / (1 + s * s)
            );
            Check(kinetic, 4.5 * y * y * (2 + y * y) / 4, 3 * y, 2 / (1 + y * y));

            void Check(Law<Interval> law, Precise potential, Precise slope, Precise curvature)
            {
                Holds(law.Potential(box), potential, $"{law} potential");
                Holds(law.Current(box), slope, $"{law} current");
                Holds(law.Curvature(box), curvature, $"{law} curvature");
            }
        }

        static Law<Interval> Enclosure(string element) => LawOf(element).Enclosure();
    }

    private static Law<Real> LawOf(string element) => Make("", $"X: {element}").Netlist.Nominal().Branches[0].Law;

    private static Formulas Nonlinear(Random random) =>
        Enumerable
            .Range(0, 100)
            .Select(i => i % 2 == 0 && random.Next(3) == 0 ? Formulas.Round(random) : Formulas.Any(random))
            .First(law => !law.IsLinear);

    [Theory, MemberData(nameof(Many))]
    public void AShapeHoldsForItsLaw(int seed)
    {
        var random = new Random(seed);
        var law = Nonlinear(random);
        var shape = new LawShape(LawOf($"{law.Type} a b {law.Values}"), ValueRanges.None);
        double reach = law.IsPeriodic ? Math.PI : Math.Min(law.Range, 6);
        var samples = Enumerable.Range(-1000, 2001).Select(i => law.At(reach * i / 1000)).ToList();
        double least = shape.LeastCurvature();
        foreach (var sample in samples)
        {
            NearlyHolds(shape.Currents, sample.Current, "current");
            NearlyHolds(
                new(shape.IsConvex ? Math.Max(0, least) : least, double.PositiveInfinity),
                sample.Curvature,
                "curvature"
            );
        }
        if (shape.SingleHump)
        {
            Assert.Equal(
                2,
                samples
                    .Zip([.. samples[1..], samples[0]])
                    .Count(pair => pair.First.Curvature > 0 != pair.Second.Curvature > 0)
            );
            Close(
                [samples.Min(s => s.Current), samples.Max(s => s.Current)],
                [shape.SureCurrents.Low, shape.SureCurrents.High],
                1e-3
            );
        }
        for (int i = 0; i < Draws; i++)
        {
            double x = random.Between(-reach, reach);
            var truth = law.At(x);
            var over = shape.Over(Around(random, x));
            NearlyHolds(over.Current, truth.Current, "current");
            NearlyHolds(over.Curvature, truth.Curvature, "curvature");
            NearlyHolds(shape.EnergyOver(over), truth.Energy, "energy");
            if (!shape.CanFollow || shape.Nominal.IsSinusoidal)
                continue;
            var phases = shape.PhasesFor(Around(random, truth.Current), Sectors.SideOf(truth.Curvature));
            double turns = law.IsPeriodic ? Math.Round((phases.Middle - x) / Math.Tau) : 0;
            NearlyHolds(phases, x + Math.Tau * turns, "phase");
        }
    }

    private static (Network<Real> Network, Arm Arm) Ring(List<Formulas> laws, Random random)
    {
        var lines = laws.Select(
            (law, i) =>
            {
                int next = (i + 1) % laws.Count;
                string ends = random.OneOf($"{i} {next}", $"{next} {i}");
                return $"E{i}: {law.Type} {ends} {law.Values}, count: {random.Next(1, 4)}";
            }
        );
        var netlist = Make("", lines).Netlist;
        var block = netlist.Blocks.Single();
        var network = block.Cut(netlist.Nominal());
        return (network, new Arm(network, block.Cycle!, new()));
    }

    [Theory, MemberData(nameof(Many))]
    public void AnArmsBoundsHoldItsEstimates(int seed)
    {
        var random = new Random(seed);
        Func<Random, Formulas> draw = seed % 2 == 0 ? Formulas.Any : Formulas.Round;
        var (network, arm) = Enumerable
            .Range(0, 100)
            .Select(_ => Ring([Nonlinear(random), draw(random), draw(random)], random))
            .First(ring => ring.Arm.IsReducible);
        var sectors = arm.SectorsUpTo(int.MaxValue)!.ToArray();
        for (int i = 0; i < 3 * Draws; i++)
        {
            double s = random.Between(-7, 7);
            var sector = random.OneOf(sectors);
            var at = arm.At(s, sector, new double[network.Branches.Length]);
            var over = arm.Over(Around(random, s), sector);
            NearlyHolds(over.Current, at.Current, "current");
            NearlyHolds(over.Curvature, at.Curvature, "curvature");
            NearlyHolds(over.Phase, at.Phase, "phase");
            NearlyHolds(over.Slope, at.Slope, "slope");
            NearlyHolds(over.Compliance, at.Compliance, "compliance");
            NearlyHolds(new(over.Energy.Low, double.PositiveInfinity), at.Energy, "energy");
        }
    }

    [Theory, MemberData(nameof(Many))]
    public void AnArmsBoundsHoldTheCurveOfTheLanes(int seed)
    {
        var random = new Random(seed);
        var junctions = Enumerable.Range(0, 3).Select(_ => Formulas.Junction(random.OneOf(20, random.Between(5, 60))));
        var (network, arm) = Ring([.. junctions, Formulas.Inductor(random.Between(5, 60))], random);
        var laws = network.Branches.Select(branch => branch.Law.Map<Term>(value => value.Value));
        var curve = new PlainCurve([.. laws.Where(law => law.IsNonlinear).CountBy(law => law)], arm.Inductance.Middle);
        for (int i = 0; i < Draws; i++)
        {
            const double Step = 1e-6;
            double s = random.Between(0, Math.PI);
            var over = arm.Over(Around(random, s), arm.Principal);
            NearlyHolds(over.Phase, curve.At(s).Phase.Value, "phase");
            NearlyHolds(over.Slope, curve.At(s).Slope.Value, "slope");
            Close(
                (curve.At(s + Step).Slope - curve.At(s - Step).Slope).Value / (2 * Step),
                curve.At(s).Bend.Value,
                1e-5,
                1e-6
            );
        }
    }
}
