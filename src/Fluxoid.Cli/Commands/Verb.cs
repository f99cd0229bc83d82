namespace Fluxoid.Cli.Commands;

/// <summary>A subcommand that runs once and writes a result.</summary>
internal abstract class Verb : Command
{
    protected Verb(string name, string description, Argument? argument, Option[] options)
        : base(name, description)
    {
        if (argument is not null)
            Arguments.Add(argument);
        foreach (var option in options)
            Options.Add(option);
        SetAction(Invoke);
    }

    protected abstract void Run(Call call);

    /// <summary>How many points the flags ask for in SIMD lanes. Flags that are wrong are refused later.</summary>
    protected virtual double PointsInLanes(ParseResult parsed) => 0;

    private int Invoke(ParseResult parsed)
    {
        // The libraries that draw plots are not beside the wide build.
        if (PointsInLanes(parsed) >= WideBuild.FewestPoints && parsed.GetValue(Flags.Plot) is null)
            WideBuild.TryHandOver();

        using var call = new Call(parsed);
        try
        {
            Run(call);
        }
        catch (Exception error) when (Terminal.IsClosedPipe(error))
        {
            // The reader has all that it wants, as with `| head`.
        }
        catch (OperationCanceledException) when (call.IsInterrupted)
        {
            // Finishing reports it.
        }
        return call.Finish();
    }
}
