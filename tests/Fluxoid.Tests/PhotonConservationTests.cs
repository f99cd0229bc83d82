namespace Fluxoid.Tests;

/// <summary>
/// The Manley-Rowe relation: in a lossless pumped circuit, the photons that leave at positive frequencies outnumber the
/// idlers by the one that came in.
/// </summary>
public class PhotonConservationTests
{
    /// <summary>
    /// The sidebands summed on each side. Those beyond carry less than the tolerance at these drives.
    /// </summary>
    private const int Sidebands = 10;

    /// <summary>In photons. It covers the sidebands left out, and rounding.</summary>
    private const double BalanceTolerance = 1e-9;

    /// <summary>A circuit that converts fewer photons than this would balance even with its sidebands wrong.</summary>
    private const double LeastConverted = 100 * BalanceTolerance;

    public enum Pumping
    {
        FourWaveByFeed,
        ThreeWaveByFeed,
        ThreeWaveByFlux,
    }

    public static MatrixTheoryData<Pumping, int> Cases =>
        new(Enum.GetValues<Pumping>(), Seeds(10).Select(row => row.Data));

    /// <summary>A SQUID to ground, and a tree of lines, inductors and junctions with feeds on it.</summary>
    private static IEnumerable<string> RandomWiring(Random random, int feeds)
    {
        string Draw(double low, double high) => Num(random.Between(low, high));

        yield return $"Ja: junction n0 g Ic: {Draw(0.5, 0.7)} uA, C: {Draw(5, 50)} fF, flux: phi";
        yield return $"Jb: junction n0 g Ic: {Draw(0.2, 0.4)} uA";
        yield return $"Js: junction n0 shunt Ic: {Draw(0.5, 1)} uA, C: {Draw(5, 50)} fF";
        yield return $"Ls: inductor shunt g L: {Draw(1, 2)} nH";
        int nodes = random.Next(2, 5);
        for (int node = 0; node < nodes; node++)
            yield return $"C{node}: capacitor n{node} g C: {Draw(50, 400)} fF";
        for (int node = 1; node < nodes; node++)
        {
            string ends = $"n{node} n{random.Next(node)}";
            yield return random.OneOf(
                $"X{node}: line {ends} Z0: {Draw(30, 90)} Ohm, delay: {Draw(5, 30)} ps",
                $"X{node}: inductor {ends} L: {Draw(0.1, 0.6)} nH",
                $"X{node}: junction {ends} Ic: {Draw(1, 2)} uA, C: {Draw(5, 50)} fF"
            );
        }
        yield return $"P0: feed n0 g Z0: {Draw(40, 100)} Ohm";
        for (int feed = 1; feed < feeds; feed++)
        {
            yield return $"K{feed}: capacitor n{random.Next(nodes)} p{feed} C: {Draw(200, 600)} fF";
            yield return $"P{feed}: feed p{feed} g Z0: {Draw(25, 100)} Ohm";
        }
    }

    private static Circuit RandomPumped(Random random, Pumping pumping, int feeds, double pump)
    {
        double bias = pumping == Pumping.FourWaveByFeed ? 0 : random.Between(0.1, 0.25);
        string source =
            pumping == Pumping.ThreeWaveByFlux
                ? $"parameter: phi, amplitude: {Num(random.Between(0.03, 0.08))} Phi0"
                : $"feed: P0, power: {Num(random.Between(-101, -97))} dBm";
        string drive = $"frequency: {Num(pump)} GHz, {source}, phase: {Num(random.Between(0, Math.Tau))} rad";
        return Make(
            $"ground: g\nparameters: {{phi: {Num(bias)} Phi0}}\ndrives:\n  pump: {{{drive}}}",
            RandomWiring(random, feeds)
        );
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void SignalsOutnumberIdlersByOnePhoton(Pumping pumping, int seed)
    {
        var random = new Random(seed);
        int feeds = random.Next(1, 4);
        double pump = random.Between(5, 9);
        double signal = random.Between(3, 10);
        int input = random.Next(feeds);
        Circuit circuit = RandomPumped(random, pumping, feeds, pump);
        var outputs = (
            from feed in Enumerable.Range(0, feeds)
            from sideband in Enumerable.Range(-Sidebands, 2 * Sidebands + 1)
            select (Sideband: sideband, Gain: $"gain(P{feed}, P{input}, {Num(signal)} GHz, {sideband})")
        ).ToList();

        Showing(circuit, () =>
        {
            var gains = circuit.Minima([.. outputs.Select(output => output.Gain)]).Equilibria[0].Quantities;
            double balance = 0;
            double converted = 0;
            foreach (var (sideband, gain) in outputs)
            {
                bool forbidden = pumping == Pumping.FourWaveByFeed && int.IsOddInteger(sideband);
                double photons = forbidden && double.IsNaN(gains[gain]) ? 0 : Math.Pow(10, gains[gain] / 10);
                balance += Math.Sign(signal + sideband * pump) * photons;
                converted += sideband == 0 ? 0 : photons;
            }
            Close(1, balance, 0, BalanceTolerance);
            Assert.True(converted > LeastConverted, $"only {converted} photons change frequency");
            return balance;
        });
    }
}
