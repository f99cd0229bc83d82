namespace Fluxoid.Numerics;

/// <summary>The most operations that a routine may spend, and its caller's error for when it would need more.</summary>
internal sealed record WorkLimit(long Most, Func<Exception> Exceeded)
{
    public void Enforce(long work)
    {
        if (work > Most)
            throw Exceeded();
    }
}
