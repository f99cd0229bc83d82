namespace Fluxoid.Schematics;

/// <summary>One copy of a block in a dashed frame, whose caption says how many are in series.</summary>
internal sealed class FrameBlock(Block inside, Label caption, int copies, string flux = "") : Block
{
    /// <summary>Inside the frame, and outside it.</summary>
    private const int Padding = 6;

    public override string Signature => $"frame({copies} {flux} {inside.Signature})";
    public override IEnumerable<Symbol> Symbols => inside.Symbols;

    public override Block Reversed() => new FrameBlock(inside.Reversed(), caption, copies, flux);

    public override Extent Measure(bool isVertical)
    {
        var (length, before, after) = inside.Measure(isVertical);
        const int Border = 2 * Padding;
        return isVertical
            ? new(
                length + caption.Height + 2 * Border,
                before + Border,
                Math.Max(after, Padding + caption.Width) + Border
            )
            : new(Math.Max(length, caption.Width) + 2 * Border, before + caption.Height + Border, after + Border);
    }

    public override void Draw(Sheet sheet, Pose pose)
    {
        var (length, before, after) = Measure(pose.IsVertical);
        var frame = Box.Between(pose.At(Padding, Padding - before), pose.At(length - Padding, after - Padding));
        sheet.Frames.Add(frame);
        sheet.Labels.Add(caption.At(new(frame.Right - Padding, frame.Top + Padding / 2), Anchor.End));

        int start = pose.IsVertical ? caption.Height : 0;
        sheet.Wire(pose.Origin, pose.At(start));
        inside.DrawWithin(sheet, pose.Moved(start), length - start);
    }
}
