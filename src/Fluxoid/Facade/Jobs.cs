using Fluxoid.Facade;

namespace Fluxoid;

public sealed partial record DesignJob
{
    /// <summary>Reads a job file, and the circuits that it names.</summary>
    public static DesignJob Load(string path) => DesignJobReader.Read(path);
}

public sealed partial record FitJob
{
    /// <summary>Reads a job file, and the circuit and data that it names.</summary>
    public static FitJob Load(string path) => new FitJobReader(path).Read();
}
