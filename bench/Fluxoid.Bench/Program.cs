using System.Diagnostics;
using System.Globalization;
using Fluxoid.Bench;

// Prints "name seconds" for each workload whose name starts with one of the arguments after the reference folder.
// Each is the best of as many runs as fit in BENCH_SECONDS; raise that for a profiler.
double seconds = double.Parse(Environment.GetEnvironmentVariable("BENCH_SECONDS") ?? "1.5", CultureInfo.InvariantCulture);
foreach (var (name, prepare) in new Workloads(args[0]).All().Where(each => args.Length == 1 || args.Skip(1).Any(each.Name.StartsWith)))
{
    var work = prepare();
    double best = double.PositiveInfinity;
    var total = Stopwatch.StartNew();
    for (int repeat = 0; repeat < 2 || total.Elapsed.TotalSeconds < seconds; repeat++)
    {
        var clock = Stopwatch.StartNew();
        double units = work();
        best = Math.Min(best, clock.Elapsed.TotalSeconds / units);
        if (total.Elapsed.TotalSeconds > 20) break;
    }
    Console.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{name} {best:G5}"));
}
