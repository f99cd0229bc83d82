namespace Fluxoid.Schematics;

/// <summary>
/// A repeated cell that touches the ground. Along a ladder it is drawn open, as its steps, and anywhere else as a box.
/// </summary>
internal sealed class SectionBlock(Block box, Step.Repeat steps) : Block
{
    public Step.Repeat Steps => steps;
    public override string Signature => box.Signature;
    public override IEnumerable<Symbol> Symbols => box.Symbols;

    public override Block Reversed() => new SectionBlock(box.Reversed(), steps.Mirrored());

    public override Extent Measure(bool isVertical) => box.Measure(isVertical);

    public override void Draw(Sheet sheet, Pose pose) => box.Draw(sheet, pose);
}
