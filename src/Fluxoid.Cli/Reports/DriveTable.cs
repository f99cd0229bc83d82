namespace Fluxoid.Cli.Reports;

/// <summary>Lists a circuit's drives, with their values as they are now set.</summary>
internal static class DriveTable
{
    public static void AddTo(Page page, Circuit circuit)
    {
        page.Section(Page.Count(circuit.Drives.Count, "drive"));
        page.Table(circuit.Drives.Select(drive => Row(circuit, drive)));
    }

    private static string[] Row(Circuit circuit, Drive drive)
    {
        string target = drive.Feed is null ? $"on {drive.Parameter}" : $"through {drive.Feed}";
        return [drive.Name, target, .. drive.Values.Keys.Select(key => $"{key} {Shown(key)}")];

        // An element with the drive's name keeps the values of that name.
        string Shown(string key)
        {
            if (circuit.Elements.Any(element => element.Name == drive.Name))
                return drive.Values[key];
            var value = circuit.GetParameter($"{drive.Name}.{key}");
            return Engineering.Value(value.Value, value.Unit);
        }
    }
}
