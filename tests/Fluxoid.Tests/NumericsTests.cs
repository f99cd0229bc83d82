using Fluxoid.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Fluxoid.Tests;

/// <summary>The numerical routines on their own, against Math.NET or a known answer.</summary>
public class NumericsTests
{
    public static TheoryData<int> Some => Seeds(20);

    /// <summary>A symmetric matrix with the given eigenvalues and random eigenvectors.</summary>
    private static Matrix<double> WithEigenvalues(double[] values, Random random)
    {
        var turn = CreateMatrix.Dense(values.Length, values.Length, (_, _) => random.Between(-1, 1)).QR().Q;
        return Symmetrised(turn * CreateMatrix.DenseOfDiagonalArray(values) * turn.Transpose());
    }

    private static Matrix<double> Symmetrised(Matrix<double> a) => (a + a.Transpose()) / 2;

    private static double[] Eigenvalues(Matrix<double> a) =>
        [.. a.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).Order()];

    private static Matrix<double> Awkward(int size, Random random) =>
        random.Next(6) switch
        {
            0 => WithEigenvalues(Arrays.Fill<double>(size, _ => random.Next(-2, 3)), random),
            1 => WithEigenvalues(Arrays.Fill(size, _ => random.Next(3) + 1e-11 * random.NextDouble()), random),
            2 => WithEigenvalues(Arrays.Fill(size, _ => Math.Pow(10, random.Between(-9, 9))), random),
            3 => CreateMatrix.DenseOfDiagonalArray(Arrays.Fill<double>(size, _ => random.Next(-2, 3))),
            4 => CreateMatrix.Dense<double>(size, size, (i, j) => i == j ? Math.Abs(i - size / 2)
                : Math.Abs(i - j) == 1 ? 1
                : 0),
            _ => Symmetrised(CreateMatrix.Dense<double>(size, size, (_, _) => random.Next(8) == 0 ? 2 : 0)),
        };

    private static void AreEigenpairs(
        Matrix<double> a,
        Matrix<double> metric,
        double[] values,
        double[][] vectors,
        double slack
    )
    {
        var columns = CreateMatrix.DenseOfColumnArrays(vectors);
        var residual = a * columns - metric * columns * CreateMatrix.DenseOfDiagonalArray(values);
        var overlaps = columns.Transpose() * metric * columns;
        Close(0, residual.FrobeniusNorm(), 0, slack * (1 + a.FrobeniusNorm()));
        Close(0, (overlaps - CreateMatrix.DenseIdentity<double>(values.Length)).FrobeniusNorm(), 0, slack);
    }

    [Theory, MemberData(nameof(Some))]
    public void TheDenseEigensolverAgreesWithMathNet(int seed)
    {
        var random = new Random(seed);
        foreach (int size in new[] { 1, 2, 3, random.Next(4, 20), random.Next(20, 50) })
        {
            var a = Awkward(size, random);
            int count = random.OneOf(size, random.Next(size) + 1);
            var eigen = new SymmetricEigen(a.ToRowMajorArray(), size);
            var values = eigen.Lowest(count);
            Close(Eigenvalues(a)[..count], values, 0, 1e-13 * (1 + a.FrobeniusNorm()));
            AreEigenpairs(a, CreateMatrix.DenseIdentity<double>(size), values, eigen.Vectors(values), 1e-9);
        }
    }

    [Theory, MemberData(nameof(Some))]
    public void TheGeneralisedEigensolverNormalisesByItsMetric(int seed)
    {
        var random = new Random(seed);
        int size = random.Next(1, 15);
        var a = Awkward(size, random);
        var b = WithEigenvalues(Arrays.Fill(size, _ => random.Between(0.01, 10)), random);
        var (values, vectors) = SymmetricEigen.Generalised(a.ToRowMajorArray(), b.ToRowMajorArray(), size, size);
        Assert.Equal(size, values.Length);
        AreEigenpairs(a, b, values, vectors, 1e-9);
        Assert.Empty(SymmetricEigen.Generalised(a.ToRowMajorArray(), (-b).ToRowMajorArray(), size, size).Values);
    }

    [Theory, MemberData(nameof(Some))]
    public void DavidsonFindsEveryMemberOfADegenerateLevel(int seed)
    {
        var random = new Random(seed);
        int count = random.Next(1, 8);
        var block = Symmetrised(CreateMatrix.Dense(25, 25, (i, j) => i == j ? i : random.Between(-0.5, 0.5)));
        var a = CreateMatrix.DenseIdentity<double>(random.Next(1, 4)).KroneckerProduct(block);
        int size = a.RowCount;
        var guesses = Arrays.Fill(count, _ => Arrays.Fill(size, _ => random.Between(-1, 1)));
        var found = new Davidson(size, Apply, Precondition, _ => { }).Solve(guesses, count, (_, _) => 1e-9);
        Assert.NotNull(found);
        Close(Eigenvalues(a)[..count], found.Values, 0, 1e-11);
        AreEigenpairs(a, CreateMatrix.DenseIdentity<double>(size), found.Values, found.Vectors, 1e-9);

        void Apply(double[] x, double[] image) => (a * CreateVector.Dense(x)).ToArray().CopyTo(image, 0);

        void Precondition(double value, double[] residual)
        {
            for (int i = 0; i < size; i++)
                residual[i] /= 1 + Math.Abs(a[i, i] - value);
        }
    }

    [Theory, MemberData(nameof(Some))]
    public void SparseFactorsSolveAndGiveTheDeterminant(int seed)
    {
        var random = new Random(seed);
        int size = random.Next(2, 40);
        var links = Arrays.Fill(random.Next(3 * size), _ => random.TwoNodes(size));
        var a = CreateMatrix.DenseOfDiagonalArray(Arrays.Fill(size, _ => random.Between(0.1, 1)));
        foreach (var (i, j) in links)
        {
            var drop = CreateVector.Dense<double>(size, k => k == i ? 1
                : k == j ? -1
                : 0);
            a += random.Between(0.1, 10) * drop.OuterProduct(drop);
        }
        var pattern = new SparsePattern(size, links.Select(link => new Position(link.From, link.To)), Limits.Tape);
        var entries = new Real[pattern.Entries];
        foreach (var (i, j, value) in a.EnumerateIndexed().Where(entry => entry.Item3 != 0))
            entries[pattern.Entry(i, j)] = value;

        var bounds = new SparseLdl<Interval>(pattern, entries.Map(entry => Interval.Exactly(entry.Value)));
        var factors = new SparseLdl<Real>(pattern, entries);
        int column = random.Next(size);
        var solution = factors.InverseColumn(column).Map(x => x.Value);
        Close(a.Inverse().Column(column), solution, 1e-10, 1e-13);
        Close(
            a.Determinant(),
            Enumerable.Range(0, size).Aggregate(1.0, (product, row) => product * factors.Pivot(row).Value)
        );
        Assert.All(bounds.InverseColumn(column).Zip(solution), pair =>
            Assert.InRange(pair.Second, pair.First.Low, pair.First.High)
        );
    }

    [Theory, MemberData(nameof(Some))]
    public void InertiaIsCountedRightlyOrNotAtAll(int seed)
    {
        var random = new Random(seed);
        int size = random.Next(2, 9);
        var values = Arrays.Fill(size, _ => random.OneOf(-1, 1) * random.Between(0.1, 5));
        int negative = values.Count(value => value < 0);
        var a = WithEigenvalues(values, random);
        Assert.Equal((negative, true), Inertia.Eliminate(Bounds(a, 0), size));
        Assert.Equal(negative, Inertia.ByCongruence(Bounds(a, 1e-6), size));

        values[0] = 0;
        var singular = WithEigenvalues(values, random);
        var (atLeast, finished) = Inertia.Eliminate(Bounds(singular, 1e-12), size);
        Assert.False(finished);
        Assert.InRange(atLeast, 0, values.Count(value => value < 0));
        Assert.Null(Inertia.ByCongruence(Bounds(singular, 1e-12), size));

        // With zeros on its diagonal this has no first pivot, and its eigenvalues come in opposite pairs.
        var hollow = CreateMatrix
            .DenseOfArray(
                new double[,]
                {
                    { 0, 1 },
                    { 1, 0 },
                }
            )
            .KroneckerProduct(a);
        Assert.False(Inertia.Eliminate(Bounds(hollow, 0), 2 * size).Finished);
        Assert.Equal(size, Inertia.ByCongruence(Bounds(hollow, 0), 2 * size));

        static Interval[] Bounds(Matrix<double> matrix, double radius) =>
            matrix.ToRowMajorArray().Map(x => new Interval(x - radius, x + radius));
    }

    private static Trial Minimise(Func<double[], Trial> problem, Random random, params bool[] isEquality) =>
        new Sqp(problem, isEquality).Solve(problem([random.Between(0.05, 0.45), random.Between(0.05, 0.45)]));

    /// <summary>The squared distance from a target, and 0.49 - x² - y² as the constraint.</summary>
    private static Func<double[], Trial> NearestOnDisc(double a, double b) =>
        p =>
            new(
                p,
                [Math.Pow(p[0] - a, 2) + Math.Pow(p[1] - b, 2), 0.49 - p[0] * p[0] - p[1] * p[1]],
                [
                    [2 * (p[0] - a), 2 * (p[1] - b)],
                    [-2 * p[0], -2 * p[1]],
                ],
                Admissible: true
            );

    [Theory, MemberData(nameof(Some))]
    public void SqpMeetsConstraintsAndBounds(int seed)
    {
        var random = new Random(seed);
        Close([0.42, 0.56], Minimise(NearestOnDisc(0.6, 0.8), random, false).X, 1e-6);
        Close([0.3, 0.4], Minimise(NearestOnDisc(0.3, 0.4), random, false).X, 1e-6);
        Close([0.42, 0.56], Minimise(NearestOnDisc(0.3, 0.4), random, true).X, 1e-6);
        Close([0, 0.7], Minimise(NearestOnDisc(-0.5, 2), random, false).X, 1e-6);
    }

    [Theory, MemberData(nameof(Some))]
    public void SqpFollowsACurvedValley(int seed)
    {
        Close([0.8, 0.64], Minimise(Rosenbrock, new Random(seed)).X, 1e-5);

        static Trial Rosenbrock(double[] p)
        {
            double along = p[0] - 0.8;
            double across = p[1] - p[0] * p[0];
            return new(
                p,
                [along * along + 100 * across * across],
                [
                    [2 * along - 400 * across * p[0], 200 * across],
                ],
                true
            );
        }
    }

    [Theory, MemberData(nameof(Some))]
    public void SqpSlidesAlongTheEdgeOfWhatIsAdmissible(int seed)
    {
        var best = Minimise(
            p =>
                new(
                    p,
                    [-0.6 * p[0] - 0.8 * p[1]],
                    [
                        [-0.6, -0.8],
                    ],
                    double.Hypot(p[0], p[1]) <= 0.7
                ),
            new Random(seed)
        );
        Assert.True(best.Admissible);
        Close(-0.7, best.Objective, 1e-4);
    }

    /// <summary>On this bowl the first step lands on the mirror image of the start.</summary>
    [Fact]
    public void SqpGoesOnAfterAStepToTheSameHeight()
    {
        var random = new Random(0);
        for (int start = 0; start < 200; start++)
            Close([0.3, 0.4], Minimise(NearestOnDisc(0.3, 0.4), random, false).X, 1e-6);
    }

    [Fact]
    public void SqpEndsAnImpossibleProblemAtItsLeastViolation() =>
        Assert.Equal(
            [1, 1],
            Minimise(
                p =>
                    new(
                        p,
                        [p[0], p[0] + p[1] - 3],
                        [
                            [1, 0],
                            [1, 1],
                        ],
                        true
                    ),
                new Random(0),
                false
            ).X
        );
}
