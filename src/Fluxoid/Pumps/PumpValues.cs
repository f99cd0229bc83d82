using Fluxoid.Circuits;
using Fluxoid.Expansion;

namespace Fluxoid.Pumps;

/// <summary>A current that a drive draws along a row: the admittance's, as if the drive were its phase.</summary>
internal readonly record struct Load<T>(Incidence[] Row, Admittance<T> Admittance)
    where T : struct, IScalar<T>;

/// <summary>What a drive of unit amplitude does.</summary>
/// <param name="Frequency">Its frequency.</param>
/// <param name="Phase">Its phase.</param>
/// <param name="Loads">The currents that it draws through the lumped linear elements.</param>
/// <param name="Fluxes">The flux that it adds to each nonlinear branch; empty if it adds none.</param>
/// <param name="LineFluxes">The same for each line.</param>
internal sealed record DriveValues<T>(T Frequency, T Phase, Load<T>[] Loads, T[] Fluxes, T[] LineFluxes)
    where T : struct, IScalar<T>
{
    public DriveValues<TOut> Map<TOut>(Func<T, TOut> convert)
        where TOut : struct, IScalar<TOut> =>
        new(
            convert(Frequency),
            convert(Phase),
            Loads.Map(load => new Load<TOut>(load.Row, load.Admittance.Map(convert))),
            [.. Fluxes.Select(convert)],
            [.. LineFluxes.Select(convert)]
        );
}

/// <summary>A driven circuit's values about one equilibrium.</summary>
/// <param name="Linear">Those of everything but the nonlinear branches.</param>
/// <param name="Laws">Each nonlinear branch's law.</param>
/// <param name="RestPhases">Its phase in the equilibrium.</param>
/// <param name="Losses">Each loss on its own.</param>
/// <param name="Drives">What each drive does.</param>
/// <param name="Amplitudes">How strong each is.</param>
internal sealed record PumpValues<T>(
    WaveValues<T> Linear,
    Law<T>[] Laws,
    T[] RestPhases,
    Admittance<T>[] Losses,
    DriveValues<T>[] Drives,
    T[] Amplitudes
)
    where T : struct, IScalar<T>
{
    public T[] Frequencies => Drives.Map(drive => drive.Frequency);

    public PumpValues<TOut> Map<TOut>(Func<T, TOut> convert)
        where TOut : struct, IScalar<TOut> =>
        new(
            Linear.Map(convert),
            Laws.Map(law => law.Map(convert.Invoke)),
            [.. RestPhases.Select(convert)],
            Losses.Map(loss => loss.Map(convert)),
            Drives.Map(drive => drive.Map(convert)),
            [.. Amplitudes.Select(convert)]
        );
}
