using System.Globalization;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Fluxoid.Cli;

/// <summary>
/// Native code is compiled for one instruction set, so scripts/publish.sh leaves a second command, for AVX-512, in a
/// folder beside the first. Both give the same results, bit for bit. They share a name, by which a user finds the
/// process.
/// </summary>
internal static class WideBuild
{
    /// <summary>Over this many points, even the cheapest sweep wins back the cost of a second start.</summary>
    public const double FewestPoints = 2e6;

    private const string RelativePath = "avx512/fluxoid";

    /// <summary>The environment variable that turns the choice off, unless it is empty.</summary>
    private const string OffSwitch = "FLUXOID_NO_AVX512";

    /// <summary>The linker puts the build ID just after the ELF headers, so it is within the first page.</summary>
    private const int HeaderBytes = 4096;

    /// <summary>The leaf of CPUID that lists AVX-512. Every processor with AVX2 has it.</summary>
    private const int ExtendedFeatures = 7;

    /// <summary>The parts of x86-64-v4: each one's name in Linux, and its bit in that leaf's EBX.</summary>
    private static readonly (string Flag, int Bit)[] Features =
    [
        ("avx512f", 16),
        ("avx512dq", 17),
        ("avx512cd", 28),
        ("avx512bw", 30),
        ("avx512vl", 31),
    ];

    /// <summary>
    /// Replaces this process with the wide build, or returns if that cannot be done. The process keeps its ID and its
    /// streams, but the command starts afresh: call this before reading any input or opening any output.
    /// </summary>
    public static void TryHandOver()
    {
        if (Environment.GetEnvironmentVariable(OffSwitch) is not (null or ""))
            return;

        // Only a command that was published with a wide build knows of one.
        if (AppContext.GetData("Fluxoid.WideBuildId") is not string id)
            return;
        long length = long.Parse((string)AppContext.GetData("Fluxoid.WideBuildBytes")!, CultureInfo.InvariantCulture);

        // This is the folder of the command itself, not of a link to it.
        string path = Path.Combine(AppContext.BaseDirectory, RelativePath);
        try
        {
            if (ProcessorIsWide() && IsBuild(path, Convert.FromHexString(id), length))
                Execute(path, Environment.GetCommandLineArgs());
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // This build can do the same work.
        }
    }

    /// <summary>CPUID is right under emulation too. Linux lists only the features whose registers it saves.</summary>
    private static bool ProcessorIsWide()
    {
        int offered = X86Base.CpuId(ExtendedFeatures, 0).Ebx;
        if (!Array.TrueForAll(Features, feature => (offered & (1 << feature.Bit)) != 0))
            return false;
        string? line = File.ReadLines("/proc/cpuinfo")
            .FirstOrDefault(line => line.StartsWith("flags", StringComparison.Ordinal));
        string[] enabled = line?.Split(' ') ?? [];
        return Array.TrueForAll(Features, feature => enabled.Contains(feature.Flag));
    }

    /// <summary>The ID tells another build, and the length a copy that was cut short.</summary>
    private static bool IsBuild(string path, byte[] id, long length)
    {
        if (!File.Exists(path))
            return false;
        using var handle = File.OpenHandle(path);
        Span<byte> header = stackalloc byte[HeaderBytes];
        int read = RandomAccess.Read(handle, header, fileOffset: 0);
        return RandomAccess.GetLength(handle) == length && header[..read].IndexOf(id) >= 0;
    }

    /// <summary>Returns only if the system refuses to run the file.</summary>
    private static void Execute(string path, string[] words)
    {
        nint file = Marshal.StringToCoTaskMemUTF8(path);
        nint[] nullTerminated = [.. words.Select(Marshal.StringToCoTaskMemUTF8), 0];
        _ = Execv(file, nullTerminated);
        Array.ForEach([file, .. nullTerminated], Marshal.FreeCoTaskMem);
    }

    [DllImport("libc", EntryPoint = "execv")]
    private static extern int Execv(nint path, nint[] arguments);
}
