namespace Fluxoid;

/// <summary>The input is wrong: a file, an expression, a value or an option. The command exits with status 2.</summary>
public sealed class InputException : Exception
{
    /// <summary>An error with no place in a file.</summary>
    public InputException(string message)
        : base(message) => Cause = message;

    internal InputException(Place place, string cause)
        : base(place.Source is null ? cause : $"{place}: {cause}")
    {
        Cause = cause;
        (File, Line, Column) = place;
    }

    /// <summary>Whether the only fault is that a list of equilibria would be too long.</summary>
    internal bool IsListLimit { get; init; }

    /// <summary>What is wrong and what to try, without the place.</summary>
    public string Cause { get; }

    /// <summary>The file's name, if the error is in one.</summary>
    public string? File { get; }

    /// <summary>The line, from 1; 0 if unknown.</summary>
    public int Line { get; }

    /// <summary>The column, from 1; 0 if unknown.</summary>
    public int Column { get; }
}

/// <summary>
/// The question has no answer: a method does not apply or did not converge. The command exits with status 3.
/// </summary>
public sealed class NoAnswerException(string message) : Exception(message);

/// <summary>Where a piece of input was written. The default is "not in a file".</summary>
internal readonly record struct Place(string? Source, int Line = 0, int Column = 0)
{
    public InputException Error(string cause) => new(this, cause);

    public override string ToString() => Line == 0 ? Source ?? "" : $"{Source}:{Line}";
}
