namespace Fluxoid.Workbench;

/// <summary>The names in a question that the circuit refuses, with why. One slip should not blank every plot.</summary>
internal sealed class Refusals(RunOptions run)
{
    private readonly OrderedDictionary<string, string> reasons = [];

    public IReadOnlyDictionary<string, string> Reasons => reasons;

    public string[] Without(string[] names) => [.. names.Except(reasons.Keys)];

    /// <summary>Runs a study. If it fails, and some quantities are to blame, runs it again without them.</summary>
    public T Study<T>(Circuit circuit, string[] quantities, Func<string[], T> study)
    {
        try
        {
            return study(quantities);
        }
        catch (Exception error) when (error is InputException or NoAnswerException)
        {
            string[] usable = Sift(quantities, quantity => circuit.Compile([quantity], inputs: [], run));
            if (usable.Length == quantities.Length)
                throw;
            return study(usable);
        }
    }

    /// <summary>The names that pass a check. The others are refused.</summary>
    public string[] Sift(string[] names, Action<string> check)
    {
        foreach (string name in names)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            try
            {
                check(name);
            }
            catch (InputException error)
            {
                reasons[name] = error.Cause;
            }
            catch (NoAnswerException error)
            {
                reasons[name] = error.Message;
            }
        }
        return Without(names);
    }
}
