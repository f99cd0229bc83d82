namespace Fluxoid.Schematics;

/// <summary>Blocks end to end, and the nodes between them. Those that repeat are drawn once, in a frame.</summary>
internal sealed class SeriesBlock : Block
{
    private readonly Block[] parts;
    private readonly Node[] joints;

    private SeriesBlock(Block[] parts, Node[] joints) => (this.parts, this.joints) = (parts, joints);

    public override string Signature => $"series({string.Concat(parts.Select(part => part.Signature))})";
    public override IEnumerable<Symbol> Symbols => parts.SelectMany(part => part.Symbols);

    /// <summary>How many blocks are drawn end to end.</summary>
    public int Count => Drawn.Length;

    /// <summary>Each block that is drawn, with the node before it.</summary>
    private (Node? Joint, Block Block)[] Drawn =>
        field ??= [.. Repeats.In(parts.Map(part => part.Signature)).Select(Fold)];

    public static SeriesBlock Of(Block[] parts, Node[] joints)
    {
        var chains = parts.Map(part => part as SeriesBlock ?? new([part], []));
        var allJoints = chains.SelectMany((chain, index) => chain.joints.Concat(joints.Skip(index).Take(1)));
        return new([.. chains.SelectMany(chain => chain.parts)], [.. allJoints]);
    }

    public override Block Reversed() =>
        new SeriesBlock(
            [.. Enumerable.Reverse(parts).Select(part => part.Reversed())],
            [.. Enumerable.Reverse(joints)]
        );

    public override Extent Measure(bool isVertical)
    {
        var extents = Drawn.Map(part => part.Block.Measure(isVertical));
        return new(extents.Sum(each => each.Length), extents.Max(each => each.Before), extents.Max(each => each.After));
    }

    public override void Draw(Sheet sheet, Pose pose)
    {
        foreach (var (joint, block) in Drawn)
        {
            if (joint is not null)
                sheet.Nodes.Add((joint, pose.Origin));
            block.Draw(sheet, pose);
            pose = pose.Moved(block.Measure(pose.IsVertical).Length);
        }
    }

    private (Node? Joint, Block Block) Fold((int Start, int Period, int Copies) run)
    {
        var (start, period, copies) = run;
        var joint = start == 0 ? null : joints[start - 1];
        if (copies == 1)
            return (joint, parts[start]);
        var unit = new SeriesBlock(parts[start..(start + period)], Arrays.Fill(period - 1, _ => new Node()));
        var last = parts[start + (copies - 1) * period];
        return (joint, new FrameBlock(unit, Repeats.Caption(parts[start], last, copies), copies));
    }
}
