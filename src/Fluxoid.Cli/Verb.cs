namespace Fluxoid.Cli;

/// <summary>A subcommand that runs once and writes a result.</summary>
internal abstract class Verb : Command
{
    protected Verb(string name, string description, params Option[] options)
        : base(name, description)
    {
        foreach (var option in options)
            Options.Add(option);
        SetAction(parsed =>
        {
            using var call = new Call(parsed);
            try
            {
                Run(call);
            }
            catch (Exception error) when (Terminal.IsClosedPipe(error))
            {
                // The reader has all that it wants, as with `| head`.
            }
            return call.Finish();
        });
    }

    protected abstract void Run(Call call);
}
