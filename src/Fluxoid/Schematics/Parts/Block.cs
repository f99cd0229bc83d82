namespace Fluxoid.Schematics;

/// <summary>Something with two ends that can be drawn along a wire, downwards or to the right.</summary>
internal abstract class Block
{
    /// <summary>Equal for two blocks only if one may stand for the other.</summary>
    public abstract string Signature { get; }

    public abstract IEnumerable<Symbol> Symbols { get; }

    public bool IsCapacitive => Symbols.All(symbol => symbol.Kind == "capacitor");

    /// <summary>Whether it holds a cell that touches the ground inside, and so has a third end.</summary>
    public bool HidesGround => Symbols.Any(symbol => symbol.Inside?.Ground is not null);

    public abstract Block Reversed();

    public abstract Extent Measure(bool isVertical);

    /// <summary>Draws it, with wires that end at the pose's origin and at its length from there.</summary>
    public abstract void Draw(Sheet sheet, Pose pose);

    /// <summary>Draws it in the middle of a longer wire.</summary>
    public void DrawWithin(Sheet sheet, Pose pose, int room)
    {
        int length = Measure(pose.IsVertical).Length;
        int start = (room - length) / 2;
        sheet.Wire(pose.Origin, pose.At(start));
        Draw(sheet, pose.Moved(start));
        sheet.Wire(pose.At(start + length), pose.At(room));
    }
}

/// <summary>A plain wire, which lets a link return to the node that it left.</summary>
internal sealed class WireBlock : Block
{
    /// <summary>Enough to be seen beside its neighbours.</summary>
    private const int Size = 8;

    public override string Signature => "wire";
    public override IEnumerable<Symbol> Symbols => [];

    public override Block Reversed() => this;

    public override Extent Measure(bool isVertical) => new(Size, Size, Size);

    public override void Draw(Sheet sheet, Pose pose) => sheet.Wire(pose.Origin, pose.At(Size));
}
