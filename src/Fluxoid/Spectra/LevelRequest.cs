namespace Fluxoid.Spectra;

/// <summary>A value that the tape asks of the level solver, or a derivative of it.</summary>
internal abstract record LevelRequest
{
    public Orders Orders { get; init; } = Orders.None;

    /// <summary>The states that it needs.</summary>
    public virtual StateName[] States => [];

    /// <summary>Whether it needs their vectors, and not only their energies.</summary>
    public virtual bool NeedsVectors => false;

    /// <summary>A state's height above the ground level.</summary>
    public sealed record Height(StateName State) : LevelRequest
    {
        public override StateName[] States => [State];
    }

    /// <summary>A named state's weight on its own product of bare levels.</summary>
    public sealed record Share(StateName State) : LevelRequest
    {
        public override StateName[] States => [State];
    }

    /// <summary>The levels' error.</summary>
    public sealed record Error : LevelRequest;

    /// <summary>The squared size of the element between two parts' first bare levels.</summary>
    public sealed record SquaredExchange(Excitation One, Excitation Other) : LevelRequest;

    /// <summary>wᵀ E w for the phase w between two nodes.</summary>
    public sealed record Charging(int From, int To) : LevelRequest;

    /// <summary>Something of the way from one level to another.</summary>
    public abstract record Transition(int Left, int Right) : LevelRequest
    {
        public override StateName[] States => [StateName.OfLevel(Left), StateName.OfLevel(Right)];
        public override bool NeedsVectors => true;
    }

    /// <summary>The squared size of the element of wᵀ E (n - g).</summary>
    public sealed record SquaredVoltage(int From, int To, int Left, int Right) : Transition(Left, Right);

    public sealed record SquaredProbe(Probe Probe, int Left, int Right) : Transition(Left, Right);

    /// <summary>The energy that is set free as a probe takes the right level to the left.</summary>
    public sealed record Released(Probe Probe, int Left, int Right) : Transition(Left, Right);
}
