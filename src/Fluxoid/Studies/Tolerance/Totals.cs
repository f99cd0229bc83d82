namespace Fluxoid.Studies;

/// <summary>What a tolerance run counts of its samples.</summary>
internal enum SampleCount
{
    Drawn,
    Good,
    Multistable,
    Impossible,
    Untunable,
    NoMinimum,
    Kinds,
}

/// <summary>Some of a study's samples, by number.</summary>
internal readonly record struct SampleRange(long First, long Count);

/// <summary>The sums over some samples, and their form as bytes, in which parts travel between machines.</summary>
internal sealed class Totals(Tally[] tallies)
{
    private readonly long[] counts = new long[(int)SampleCount.Kinds];

    public Tally[] Tallies => tallies;

    /// <summary>The samples that these were asked to cover.</summary>
    public List<SampleRange> Ranges { get; } = [];

    public WarningLog Log { get; } = new(extent => extent.Count == 1 ? "in 1 sample" : $"in {extent.Count} samples");

    public ref long this[SampleCount kind] => ref counts[(int)kind];

    public static Totals Read(byte[] bytes, int quantities, int draws)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            if (reader.ReadInt32() != quantities || reader.ReadInt32() != draws)
                throw NotOfOneStudy();
            var totals = new Totals(Arrays.Fill(quantities, _ => Tally.Read(reader, draws)));
            for (int i = 0; i < totals.counts.Length; i++)
                totals.counts[i] = reader.ReadInt64();
            totals.Ranges.Add(new(reader.ReadInt64(), reader.ReadInt64()));
            while (reader.BaseStream.Position < bytes.Length)
                ReadConcern(reader, totals.Log);
            return totals;
        }
        catch (EndOfStreamException)
        {
            throw new InputException("a part is cut short, or is not of this study");
        }
    }

    public void Merge(Totals other)
    {
        if (!tallies.Select(tally => tally.Frame).SequenceEqual(other.Tallies.Select(tally => tally.Frame)))
            throw NotOfOneStudy();
        foreach (var (own, more) in tallies.Zip(other.Tallies))
            own.Merge(more);
        for (int i = 0; i < counts.Length; i++)
            counts[i] += other.counts[i];
        Ranges.AddRange(other.Ranges);
        Log.Add(other.Log, _ => true);
    }

    /// <summary>The totals of one range.</summary>
    public byte[] ToBytes(int draws)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(tallies.Length);
        writer.Write(draws);
        foreach (var tally in tallies)
            tally.Write(writer);
        foreach (long count in counts)
            writer.Write(count);
        writer.Write(Ranges.Single().First);
        writer.Write(Ranges.Single().Count);
        foreach (var (concern, extent) in Log.Concerns())
            WriteConcern(writer, concern, extent);
        return stream.ToArray();
    }

    private static InputException NotOfOneStudy() => new("the parts are not all of one study");

    private static void WriteConcern(BinaryWriter writer, Concern concern, Extent extent)
    {
        writer.Write((int)concern.Kind);
        writer.Write(concern.Statement);
        writer.Write(concern.Advice ?? "");
        writer.Write(concern.Quantity ?? "");
        writer.Write((int)concern.Wording);
        writer.Write(extent.Count);
        writer.Write(extent.Worst);
    }

    private static void ReadConcern(BinaryReader reader, WarningLog log)
    {
        var concern = new Concern((WarningKind)reader.ReadInt32(), reader.ReadString(), ReadOptional(), ReadOptional())
        {
            Wording = (SizeWording)reader.ReadInt32(),
        };
        var anywhere = new Spot(0, []);
        log.Add(concern, new(reader.ReadInt64(), anywhere, anywhere, reader.ReadDouble()));

        string? ReadOptional() => reader.ReadString() is { Length: > 0 } text ? text : null;
    }
}
