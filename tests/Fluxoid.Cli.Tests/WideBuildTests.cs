using System.Diagnostics;
using System.Runtime.Intrinsics.X86;

namespace Fluxoid.Cli.Tests;

/// <summary>The native command hands long runs to its AVX-512 build, and nothing but the time shows it.</summary>
public sealed class WideBuildTests : CommandTest
{
    private const string Wide = "avx512/fluxoid";
    private const string LongSweep = "sweep pipe --over phi=0:1:2e6 -q f -o out.npy";

    private readonly string? published = Path.GetDirectoryName(Environment.GetEnvironmentVariable("FLUXOID_COMMAND"));

    [Theory]
    [InlineData(LongSweep, true)]
    [InlineData("sweep pipe --over phi=0:1:1000 --over Ic=1:2:2000 -q f -o out.npy", true)]
    [InlineData("tolerance pipe --spread Ic=1% -q f --samples 2000000", true)]
    [InlineData("sweep pipe --over phi=0:1:1999999 -q f -o out.npy", false)]
    [InlineData("tolerance pipe --spread Ic=1% -q f --samples 2e6 --plot out.svg", false)]
    [InlineData("tolerance pipe --spread Ic=1% -q f", false)]
    [InlineData("analyze pipe", false)]
    public void OnlyLongRunsAreHandedOver(string arguments, bool expected)
    {
        RequireWideBuild();
        Assert.Equal(expected, RunsWide($"fluxoid {arguments}"));
    }

    [Theory, InlineData("1", false), InlineData("", true)]
    public void AVariableTurnsTheChoiceOff(string value, bool expected)
    {
        RequireWideBuild();
        Assert.Equal(expected, RunsWide($"FLUXOID_NO_AVX512={value} fluxoid {LongSweep}"));
    }

    [Theory]
    [InlineData("true", true)]
    [InlineData("rm -r avx512", false)]
    [InlineData($"chmod -x {Wide}", false)]
    [InlineData($"truncate --size=-1M {Wide}", false)]
    [InlineData($"cp fluxoid other && truncate --reference={Wide} other && mv other {Wide}", false)]
    [InlineData($"rm {Wide} && mkdir {Wide}", false)]
    public void ACopyCarriesOnWithoutItsOwnWideBuild(string damage, bool expected)
    {
        RequireWideBuild();
        Run($"cp -r '{published}' 'a copy' && cd 'a copy' && {damage}");
        Assert.Equal(expected, RunsWide($"'a copy/fluxoid' {LongSweep}"));
    }

    [Theory]
    [InlineData("sweep snail.yaml --over phi=0:1:2000003 -q f -q u8 -q kerr -q 'd(g3, phi)' --format npy")]
    [InlineData("sweep rf-squid.yaml --over phi=-1:1:2000003 -q energy -q u3 --format npy")]
    [InlineData("sweep snail.yaml --over phi=0:1:2001 --over alpha=0.05:0.3:1001 -q f --format npy")]
    [InlineData("tolerance snail.yaml --spread Ja.Ic=3% --spread Js.Ic=3% --samples 2e6 --json")]
    public void BothBuildsWriteTheSameBytes(string arguments)
    {
        RequireWideBuild();
        var wide = Run($"fluxoid {arguments} > wide");
        var narrow = Run($"FLUXOID_NO_AVX512=1 fluxoid {arguments} > narrow");
        Assert.Equal(narrow.Error, wide.Error);
        Run("test -s wide && cmp wide narrow");
    }

    /// <summary>A long sweep of modes is handed over too, so the dense routines must also round alike.</summary>
    [Theory]
    [InlineData("sweep current-mirror.yaml --over EJ=150:200:5 -q 'mode(1)' -q 'self_kerr(1)'")]
    [InlineData("spectrum zero-pi.yaml --json")]
    public void BothBuildsFindTheSameEigenvalues(string arguments)
    {
        RequireWideBuild();
        Assert.Equal(Run($"fluxoid {arguments}"), Run($"'{published}/{Wide}' {arguments}"));
    }

    [Fact]
    public void StandardInputAndArgumentsReachTheWideBuild()
    {
        RequireWideBuild();
        Run("sed s/phi/Φ/g snail.yaml | fluxoid sweep /dev/stdin --over Φ=0:1:2e6 -q 'd(f, Φ)' -o 'piped Φ.npy'");
        Run("fluxoid sweep snail.yaml --over phi=0:1:2e6 -q 'd(f, phi)' -o named.npy && cmp 'piped Φ.npy' named.npy");
    }

    [Fact]
    public void TheWideBuildGivesTheExitStatus()
    {
        RequireWideBuild();
        Assert.Single(Run("fluxoid sweep absent.yaml --over phi=0:1:2e6", status: 2).Error.TrimEnd().Split('\n'));
    }

    private void RequireWideBuild() =>
        Assert.SkipUnless(
            published is not null && OperatingSystem.IsLinux() && Avx512F.VL.IsSupported,
            "needs the native command, and a processor with AVX-512"
        );

    /// <summary>Runs a line that reads a SNAIL from "pipe", and looks at the process while it waits for that.</summary>
    private bool RunsWide(string line)
    {
        Run("mkfifo pipe");
        Process process = Start($"exec env {line}");

        // Opening a pipe waits for its reader.
        Process writer = Start("exec 3> pipe; echo opened; read go; cat snail.yaml >&3");
        Assert.Equal("opened", writer.StandardOutput.ReadLine());
        string program = new FileInfo($"/proc/{process.Id}/exe").LinkTarget!;
        Assert.Equal("fluxoid\n", File.ReadAllText($"/proc/{process.Id}/comm"));
        writer.StandardInput.Close();

        Assert.Equal(0, Finish(process).Status);
        return program.EndsWith(Wide, StringComparison.Ordinal);
    }
}
