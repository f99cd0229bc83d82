namespace Fluxoid.Schematics;

/// <summary>Finds equal stages that a file writes out one by one.</summary>
internal static class Repeats
{
    /// <summary>Fewer are clearer drawn in full.</summary>
    private const int FewestCopies = 5;

    /// <summary>More blocks than a stage of any usual line has.</summary>
    private const int LongestPeriod = 24;

    /// <summary>Covers a list with runs. An item that is in no repeat is a run of one copy.</summary>
    public static IEnumerable<(int Start, int Period, int Copies)> In(
        string[] signatures,
        Func<int, bool>? advances = null
    )
    {
        for (int start = 0; start < signatures.Length; )
        {
            var (period, copies) = LongestAt(signatures, start, advances ?? (_ => true));
            yield return (start, period, copies);
            start += period * copies;
        }
    }

    /// <summary>Names the same element in the first copy and in the last.</summary>
    public static Label Caption(Block first, Block last, int copies)
    {
        return new([new($"×{copies}", Role.Name), new($"{NameIn(first)} … {NameIn(last)}", Role.Value)]);

        static string NameIn(Block block) => Wording.Name(block.Symbols.FirstOrDefault()?.Path ?? "");
    }

    /// <summary>Copies are in series, so each needs an item that advances to another node.</summary>
    private static (int Period, int Copies) LongestAt(string[] signatures, int start, Func<int, bool> advances)
    {
        var best = (Period: 1, Copies: 1);
        bool hasAdvanced = false;
        for (int period = 1; period <= LongestPeriod && start + period < signatures.Length; period++)
        {
            hasAdvanced |= advances(start + period - 1);
            int end = start + period;
            while (hasAdvanced && end < signatures.Length && signatures[end] == signatures[end - period])
                end++;
            int copies = (end - start) / period;
            if (copies >= FewestCopies && period * copies > best.Period * best.Copies)
                best = (period, copies);
        }
        return best;
    }
}
