namespace Fluxoid.Schematics;

/// <summary>What a line of text tells, which decides its style.</summary>
internal enum Role
{
    Name,
    Value,
    Flux,
    Drive,
    Node,

    /// <summary>Left empty, for the workbench to write a current in.</summary>
    Current,
}

internal enum Anchor
{
    Start,
    Middle,
    End,
}

internal sealed record TextLine(string Text, Role Role)
{
    public const int Height = 14;

    /// <summary>The room for the wave that stands before a drive's name.</summary>
    public const int WaveWidth = 16;

    /// <summary>Enough for "99.9 µA".</summary>
    private const int CurrentWidth = 46;

    /// <summary>Where the scripts with square letters begin.</summary>
    private const char FirstSquareLetter = '\u2E80';

    public int FontSize => Role == Role.Name ? 13 : 11;

    public int Width =>
        Role == Role.Current
            ? CurrentWidth
            : (int)Math.Ceiling(FontSize * Text.Sum(Ems)) + (Role == Role.Drive ? WaveWidth : 0);

    /// <summary>No font is at hand, so this is a little over a letter's width in Helvetica or Arial.</summary>
    private static double Ems(char letter) =>
        letter switch
        {
            'm' or 'w' or 'M' or 'W' or '…' or '↔' or '@' or '%' or >= FirstSquareLetter => 1.02,
            _ when "ijltfrI.,:;()[]/-·' ".Contains(letter) => 0.35,
            _ when char.IsUpper(letter) => 0.78,
            _ => char.IsAscii(letter) ? 0.59 : 0.7,
        };
}

/// <summary>Lines of text, one under another.</summary>
internal sealed record Label(IReadOnlyList<TextLine> Lines)
{
    public int Width => Lines.Select(line => line.Width).DefaultIfEmpty().Max();
    public int Height => Lines.Count * TextLine.Height;

    /// <summary>Places it with its top edge's start, middle or end at a point.</summary>
    public PlacedLabel At(Point top, Anchor anchor)
    {
        int left = anchor switch
        {
            Anchor.Start => top.X,
            Anchor.Middle => top.X - Width / 2,
            _ => top.X - Width,
        };
        return new(this, new(left, top.Y, left + Width, top.Y + Height), anchor);
    }
}

internal sealed record PlacedLabel(Label Label, Box Box, Anchor Anchor);
