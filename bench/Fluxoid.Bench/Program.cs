using System.Diagnostics;
using System.Globalization;
using Fluxoid.Bench;

// Prints "name seconds" for each workload whose name starts with one of the arguments after the reference folder.
// Each is the best of as many runs as fit in BENCH_SECONDS; raise that for a profiler.
const string UsualSeconds = "1.5";

// The first run also pays for the JIT.
const int FewestRuns = 2;

// After this long, no workload is run again.
const double MostSeconds = 20;

string given = Environment.GetEnvironmentVariable("BENCH_SECONDS") ?? UsualSeconds;
double seconds = double.Parse(given, CultureInfo.InvariantCulture);
string[] prefixes = args[1..];
foreach (var workload in new Workloads(reference: args[0]).All())
{
    if (prefixes.Length > 0 && !prefixes.Any(workload.Name.StartsWith))
        continue;
    double best = BestSecondsPerUnit(workload.Prepare());
    Console.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{workload.Name} {best:G5}"));
}

double BestSecondsPerUnit(Work work)
{
    double best = double.PositiveInfinity;
    var total = Stopwatch.StartNew();
    for (int runs = 0; runs < FewestRuns || total.Elapsed.TotalSeconds < seconds; runs++)
    {
        var clock = Stopwatch.StartNew();
        double units = work();
        best = Math.Min(best, clock.Elapsed.TotalSeconds / units);
        if (total.Elapsed.TotalSeconds > MostSeconds)
            break;
    }
    return best;
}
