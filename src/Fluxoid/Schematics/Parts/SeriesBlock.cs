namespace Fluxoid.Schematics;

/// <summary>Blocks end to end, and the nodes between them.</summary>
internal sealed class SeriesBlock(Block[] parts, Node[] joints) : Block
{
    public override string Signature => $"series({string.Concat(parts.Select(part => part.Signature))})";
    public override IEnumerable<Symbol> Symbols => parts.SelectMany(part => part.Symbols);

    /// <summary>How many blocks are drawn end to end.</summary>
    public int Count => parts.Length;

    /// <summary>Joins blocks, and folds those that repeat.</summary>
    public static Block Of(Block[] parts, Node[] joints)
    {
        List<Block> folded = [];
        List<Node> kept = [];
        foreach (var (start, period, copies) in Repeats.In(parts.Map(part => part.Signature)))
        {
            if (start > 0)
                kept.Add(joints[start - 1]);
            if (copies == 1)
            {
                folded.Add(parts[start]);
                continue;
            }
            var unit = new SeriesBlock(parts[start..(start + period)], Arrays.Fill(period - 1, _ => new Node()));
            var last = parts[start + (copies - 1) * period];
            folded.Add(new FrameBlock(unit, Repeats.Caption(parts[start], last, copies), copies));
        }
        return new SeriesBlock([.. folded], [.. kept]);
    }

    public override Block Reversed() =>
        new SeriesBlock([.. Enumerable.Reverse(parts).Select(part => part.Reversed())], [.. Enumerable.Reverse(joints)]);

    public override Extent Measure(bool isVertical)
    {
        var extents = parts.Map(part => part.Measure(isVertical));
        return new(extents.Sum(each => each.Length), extents.Max(each => each.Before), extents.Max(each => each.After));
    }

    public override void Draw(Sheet sheet, Pose pose)
    {
        foreach (var (index, part) in parts.Index())
        {
            if (index > 0)
                sheet.Nodes.Add((joints[index - 1], pose.Origin));
            part.Draw(sheet, pose);
            pose = pose.Moved(part.Measure(pose.IsVertical).Length);
        }
    }
}
