namespace Fluxoid.Schematics;

/// <summary>Blocks side by side between two bars.</summary>
internal sealed class ParallelBlock(Block[] arms) : Block
{
    /// <summary>The wire from each end to its bar.</summary>
    private const int Lead = 12;

    /// <summary>A lead that would miss an arm by less than this runs straight into it.</summary>
    private const int LeastJog = 16;

    public IReadOnlyList<Block> Arms => arms;
    public override string Signature => $"parallel({string.Concat(arms.Select(arm => arm.Signature))})";
    public override IEnumerable<Symbol> Symbols => arms.SelectMany(arm => arm.Symbols);

    public static ParallelBlock Of(IEnumerable<Block> blocks) => new([.. blocks.SelectMany(ArmsOf)]);

    /// <summary>A block's arms, or else the block itself.</summary>
    public static IReadOnlyList<Block> ArmsOf(Block block) => block is ParallelBlock parallel ? parallel.Arms : [block];

    public override Block Reversed() => new ParallelBlock(arms.Map(arm => arm.Reversed()));

    public override Extent Measure(bool isVertical)
    {
        var extents = arms.Map(arm => arm.Measure(isVertical));
        int[] offsets = Offsets(extents);
        int length = extents.Max(extent => extent.Length) + 2 * Lead;
        return new(length, extents[0].Before - offsets[0], extents[^1].After + offsets[^1]);
    }

    public override void Draw(Sheet sheet, Pose pose)
    {
        var extents = arms.Map(arm => arm.Measure(pose.IsVertical));
        int[] offsets = Offsets(extents);
        int room = extents.Max(extent => extent.Length);
        sheet.Wire(pose.Origin, pose.At(Lead));
        sheet.Wire(pose.At(Lead + room), pose.At(2 * Lead + room));
        foreach (var (arm, offset) in arms.Zip(offsets))
            arm.DrawWithin(sheet, pose.Moved(Lead, offset), room);

        int[] stops = [.. offsets.Append(0).Order()];
        foreach (var (from, to) in stops.Zip(stops.Skip(1)))
        {
            sheet.Wire(pose.At(Lead, from), pose.At(Lead, to));
            sheet.Wire(pose.At(Lead + room, from), pose.At(Lead + room, to));
        }
    }

    /// <summary>How far each arm is from the leads.</summary>
    private static int[] Offsets(Extent[] extents)
    {
        int[] places = new int[extents.Length];
        for (int arm = 1; arm < places.Length; arm++)
            places[arm] = places[arm - 1] + extents[arm - 1].After + extents[arm].Before;
        int middle = places[^1] / 2;
        int axis = places.FirstOrDefault(place => places.Length > 2 && Math.Abs(place - middle) < LeastJog, middle);
        return places.Map(place => place - axis);
    }
}
