using System.Numerics;
using Fluxoid.Numerics;
using Fluxoid.Numerics.Tracing;
using MathNet.Numerics.LinearAlgebra;

namespace Fluxoid.Tests;

public class PumpNumericsTests
{
    private sealed class RandomBand : IBlockRows
    {
        /// <summary>Diagonal blocks are often zero, so that rows must be swapped.</summary>
        public RandomBand(Random random)
        {
            int blocks = random.Next(2, 9);
            Width = random.Next(1, 12);
            Pattern = new(Arrays.Fill(blocks, row => Math.Min(blocks - 1, row + random.Next(1, 4))));
            bool[] isHollow = Arrays.Fill(blocks, row => row % 2 == 0 && random.Next(2) == 0);
            Whole = Matrix<Complex>.Build.Dense(blocks * Width, blocks * Width, (i, j) =>
            {
                var (first, last) = (Math.Min(i, j) / Width, Math.Max(i, j) / Width);
                bool isEmpty =
                    last > Pattern.LastColumns[first] || (first == last && first + 1 < blocks && isHollow[first]);
                return isEmpty ? 0 : new Complex(random.Between(-1, 1), random.Between(-1, 1));
            });
        }

        public Matrix<Complex> Whole { get; }
        public BlockPattern Pattern { get; }
        public int Width { get; }

        public void Write(int block, BlockRow row)
        {
            foreach (
                var (i, j, value) in Whole
                    .EnumerateIndexed()
                    .Where(entry => entry.Item1 / Width == block && entry.Item3 != 0)
            )
                row.From(j / Width)[i % Width * row.Stride + j % Width] = value;
        }
    }

    [Fact]
    public void BlockEliminationMatchesDenseAlgebra()
    {
        var elimination = new BlockElimination();
        var factors = new BlockFactors(elimination);
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            var matrix = new RandomBand(random);
            Complex[] b = Arrays.Fill(matrix.Whole.RowCount, _ => new Complex(
                random.Between(-1, 1),
                random.Between(-1, 1)
            ));
            Complex[] c = [.. b.Reverse()];
            Complex[] expected = [.. matrix.Whole.Solve(CreateVector.Dense([.. b]))];
            Complex[] transposed = [.. matrix.Whole.Transpose().Solve(CreateVector.Dense([.. b]))];

            Complex[] x = [.. b];
            factors.Factor(matrix).Solve(x);
            Assert.All(x.Zip(expected), pair => Near(pair.Second, pair.First));
            x = [.. b];
            factors.SolveTransposed(x);
            Assert.All(x.Zip(transposed), pair => Near(pair.Second, pair.First));

            var determinant = new DeterminantSink();
            elimination.Run(matrix, determinant);
            Near(1, Complex.Exp(determinant.Logarithm) / matrix.Whole.Determinant());

            Complex transfer = Complexes.Dot(c, expected);
            elimination.Run(matrix, new TransferSink(c, b));
            Near(transfer, Complexes.Dot(c, b));
        }

        static void Near(Complex expected, Complex actual) =>
            Close(0, (actual - expected).Magnitude, 0, 1e-7 * (1 + expected.Magnitude));
    }

    [Fact]
    public void AMatrixThatIsNotFiniteDoesNotSpoilTheNext()
    {
        var elimination = new BlockElimination();
        var broken = new RandomBand(new(2));
        broken.Whole[1, 0] = double.NaN;
        elimination.Run(broken, new DeterminantSink());

        var matrix = new RandomBand(new(3));
        var determinant = new DeterminantSink();
        elimination.Run(matrix, determinant);
        Close(Math.Log(matrix.Whole.Determinant().Magnitude), determinant.Logarithm.Real);
    }

    private static T Mixture<T>(T a, T b)
        where T : struct, IScalar<T> =>
        T.Sin(a * b) / T.Sqrt(1 + T.Square(a)) + T.Exp(T.Cos(b)) * T.Log(a + 2) + T.Asinh(a - 3 * b) + T.Atan2(a, -b);

    [Fact]
    public void JetsMatchTheSeriesOfATape()
    {
        const double A = 0.7;
        const double B = 0.4;
        var space = new JetSpace([Orders.None.Plus(0, 3).Plus(1, 2)]);
        Jet value = Mixture(Variable(A, 0), Variable(B, 1));

        var tape = new Tape(Limits.Tape);
        Term[] symbols = [tape.Symbol(), tape.Symbol()];
        foreach (var (number, orders) in space.All.Index())
        {
            Term term = orders.Each.Aggregate(Mixture(symbols[0], symbols[1]), (inner, each) =>
                Series.Along(tape, symbols[each.Parameter]).Coefficient(inner, each.Order)
            );
            Close(tape.Replay([term], symbol => symbol == symbols[0] ? A : B)[0].Value, value[number], 1e-11);
        }

        Jet Variable(double at, int parameter) =>
            Jet.Of(
                space,
                [
                    .. space.All.Select(orders =>
                        orders.IsNone ? at
                        : orders == Orders.None.Plus(parameter, 1) ? 1
                        : 0
                    ),
                ],
                1
            );
    }

    [Fact]
    public void GmresSolvesOrSaysThatItDidNot()
    {
        var random = new Random(4);
        var x = Arrays.Fill(100, _ => new Phasor<Real>(random.Between(-1, 1), random.Between(-1, 1)));
        var b = Shifted(x, 0.4);
        Assert.True(Gmres.TrySolve(vector => Shifted(vector, 0.4), b, 1e-12));
        Close(x.AsParts().ToArray(), b.AsParts().ToArray(), 0, 1e-10);
        Assert.False(Gmres.TrySolve(vector => Shifted(vector, 5), b, 1e-12));

        static Phasor<Real>[] Shifted(Phasor<Real>[] vector, double weight) =>
            vector.Moved(weight, [.. vector[1..], vector[0]]);
    }

    /// <summary>
    /// The zeros are narrow, wide, double and on the axis. The polisher may find any of them, or none.
    /// </summary>
    [Theory, MemberData(nameof(Seeds), 30, MemberType = typeof(Support))]
    public void TheLowestZeroIsFound(int seed)
    {
        var random = new Random(seed);
        List<Complex> zeros =
        [
            .. Enumerable
                .Range(0, 12)
                .Select(_ => new Complex(random.Between(0.01, 0.99), Math.Pow(10, random.Between(-6, 0)))),
        ];
        zeros.Add(random.OneOf(zeros[0], new(0.5, 0), new(0.3, -1e-5), new(0.7, -0.5)));
        var search = new LowestZero(
            u => zeros.Aggregate(Complex.Zero, (sum, zero) => sum + Complex.Log(u - zero)),
            -2,
            4,
            1e-8
        );
        bool polishes = seed % 3 > 0;

        Assert.Equal(zeros.Count(zero => zero.Imaginary < 0), search.BelowAxis);
        var lowest = search.Find(guess => polishes ? zeros.MinBy(zero => (zero - guess).Magnitude) : null);
        Close(zeros.Min(zero => zero.Imaginary), lowest!.Value.Imaginary, 2e-4, 2e-8);
    }
}
