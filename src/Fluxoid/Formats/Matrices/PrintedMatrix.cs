namespace Fluxoid.Formats;

internal enum MatrixForm
{
    /// <summary>Charges from voltages: each coupling is negative, and the diagonal holds a conductor's total.</summary>
    Maxwell,

    /// <summary>Also called SPICE: each entry is a capacitor, and those on the diagonal go to the reference.</summary>
    Mutual,
}

/// <summary>A conductor's name, and the text of its entries.</summary>
internal sealed record PrintedRow(string Name, string[] Entries, Place Place);

/// <summary>A capacitance matrix as its file gives it, with nothing checked.</summary>
internal sealed record PrintedMatrix
{
    public required string Solver { get; init; }

    /// <summary>Null if the file leaves it to the signs.</summary>
    public required MatrixForm? Form { get; init; }

    /// <summary>The unit, as a power of ten of a femtofarad.</summary>
    public required int UnitPower { get; init; }

    /// <summary>Whether the voltages are against a ground that has no row, and not against infinity.</summary>
    public required bool HasImplicitGround { get; init; }
    public required string[] Columns { get; init; }
    public required List<PrintedRow> Rows { get; init; }

    /// <summary>The line of headings.</summary>
    public required Place Place { get; init; }
    public List<string> Warnings { get; init; } = [];

    public static int PowerOf(string unit, Place place) =>
        unit.ToLowerInvariant().Replace("farads", "f").Replace("farad", "f") switch
        {
            "af" => -3,
            "ff" => 0,
            "pf" => 3,
            "nf" => 6,
            "uf" or "µf" or "μf" => 9,
            "mf" => 12,
            "f" => 15,
            _ when unit.Contains('/') => throw place.Error(
                $"{Text.Quote(unit)} is a capacitance per length; export the matrix of a three-dimensional model"
            ),
            _ => throw place.Error($"{Text.Quote(unit)} is not a unit of capacitance; use fF, pF, nF, uF or farad"),
        };
}
